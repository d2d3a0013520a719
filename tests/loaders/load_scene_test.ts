import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertRejects,
  assertStrictEquals,
} from "@std/assert";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { detectSceneFormat, loadScene } from "../../loaders/mod.ts";
import type { Scene } from "../../scene/scene.ts";
import { InputError } from "../../streams/input_error.ts";
import { seededRandom } from "../_random.ts";
import { bytesOf, inFolder, loadFiles, png, TRIANGLE_OBJ } from "./_files.ts";
import { GltfBuilder } from "./_gltf_builder.ts";
import { SAMPLES, TEXT_SAMPLES } from "./_samples.ts";

const ONE_TRIANGLE = { shapes: 1, triangles: 1, area: 1, min: [0, 0, 0], max: [2, 1, 0] };

Deno.test("every format is told by content, gzipped or not, from every kind of source", async () => {
  for (const plain of Object.values(SAMPLES).map(bytesOf)) {
    for (const bytes of [plain, bytesOf(gzipSync(plain))]) {
      await inFolder({ "a b.wrl": bytes }, async (folder) => {
        const unaligned = Uint8Array.from([0, ...bytes]).subarray(1),
          url = new URL(`file://${folder}/a%20b.wrl`);
        for (
          const source of [
            unaligned,
            new Blob([bytes]).stream(),
            `${folder}/a b.wrl`,
            url,
            url.href,
          ]
        ) {
          assertEquals((await loadScene(source)).stats(), ONE_TRIANGLE);
        }
      });
    }
  }
  assertEquals(detectSceneFormat(bytesOf("# licence\n".repeat(5000) + TRIANGLE_OBJ)), "obj");
  assertEquals(detectSceneFormat(await png(1, 2, 3, 4)), undefined);
});

Deno.test("encodings and line ends make no difference", async () => {
  const encoders = [
    (text: string) => Buffer.from(`\ufeff${text}`),
    (text: string) => Buffer.from(text, "latin1"),
    ...["", "\ufeff"].flatMap((mark) => [
      (text: string) => Buffer.from(mark + text, "utf16le"),
      (text: string) => Buffer.from(mark + text, "utf16le").swap16(),
    ]),
  ];
  for (const [format, text] of Object.entries(TEXT_SAMPLES)) {
    for (const lineEnd of ["\n", "\r\n", "\r"]) {
      for (const encode of encoders) {
        const scene = await loadScene(encode(text.replaceAll("\n", lineEnd)));
        assertEquals([scene.stats(), scene.warnings], [ONE_TRIANGLE, []]);
        assert(format === "ply" || scene.find("café"));
      }
    }
  }
});

Deno.test("what is no scene gives one clear line", async () => {
  await assertRejects(() => loadFiles({ "a.glb": "" }), InputError, "a.glb: the file is empty");
  await assertRejects(
    () => loadFiles({ "a.txt": "Dear Sir" }),
    InputError,
    "a.txt: not a glTF, VRML",
  );
  await assertRejects(
    () => loadScene(gzipSync(TEXT_SAMPLES.gltf).subarray(0, 60)),
    InputError,
    "truncated",
  );
  await inFolder({}, async (folder) => {
    await assertRejects(() => loadScene(`${folder}/gone.obj`), InputError, "gone.obj");
  });
});

Deno.test("a gzip bomb is refused by its ratio, long before its end", async () => {
  const member = gzipSync(new Uint8Array(2 ** 24).fill(32));
  const bomb = Buffer.concat(Array(1000).fill(member));
  await assertRejects(() => loadScene(bomb), InputError, "maxExpansion");
  await assertRejects(
    () => loadFiles({ "a.obj": `mtllib a.mtl\n${TRIANGLE_OBJ}`, "a.mtl": bomb }),
    InputError,
    "maxExpansion",
  );
});

Deno.test("limits can be set", async () => {
  const files = {
    "a.gltf": JSON.stringify(
      new GltfBuilder().json({}, { nodes: [{ children: [1] }, { mesh: 0 }] }),
    ),
  };
  assertEquals((await loadFiles(files, { maxNodes: 2, maxDepth: 2 })).stats(), ONE_TRIANGLE);
  await assertRejects(() => loadFiles(files, { maxNodes: 1 }), InputError, "maxNodes");
  await assertRejects(() => loadFiles(files, { maxDepth: 1 }), InputError, "maxDepth");
  await assertRejects(() => loadFiles(files, { maxBytes: 100 }), InputError, "100 bytes");
  await assertRejects(() => loadFiles(files, { maxBytes: NaN }), RangeError, "maxBytes");
});

Deno.test("a model that is inlined twice is read once and shares its geometry", async () => {
  const inline = 'Inline { url "a.obj" }';
  const scene = await loadFiles({
    "a.wrl": `#VRML V2.0 utf8\n${inline} Transform { translation 0 0 4 children ${inline} }`,
    "a.obj": TRIANGLE_OBJ,
  });
  assertEquals([scene.stats().area, scene.bounds().max], [2, [2, 1, 4]]);
  assertStrictEquals(scene.shapes()[0].geometry, scene.shapes()[1].geometry);
});

Deno.test("warnings and progress are reported as they arise, and a signal stops the load", async () => {
  const statements = Array.from({ length: 500 }, (_, i) => `odd${i} 1\n`).join("");
  const files = { "a.obj": `mtllib a.mtl\n${TRIANGLE_OBJ}${statements}`, "a.mtl": "newmtl m" };
  const heard: string[] = [], fractions: number[] = [];
  const scene = await loadFiles(files, {
    onWarning: (text) => heard.push(text),
    onProgress: (fraction) => fractions.push(fraction),
  });
  assertEquals([heard, heard.length, fractions], [scene.warnings, 201, [0.5, 1]]);
  const controller = new AbortController();
  const resolver = () => void controller.abort(new RangeError("enough"));
  await assertRejects(
    () => loadFiles(files, { signal: controller.signal, resolver }),
    RangeError,
    "enough",
  );
});

/** The area of a scene's triangles, each by the cross product of two of its edges. */
function summedArea(scene: Scene): number {
  let area = 0;
  for (const shape of scene.shapes({ active: true, visible: true })) {
    for (const { positions: [a, b, c] } of shape.triangles()) {
      const [u, v] = [b, c].map((corner) => corner.map((value, axis) => value - a[axis]));
      const cross = [1, 2, 0].map((i) => u[i] * v[(i + 1) % 3] - u[(i + 1) % 3] * v[i]);
      area += Math.hypot(...cross) / 2;
    }
  }
  return area;
}

Deno.test("a damaged file gives finite, measurable triangles, or an error that names it", async () => {
  const random = seededRandom(6), below = (count: number) => Math.floor(random() * count);
  const likely = bytesOf("0123456789-./ \n");
  for (const [name, sample] of Object.entries(SAMPLES)) {
    const file = `a.${name.split(" ").pop()}`, seen = { measured: 0, refused: 0 };
    for (let round = 0; round < 250; round++) {
      const bytes = bytesOf(sample), where = `${name}, round ${round}`;
      for (let left = 1 + below(3); left > 0; left--) {
        bytes[below(bytes.length)] = below(4) ? likely[below(likely.length)] : below(256);
      }
      const damaged = below(5) ? bytes : bytes.subarray(0, below(bytes.length));
      const scene = await loadFiles({ [file]: damaged }).catch((error) => {
        assert(error instanceof InputError && error.file === file, `${where}: ${error}`);
        seen.refused++;
      });
      if (!scene) continue;
      const area = summedArea(scene);
      assert(Number.isFinite(area), where);
      assertAlmostEquals(scene.stats().area, area, 1e-5 * area, where);
      if (area > 0) seen.measured++;
    }
    assert(seen.measured >= 5 && seen.refused >= 5, `${name}: ${JSON.stringify(seen)}`);
  }
});
