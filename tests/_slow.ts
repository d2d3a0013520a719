/** Whether slow tests are left out, as by `deno task test`. Any other way of running has them all. */
export const IS_QUICK = Deno.env.get("CUBELIGHT_TESTS") === "quick";

/** Marks a test as slow: `slow(gpuTest)(name, run)`. */
export function slow<Register extends (...args: never[]) => unknown>(register: Register): Register {
  return IS_QUICK ? (() => {}) as Register : register;
}
