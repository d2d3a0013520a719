export * from "./_bake_exports.ts";
export * from "./evaluate_sh.ts";
export * from "./irradiance_sh.ts";
export * from "./project_sh.ts";
export * from "./sh.ts";
export * from "./sh_basis.ts";
