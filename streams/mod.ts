export * from "./input_error.ts";
