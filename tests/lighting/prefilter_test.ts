import { assertEquals } from "@std/assert";
import { brdfTable } from "../../lighting/brdf_table.ts";
import { irradianceMap } from "../../lighting/irradiance_map.ts";
import { prefilterGgx } from "../../lighting/prefilter_ggx.ts";
import { prefilterRoughness } from "../../lighting/prefilter_roughness.ts";
import { assertAllClose, cubeOf, glow } from "./_environments.ts";
import { FILTER_CHECKS } from "./_filter_checks.ts";

for (const [name, check] of Object.entries(FILTER_CHECKS)) {
  const brdf = (size: number) => brdfTable({ size });
  Deno.test(name, () => check({ prefilter: prefilterGgx, irradiance: irradianceMap, brdf }));
}

Deno.test("the number of threads does not change the result", async () => {
  const cube = cubeOf(80, glow([0, 1, 0])), roughness = [0.7];
  const [one, two] = await Promise.all(
    [1, 2].map((threads) => prefilterGgx(cube, { roughness, threads })),
  );
  assertAllClose(one.levels[0].data, two.levels[0].data, 0);
});

Deno.test("the default levels are the documented ones", () => {
  assertEquals(prefilterRoughness(256), [0, 0.2, 0.4, 0.6, 0.8, 1]);
  assertEquals([1, 2, 4, 32].map(prefilterRoughness), [[0], [0, 1], [0, 0.5, 1], [0, 0.5, 1]]);
});
