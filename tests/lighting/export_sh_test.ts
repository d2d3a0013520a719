// Each convention against its engine's own code or output, with a light on each axis.
import { assertAlmostEquals, assertThrows } from "@std/assert";
import type { Vec3 } from "../../geometry/mesh.ts";
import { cubeMapToImage } from "../../images/cube_layout.ts";
import { encodeRadiance } from "../../images/encode_radiance.ts";
import type { Image } from "../../images/image.ts";
import { evaluateSh } from "../../lighting/evaluate_sh.ts";
import { exportSh, type ShEngine } from "../../lighting/export_sh.ts";
import { irradianceSh } from "../../lighting/irradiance_sh.ts";
import { projectRadianceSh } from "../../lighting/project_radiance_sh.ts";
import { projectSh } from "../../lighting/project_sh.ts";
import { rotateSh } from "../../lighting/rotate_sh.ts";
import { programTest } from "../_optional.ts";
import { assertAllClose, AXES, cubeOf, glow, panoramaOf, unit } from "./_environments.ts";

/** The slanted light is the only one that the products of two axes respond to. */
const LIGHTS: Vec3[] = [...AXES, unit([1, -2, 3])];
const CMGEN = { program: "cmgen", debianPackage: "libfilament-tools" };

/** The coefficients that cmgen prints for a picture. */
async function runCmgen(program: string, image: Image, flags: string[]): Promise<number[]> {
  const file = await Deno.makeTempFile({ suffix: ".hdr" });
  try {
    await Deno.writeFile(file, encodeRadiance(image));
    const args = ["--sh=3", "--no-mirror", "--sh-window=no", ...flags, file];
    const text = new TextDecoder().decode(
      (await new Deno.Command(program, { args }).output()).stdout,
    );
    return [...text.matchAll(/^\((.*)\);/gm)].flatMap(([, row]) => row.split(",").map(Number));
  } finally {
    await Deno.remove(file);
  }
}

Deno.test("three.js finds the same irradiance, facing each light", async () => {
  const { SphericalHarmonics3, Vector3 } = await import("npm:three@0.187.0");
  for (const light of LIGHTS) {
    const sh = projectSh(cubeOf(16, glow(light)));
    const theirs = new SphericalHarmonics3().fromArray(exportSh(sh, "three").flat());
    const at = (normal: Vec3) => theirs.getIrradianceAt(new Vector3(...normal), new Vector3());
    for (const normal of LIGHTS) {
      assertAllClose(at(normal).toArray(), evaluateSh(irradianceSh(sh), normal), 1e-5);
    }
    assertAlmostEquals(at(light).x, 2 * Math.PI / 18, 0.02);
  }
});

Deno.test("Babylon.js makes the same polynomial from the same faces", async () => {
  const { SphericalHarmonics, SphericalPolynomial } = await import(
    "npm:@babylonjs/core@9.37.1/Maths/sphericalPolynomial.js"
  );
  const { CubeMapToSphericalPolynomialTools: tools } = await import(
    "npm:@babylonjs/core@9.37.1/Misc/HighDynamicRange/cubemapToSphericalPolynomial.js"
  );
  const terms = ["x", "y", "z", "xx", "yy", "zz", "yz", "zx", "xy"] as const;
  for (const light of LIGHTS) {
    const size = 16, cube = cubeOf(size, glow(light)), floats = 3 * size * size;
    const [right, left, up, down, front, back] = AXES
      .map((_, face) => cube.levels[0].data.subarray(face * floats, (face + 1) * floats));
    const faces = { size, right, left, up, down, front, back, format: 4, type: 1 };
    const theirs = tools.ConvertCubeMapToSphericalPolynomial({ ...faces, gammaSpace: false });
    const harmonics = SphericalHarmonics.FromArray(exportSh(projectSh(cube), "babylon"));
    const ours = SphericalPolynomial.FromHarmonics(harmonics);
    for (const term of terms) assertAllClose(ours[term].asArray(), theirs[term].asArray(), 1e-6);
  }
});

programTest("Filament's cmgen gives the same shader coefficients", CMGEN, async (program) => {
  for (const light of LIGHTS) {
    const cube = cubeOf(32, glow(light)), ours = exportSh(projectSh(cube), "filament").flat();
    const cross = cubeMapToImage(cube, { layout: "horizontal-cross" });
    assertAllClose(await runCmgen(program, cross, ["--sh-shader"]), ours, 0.01 * ours[0]);
  }
});

programTest("a panorama agrees with cmgen within 1%", CMGEN, async (program) => {
  // cmgen reads half a pixel off, so it takes a fine panorama for it to be within 1% of the truth.
  const lamp = glow(unit([1, 2, -3]), 8);
  const sky = panoramaOf(1024, (d) => {
    const [red, green, blue] = lamp(d);
    return [red + 0.1, green + 0.1 * d[0] ** 2, blue + 0.2 * Math.max(0, d[1])];
  });
  const sh = await projectRadianceSh(new Response(encodeRadiance(sky).slice()).body!);
  // cmgen has the middle of a panorama at +z where we have +x, and the Condon–Shortley sign.
  const ours = rotateSh(sh, [0, 0, 1, 0, 1, 0, 1, 0, 0]).data
    .map((value, i) => Math.floor(i / 3) % 2 ? -value : value);
  const theirs = await runCmgen(program, sky, []);
  ours.forEach((value, i) => assertAlmostEquals(value, theirs[i], 0.01 * ours[i % 3]));
});

Deno.test("grey fills RGB, missing bands are zero, and an unknown engine is refused", () => {
  const grey = { bands: 1, channels: 1, data: Float32Array.of(2) } as const;
  assertAllClose(exportSh(grey, "three").flat(), new Float32Array(27).fill(2, 0, 3), 0);
  assertThrows(() => exportSh(grey, "unity" as ShEngine), RangeError, "unity");
});
