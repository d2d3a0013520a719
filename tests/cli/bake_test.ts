import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertMatch,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import { read as readKtx2, VK_FORMAT_R16G16B16A16_SFLOAT } from "npm:ktx-parse@2.0.0";
import { decode as decodePng } from "npm:fast-png@8.0.0";
import { parsePositions } from "../../cli/_read_positions.ts";
import { InputError } from "../../mod.ts";
import { gpuTest } from "../_gpu.ts";
import { programTest } from "../_optional.ts";
import { slow } from "../_slow.ts";
import { folderTest, listing, runTask } from "./_run_task.ts";

const ROOM = `#VRML V2.0 utf8
Viewpoint { position 0.5 0 0 }
Shape {
  appearance Appearance { material Material { diffuseColor 0.5 0.5 0.5 emissiveColor 1 0.5 0.25 } }
  geometry Box { size 4 2 4 }
}`;
const FILES = { "room.wrl": ROOM };
const QUICK = ["--size", "8", "--samples", "16", "--backend", "cpu"];
const MAIN = `${import.meta.dirname}/../../cli/mod.ts`;

const readJson = (path) => JSON.parse(Deno.readTextFileSync(path));

function assertRoom({ sh }) {
  [2, 1, 0.5].forEach((value, i) =>
    assertAlmostEquals(sh[0][i] / Math.sqrt(4 * Math.PI), value, value / 50)
  );
  assertEquals(sh.length, 9);
}

folderTest(
  "bake writes a cube map, probes and a preview, in the caller's folder",
  FILES,
  async (folder) => {
    const { code, stdout, stderr } = await runTask(folder, [
      "bake",
      "room.wrl",
      "--size=8",
      "--out",
      "a b",
    ]);
    assertEquals(code, 0, stderr);
    assertMatch(stdout, /on (cpu|gpu)/);
    assertMatch(stderr, /Using the (cpu|gpu) back end.*\n.*first viewpoint/);
    assertEquals(listing(`${folder}/a b`), [
      "bake.json",
      "cubemap.ktx2",
      "preview.png",
      "probes.json",
      "reflection-0.chdr",
      "reflections.json",
    ]);
    const { version, probes: [probe], grid } = readJson(`${folder}/a b/probes.json`);
    assertEquals([version, probe.position, probe.valid, grid], [1, [0.5, 0, 0], true, undefined]);
    assertRoom(probe);
    const { vkFormat, faceCount, pixelWidth } = readKtx2(
      Deno.readFileSync(`${folder}/a b/cubemap.ktx2`),
    );
    assertEquals([vkFormat, faceCount, pixelWidth], [VK_FORMAT_R16G16B16A16_SFLOAT, 6, 8]);
    const { width, height } = decodePng(Deno.readFileSync(`${folder}/a b/preview.png`));
    assertEquals(width, height * 3);
  },
);

folderTest("bake runs on the gpu when told to", FILES, async (folder) => {
  const { stdout, stderr } = await runTask(folder, [
    "bake",
    "room.wrl",
    ...QUICK,
    "--backend",
    "gpu",
  ]);
  assertStringIncludes(stdout, "on gpu", stderr);
  assertRoom(readJson(`${folder}/baked/probes.json`).probes[0]);
}, gpuTest);

folderTest("positions come from flags and files, and --sh-only writes nothing else", {
  ...FILES,
  "at.csv": "x,y,z\r\n1,0,1\r\n0,0.5,0\r\n",
}, async (folder) => {
  await runTask(folder, [
    "bake",
    "room.wrl",
    ...QUICK,
    "--sh-only",
    "--at",
    "-1,0,0",
    "--at",
    "0,0,0",
    "--at-file",
    "at.csv",
  ]);
  assertEquals(listing(`${folder}/baked`), ["probes.json"]);
  const { probes } = readJson(`${folder}/baked/probes.json`);
  assertEquals(probes.map(({ position }) => position), [[-1, 0, 0], [0, 0, 0], [1, 0, 1], [
    0,
    0.5,
    0,
  ]]);
  probes.forEach(assertRoom);
});

Deno.test("positions are read as people write them", () => {
  const texts = [
    "1.5 2 -3\n\n4 5 6e0 # by the door",
    'Probes for level 2\n"x","y","z"\r"1.5","2","-3"\r4, 5, 6,',
    "x;y;z\n1,5;2;\u22123\n;;\n4;5;6",
    "1,5\t2\t-3\n4\t5\t6",
    "[[1.5,2,-3],[4,5,6]]",
    "(1.5, 2, -3)\n(4, 5, 6)",
    "name,Z,y,x\nfront door,-3,2,1.5\nhall,6,5,4",
    "[\n  [1.5, 2, -3],\n  [4, 5, 6]\n]",
    JSON.stringify([[1.5, 2, -3], [4, 5, 6]], null, 2),
  ];
  for (const text of texts) {
    assertEquals(parsePositions(text, "f"), [[1.5, 2, -3], [4, 5, 6]], text);
  }
  assertThrows(() => parsePositions("1 2 3\n4 5", "f"), InputError, "f:2: expected three numbers");
  assertThrows(() => parsePositions("one 2 3\n4 5 6", "f"), InputError, "f:1");
  assertThrows(() => parsePositions("1,2,(3)", "f"), InputError, "f:1");
  assertThrows(() => parsePositions("#DIV/0!,2,3\n4,5,6", "f"), InputError, "f:1");
  assertThrows(() => parsePositions("x y z", "f"), InputError, "no positions");
});

folderTest("ranges of a grid merge to the bytes of one run", FILES, async (folder) => {
  const bake = (...args) =>
    runTask(folder, [
      "bake",
      "room.wrl",
      ...QUICK,
      "--grid",
      "3,1,2",
      "--directions",
      "256",
      ...args,
    ]);
  await Promise.all([
    bake("--out", "whole"),
    bake("--range", "0-3"),
    bake("--range", "4-5", "--threads", "1"),
  ]);
  const parts = listing(`${folder}/baked`).map((name) => `baked/${name}`);
  assertEquals((await runTask(folder, ["merge", ...parts, "--out", "merged"])).code, 0);
  for (const name of ["probes.json", "probes.bin"]) {
    assertEquals(
      Deno.readFileSync(`${folder}/merged/${name}`),
      Deno.readFileSync(`${folder}/whole/${name}`),
    );
  }
  assertEquals(readJson(`${folder}/whole/probes.json`).grid, {
    min: [-2, -1, -2],
    max: [2, 1, 2],
    counts: [3, 1, 2],
  });
});

folderTest("each failure is one clear line, with its exit code", {
  ...FILES,
  "empty.gltf": "",
  "cut.wrl": ROOM.slice(0, -12),
  "cut.gltf": '{"asset":{"version":"2.0"},"nodes":[',
  "cut.hdr": "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 2 +X 4\nabcd",
}, async (folder) => {
  const noAdapter = {
    VK_ICD_FILENAMES: "none",
    VK_DRIVER_FILES: "none",
    DENO_WEBGPU_BACKEND: "vulkan",
  };
  const cases = [
    [["missing.glb"], 1, /missing\.glb: no such file/i],
    [["empty.gltf"], 1, /empty\.gltf: .*empty/],
    [["cut.wrl"], 1, /cut\.wrl:5:\d+: /],
    [["cut.gltf"], 1, /cut\.gltf/],
    [["room.wrl", "--sky", "cut.hdr"], 1, /cut\.hdr: .*(truncated|ends)/],
    [["room.wrl", "--out", "room.wrl/out"], 1, /room\.wrl\/out: cannot be written/],
    [["room.wrl", "--backend", "gpu"], 1, /No WebGPU adapter/, noAdapter],
    [[], 2, /needs one INPUT/],
    [["room.wrl", "--fast"], 2, /unknown option --fast/],
    [["room.wrl", "--size", "0"], 2, /--size needs a whole number from 1/],
    [["room.wrl", "--at", "1,2"], 2, /--at needs a position/],
    [["room.wrl", "--sky", "1,1"], 2, /--sky needs/],
    [["room.wrl", "--out"], 2, /--out needs a folder/],
    [["room.wrl", "--at", "0,0,0", "--grid", "2,2,2", "--sh-only"], 2, /--at places the cube map/],
    [["room.wrl", "--grid", "2,2,2", "--spacing", "1"], 2, /do not go together/],
    [["room.wrl", "--grid", "2,2,2", "--shard", "0/2"], 2, /k from 1 to n/],
    [["room.wrl", "--shard", "1/2"], 2, /there is one probe/],
    [["room.wrl", "--sun", "40,135,3"], 2, /elevation from 0 to 90/],
  ];
  for (const [args, expected, message, env] of cases) {
    const { code, stdout, stderr } = await runTask(folder, ["bake", ...args], env);
    assertEquals([code, stdout], [expected, ""], `${args}: ${stderr}`);
    assertMatch(stderr, /^error: [^\n]+\n$/);
    assertMatch(stderr, message);
  }
  assertMatch((await runTask(folder, ["bake", "--help"])).stdout, /^Usage:.*Examples:/s);
});

for (const signal of ["SIGINT", "SIGKILL"]) {
  folderTest(
    `${signal} keeps earlier results, and the bake resumes to the same bytes`,
    FILES,
    async (folder) => {
      const args = [
        "bake",
        "room.wrl",
        "--backend",
        "cpu",
        "--threads",
        "1",
        "--size",
        "16",
        "--samples",
        "256",
      ];
      await runTask(folder, ["bake", "room.wrl", ...QUICK]);
      const contents = (out) =>
        ["cubemap.ktx2", "probes.json", "preview.png"].map((name) =>
          Deno.readFileSync(`${folder}/${out}/${name}`)
        );
      const earlier = contents("baked"), names = listing(`${folder}/baked`);
      const child = new Deno.Command(Deno.execPath(), {
        args: ["run", "-A", MAIN, ...args, "--checkpoint", "0"],
        cwd: folder,
        stderr: "null",
      }).spawn();
      while (!listing(`${folder}/baked`).includes("cubemap.checkpoint")) {
        await new Promise((resolve) => setTimeout(resolve, 5));
      }
      child.kill(signal);
      assert(!(await child.status).success);
      assertEquals(contents("baked"), earlier);
      assertStringIncludes((await runTask(folder, args)).stderr, "Resuming");
      await runTask(folder, [...args, "--out", "whole"]);
      assertEquals(contents("baked"), contents("whole"));
      if (signal === "SIGINT") assertEquals(listing(`${folder}/baked`), names);
    },
    slow(Deno.test),
  );
}

folderTest(
  "a terminal gets a progress bar with the time left",
  FILES,
  async (folder) => {
    const command =
      `'${Deno.execPath()}' run -A '${MAIN}' bake room.wrl --backend cpu --samples 100000`;
    const child = new Deno.Command("script", {
      args: ["-qfc", command, "/dev/null"],
      cwd: folder,
      stdin: "piped",
      stdout: "piped",
    }).spawn();
    const keys = child.stdin.getWriter();
    let screen = "", interrupted = false;
    for await (const text of child.stdout.pipeThrough(new TextDecoderStream())) {
      screen += text;
      if (!interrupted && (interrupted = screen.includes(" left"))) {
        await keys.write(
          Uint8Array.of(3),
        );
      }
    }
    await Promise.all([child.status, keys.close()]);
    assertMatch(screen, /Cube map [█░]{24} \d+%, [\d. hmins]+ left/);
  },
  (name, run) =>
    Deno.build.os === "linux" &&
    programTest(name, { program: "script", debianPackage: "bsdutils" }, run),
);

folderTest("info reports on each file in order, and goes on after a bad one", {
  ...FILES,
  "bad.wrl": "#VRML V2.0 utf8\nShape {",
  "grey.hdr": "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 1 +X 2\n@@@\x7f@@@\x7f",
}, async (folder) => {
  const { code, stdout } = await runTask(folder, [
    "info",
    "room.wrl",
    "bad.wrl",
    "grey.hdr",
    "--json",
  ]);
  const [scene, bad, image] = stdout.trim().split("\n").map((line) => JSON.parse(line));
  assertEquals(code, 1);
  assertEquals(scene, {
    file: "room.wrl",
    kind: "scene",
    shapes: 1,
    triangles: 12,
    area: 64,
    min: [-2, -1, -2],
    max: [2, 1, 2],
    warnings: [],
  });
  assertEquals(Object.keys(bad), ["file", "error"]);
  assertMatch(bad.error, /^bad\.wrl:2:/);
  assertEquals([image.kind, image.width, image.height], ["image", 2, 1]);
  assertAlmostEquals(image.mean[1], 0.125, 0.002);
  assertMatch(
    (await runTask(folder, ["info", "room.wrl", "--tree"])).stdout,
    /12 triangles.*box/is,
  );
});
