// What callers without a type checker get wrong.
import { assertEquals, assertRejects } from "@std/assert";
import {
  bake,
  bakeOnCpu,
  bakeProbes,
  bakeProbesOnCpu,
  encodeImage,
  projectSh,
  Scene,
} from "../../mod.ts";

Deno.test("every bake names an argument that is misspelt or of the wrong type", async () => {
  const cases: [unknown, string][] = [
    [
      { sky: "sunset.hdr" },
      "sky must be [r, g, b], or a panorama or a cube map as decodeEnvironment",
    ],
    [{ sky: Promise.resolve() }, "option sky"],
    [{ sampels: 4 }, "no option sampels; did you mean samples?"],
    [{ szie: 4 }, "did you mean size?"],
    [{ bounce: 1 }, "did you mean bounces?"],
    [{ at: { x: 0, y: 1, z: 0 } }, "option at"],
    [{ grid: [2, 2, 2] }, "grid must be { counts } or { spacing }, not an array"],
    [{ grid: { count: [2, 2, 2] } }, "did you mean counts?"],
    [{ direct: "no" }, "direct must be true or false"],
  ];
  for (const run of [bake, bakeOnCpu, bakeProbes, bakeProbesOnCpu]) {
    for (const [options, message] of cases) {
      await assertRejects(() => run(new Scene(), options as object), TypeError, message);
    }
    await assertRejects(() => run("room.glb" as unknown as Scene), TypeError, "loadScene");
  }
});

Deno.test("onWarning and onNote hear the same", async () => {
  const heard = { onWarning: [] as string[], onNote: [] as string[] };
  for (const [name, list] of Object.entries(heard)) {
    const options = { [name]: (text: string) => list.push(text) };
    await bakeOnCpu(new Scene(), { ...options, at: [0, 0, 0], size: 1, threads: 1 });
    const data = new Float32Array(6).fill(NaN);
    const image = { width: 2, height: 1, depth: 1, format: "rgb32f", data } as const;
    projectSh(image, options);
    await encodeImage(image, { ...options, format: "hdr" });
  }
  assertEquals([heard.onWarning.length, heard.onWarning], [3, heard.onNote]);
});
