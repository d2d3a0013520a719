export * from "./bake.ts";
