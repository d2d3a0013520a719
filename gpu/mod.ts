export * from "./_bake_exports.ts";
