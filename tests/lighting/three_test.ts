// The lines of docs/three-arrays.md, run in stock three.js on files that the command line baked.
import { assert, assertAlmostEquals, assertEquals, assertThrows } from "@std/assert";
import { LightProbeGridWebGL } from "npm:three@0.187.0/addons/lighting/LightProbeGridWebGL.js";
import { Vector3 } from "npm:three@0.187.0";
import { fromHalf } from "../../images/packed_floats.ts";
import {
  bakeProbesOnCpu,
  cubeTexelAt,
  decodeCubeMap,
  loadProbes,
  type ProbeGridOptions,
  ProbeSampler,
  Scene,
  threeProbeGrid,
  type Vec3,
} from "../../mod.ts";
import type { Chromium } from "../_browser.ts";
import { RED_ROOM } from "../cli/_red_room.ts";
import { browserFolderTest } from "../cli/_browser_folder.ts";
import { runTask } from "../cli/_run_task.ts";
import type { Look } from "./_three_page.ts";

const AXES: Vec3[] = [[-1, 0, 0], [1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1]];
const NORMALS: Vec3[] = [...AXES, [1, 2, 3], [-3, 1, -2]];
const POINTS: Vec3[] = [[-0.9, 1.1, 0.8], [1.3, 1.7, -0.4]];

const manual = Deno.readTextFileSync(new URL("../../docs/three-arrays.md", import.meta.url));
const [GRID, WEBGL_IMPORTS, PROBE, CUBE] = [...manual.matchAll(/```js ignore\n(.*?)```/gs)]
  .map((match) => match[1]);

/** A module with a function `run(index, looks)` that runs one of the snippets and measures. */
function moduleOf(snippets: string[]): string {
  const lines = snippets.flatMap((snippet) => snippet.split("\n"));
  const named = lines.filter((line) => line.startsWith("import {")).flatMap((line) => {
    const [, names, from] = line.match(/{ (.*) } from (.*);/)!;
    return names.split(", ").map((name) => `import { ${name} } from ${from};`);
  });
  const imports = [lines[0], ...new Set(named)].join("\n")
    .replaceAll('"three', '"npm:three@0.187.0')
    .replace(/@cubelight\/std\/(\w+)/g, (_, name) => import.meta.resolve(`../../${name}/mod.ts`));
  const bodies = snippets.map((code) => `async (scene) => {${code.replace(/^import .*/gm, "")}}`);
  return `${imports}
    import { measure } from "${import.meta.resolve("./_three_page.ts")}";
    export async function run(index, looks) {
      const scene = new THREE.Scene();
      await [${bodies}][index](scene);
      return await measure(THREE, scene, looks);
    }`;
}

function assertWithin5Percent(actual: number[], expected: number[], look: Look): void {
  // No material of three.js is a perfect mirror, so other walls tint the faint channels a little.
  const allowed = (value: number) => 0.05 * (look.mirror ? 1 : value);
  const close = expected.every((value, i) => Math.abs(actual[i] - value) <= allowed(value));
  assert(close, `${JSON.stringify(look)}: ${actual}, not ${expected}`);
}

/** The first look faces the red wall, and the second away from it. */
function assertRedOnTheLeft([left, right]: number[][]): void {
  assert(left[0] / left[1] > 1.5 * right[0] / right[1], `${left} is not redder than ${right}`);
}

async function checkSnippets(chromium: Chromium, folder: string) {
  const flags = "--grid 4,2,3 --bounds -2,0,-1.5,2,3,2.5 --size 64 --samples 4 --directions 512";
  assertEquals((await runTask(folder, `bake room.wrl ${flags} --backend cpu`.split(" "))).code, 0);
  // three.js's own grid knows nothing of walls.
  const set = await loadProbes(`${folder}/baked/probes.json`);
  const sampler = new ProbeSampler({ ...set, visibility: undefined });
  const tab = await chromium.load(`${folder}/entry.js`);
  await tab.page.route("**/baked/*", (route) => {
    return route.fulfill({ path: folder + new URL(route.request().url()).pathname });
  });
  const check = async (index: number, looks: Look[], expected: (look: Look) => number[]) => {
    const seen = await tab.call<number[][]>("run", index, looks);
    looks.forEach((look, i) => assertWithin5Percent(seen[i], expected(look), look));
    assertRedOnTheLeft(seen);
  };
  const overPi = (color: number[]) => color.map((value) => value / Math.PI);
  const looks = POINTS.flatMap((point) => NORMALS.map((normal) => ({ point, normal })));
  await check(0, looks, ({ point, normal }) => overPi(sampler.irradiance(point, normal)));

  const unbiased = new ProbeSampler(await loadProbes(`${folder}/baked/probes.bin`), {
    normalBias: 0,
  });
  await check(1, looks, ({ normal }) => overPi(unbiased.irradiance([0, 1, 0], normal)));

  // Off the axes too, where a face that was flipped or turned would show another wall.
  const corners = [1, -1].flatMap((s) => [
    [-0.85, s, 0.1],
    [-0.85, 0.1, s],
    [1, 0.8 * s, 0],
    [1, 0, 0.95 * s],
  ]);
  const mirrors = [...AXES, ...corners].map((normal) => ({
    point: [0, 0, 0],
    normal,
    mirror: true,
  }));
  const { size, levels } = await decodeCubeMap(Deno.readFileSync(`${folder}/baked/cubemap.ktx2`));
  await check(2, mirrors, ({ normal }) => {
    const { face, x, y } = cubeTexelAt(normal as Vec3, size), { data } = levels[0];
    const at = ((face * size + y) * size + x) * data.length / (6 * size * size);
    return [...data.subarray(at, at + 3)];
  });
  assertEquals(tab.errors, []);
}

const GRIDS = {
  WebGPURenderer: GRID,
  WebGLRenderer: WEBGL_IMPORTS + GRID.split("\n").slice(2).join("\n"),
};
for (const [renderer, grid] of Object.entries(GRIDS)) {
  const files = { "room.wrl": RED_ROOM, "entry.js": moduleOf([grid, PROBE, CUBE]) };
  browserFolderTest(`the manual's lines light three.js's ${renderer}`, files, checkSnippets);
}

const OFF_CENTER: ProbeGridOptions = {
  counts: [3, 2, 4],
  bounds: { min: [-1, 2, 5], max: [5, 3, 7] },
};

Deno.test("a grid's probes are where three.js puts its own", async () => {
  const { probes } = await bakeProbesOnCpu(new Scene(), { grid: OFF_CENTER, directions: 32 });
  const { size, counts, center } = threeProbeGrid(probes!);
  const grid = new LightProbeGridWebGL(...size, ...counts);
  grid.position.fromArray(center);
  probes!.probes.forEach(({ position }, i) => {
    const theirs = grid.getProbePosition(i % 3, (i / 3 | 0) % 2, i / 6 | 0, new Vector3());
    assertAlmostEquals(theirs.distanceTo(new Vector3(...position)), 0, 1e-12);
  });
});

Deno.test("light past the range of half floats is clamped, unless it is scaled", async () => {
  const options = { grid: OFF_CENTER, directions: 32, sky: [1e5, 1e5, 1e5] as Vec3 };
  const set = (await bakeProbesOnCpu(new Scene(), options)).probes!;
  assertEquals(fromHalf(threeProbeGrid(set).atlas[0]), 65504);
  const scaled = fromHalf(threeProbeGrid(set, { scale: 1e-3 }).atlas[0]);
  assertAlmostEquals(scaled, 100 * Math.sqrt(4 * Math.PI), 1);
  assertThrows(() => threeProbeGrid(set, { scale: NaN }), RangeError, "scale");
  assertThrows(() => threeProbeGrid({ ...set, grid: undefined }), TypeError, "not a grid");
});
