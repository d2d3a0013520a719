export * from "./geometry.ts";
export * from "./material.ts";
