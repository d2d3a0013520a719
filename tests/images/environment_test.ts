import { assert, assertEquals, assertRejects } from "@std/assert";
import {
  createImage,
  type CubeMap,
  cubeMapToFaces,
  cubeMapToImage,
  decodeCubeMap,
  decodeEnvironment,
  encodeCubeMap,
  encodePfm,
  encodePng,
  type FloatImage,
  panoramaToCubeMap,
  pixelView,
  toLinearImage,
} from "../../images/mod.ts";
import { InputError } from "../../streams/input_error.ts";
import { assertClose, noise, noisyCube, paintPanorama } from "./_fixtures.ts";

const smooth = panoramaToCubeMap(paintPanorama(128, 64, (d) => d.map((v) => 0.6 + v / 3)), {
  size: 16,
});

Deno.test("crosses and strips are told by their shape and keep every texel", async () => {
  const cube = noisyCube(3);
  for (
    const layout of [
      "horizontal-cross",
      "vertical-cross",
      "horizontal-strip",
      "vertical-strip",
    ] as const
  ) {
    const warnings: string[] = [], onWarning = (text: string) => warnings.push(text);
    const file = await encodeCubeMap(cube, { format: "pfm", layout, onWarning });
    assertEquals((await decodeCubeMap(file, { onWarning })).levels, [cube.levels[0]]);
    assertEquals(warnings, ["left out 1 mip level: pfm holds only one"]);
  }
});

Deno.test("the faces of a cross meet without seams, with +Z in the middle", () => {
  for (const layout of ["horizontal-cross", "vertical-cross"] as const) {
    const cross = cubeMapToImage(smooth, { layout }),
      at = (x: number, y: number) => pixelView(cross, { x, y });
    assertClose(at(24, 24), [0.6, 0.6, 0.93], 0.03);
    for (let y = 1; y < cross.height; y++) assertClose(at(18, y), at(18, y - 1), 0.05, layout);
    for (let x = 1; x < cross.width; x++) assertClose(at(x, 18), at(x - 1, 18), 0.05, layout);
  }
});

Deno.test("a cube written as one picture is by default a panorama of the same light", async () => {
  for (const format of ["hdr", "exr", "png"] as const) {
    const sky = await decodeEnvironment(await encodeCubeMap(smooth, { format })) as FloatImage;
    assertEquals([sky.width, sky.height, sky.format], [64, 32, "rgb32f"]);
    assertClose(panoramaToCubeMap(sky).levels[0].data, smooth.levels[0].data, 0.02);
  }
});

Deno.test("six files make a cube, and the odd one out is named", async () => {
  const cube = noisyCube(4, "rgb8");
  const files = await Promise.all(cubeMapToFaces(cube).map((face) => encodePng(face)));
  assertEquals((await decodeCubeMap(files)).levels, [cube.levels[0]]);
  assertEquals((await decodeEnvironment(files) as CubeMap).levels, [toLinearImage(cube.levels[0])]);
  files[3] = await encodePng(noise({ width: 4, height: 5 }, "rgb8"));
  await assertRejects(() => decodeCubeMap(files), InputError, "(face -Y): it is 4×5, not 4×4");
});

Deno.test("NaN and infinite pixels are replaced before filtering, and counted", async () => {
  const sky = createImage({ width: 8, height: 4 });
  sky.data.fill(2).fill(NaN, 0, 6).fill(Infinity, 40, 41).fill(-Infinity, 95);
  const warnings: string[] = [],
    options = { file: "sky.pfm", onWarning: (text: string) => warnings.push(text) };
  assert(
    (await decodeEnvironment(encodePfm(sky), options) as FloatImage).data.every((value) =>
      value === 2
    ),
  );
  assertEquals(warnings, ["sky.pfm: replaced 4 NaN or infinite pixels with the light around"]);
  assertClose((await decodeCubeMap(encodePfm(sky))).levels[0].data, new Array(72).fill(2), 1e-6);
});

Deno.test("a shape that leaves doubt gets a warning, and a stated layout settles it", async () => {
  const warnings: string[] = [], onWarning = (text: string) => warnings.push(text);
  const photo = encodePfm(noise({ width: 8, height: 6 }));
  await decodeEnvironment(photo, { onWarning });
  await decodeEnvironment(encodePfm(noise({ width: 5, height: 5 })), { onWarning });
  assert("width" in await decodeEnvironment(photo, { layout: "panorama", onWarning }));
  assertEquals(warnings, [
    "8×6 is read as a horizontal-cross, though its unused squares are not blank",
    "5×5 is not 2:1, a cross or a strip; it is stretched as a panorama",
  ]);
  await assertRejects(
    () => decodeCubeMap(photo, { layout: "vertical-strip" }),
    InputError,
    "8×6 is no",
  );
});
