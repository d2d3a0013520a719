import { assert, assertEquals } from "@std/assert";
import { Buffer } from "node:buffer";
import { parsePositions } from "../../cli/_read_positions.ts";
import { checksum } from "../../geometry/_bvh_validate.ts";
import { parseJsonFile } from "../../lighting/parse_json_file.ts";
import { probePartProblem } from "../../lighting/probe_problems.ts";
import * as library from "../../mod.ts";
import { IMAGE_TARGETS } from "./_image_targets.ts";
import { mutateBytes, mutateJson, mutateText, type Mutation, overwriteBytes } from "./_mutate.ts";
import { SCENE_TARGETS } from "./_scene_targets.ts";
import type { Target } from "./_target.ts";

/** Damages a saved tree, mostly with a checksum that agrees. */
const mutateTree: Mutation = (file, random) => {
  if (random() < 0.2) return mutateBytes(file, random);
  const words = new Uint32Array(overwriteBytes(file, random).buffer);
  words[words.length - 1] = checksum(words.subarray(0, -1));
  return new Uint8Array(words.buffer);
};

function readTree(file: Uint8Array) {
  const bvh = library.loadBvh(file);
  return () => {
    const rays = Float32Array.from({ length: 600 }, (_, i) => Math.sin(i * i));
    const { triangle } = library.raycastMany(bvh, rays);
    assert(triangle.every((number) => number >= -1 && number < bvh.triangleCount));
    library.closestPoint(bvh, [0, 2, 0]);
    library.trianglesInBox(bvh, { min: [0, 0, 0], max: [1, 1, 1] });
    bvh.dispose();
  };
}

/** A grid with one probe off its centre and one invalid, and the same probes without the grid. */
function probeSets(): library.ProbeSet[] {
  const sh = Array(9).fill([1, 0.5, 0.25]);
  const probes = [0.5, 1.25, 2.5].map((x, i): library.Probe => (
    { position: [x, 0.5, 0.5], valid: i < 2, sh }
  ));
  const grid: library.ProbeGrid = { min: [0, 0, 0], max: [3, 1, 1], counts: [3, 1, 1] };
  return [{ version: 1, probes, grid }, { version: 1, probes }];
}

function readProbes(file: Uint8Array) {
  const set = library.decodeProbes(file);
  return () => {
    assertEquals(library.decodeProbes(library.encodeProbes(set)).probes.length, set.probes.length);
    assert(!new library.ProbeSampler(set).sh([1, 0.5, 0.5]).data.some(Number.isNaN));
  };
}

const BALL = new library.Scene().add(
  new library.Shape({ geometry: { type: "sphere", radius: 1 } }),
);
const SMALL_BAKE = { size: 2, samples: 4, directions: 32, threads: 1 };
let unbroken: ReturnType<typeof library.bakeOnCpu> | undefined;

const TEXT = "\ufeffZażółć 😀 e\u0301\r\nline two\rthree\n";

/** Decoding never fails, and agrees with itself however the bytes are cut up. */
const readText = (file: Uint8Array) => async () => {
  const text = library.decodeText(file);
  assert(text.isWellFormed());
  assertEquals(library.codePointLength(library.toUtf8(file)), [...text].length);
  const lines = (chunks: Uint8Array[]) =>
    Array.fromAsync(library.readLines(ReadableStream.from(chunks)));
  const utf8 = library.toUtf8(file);
  assertEquals(await lines([...utf8].map((byte) => Uint8Array.of(byte))), await lines([utf8]));
};

/** Every parser of the project, by the name that `deno task fuzz` takes. */
export const TARGETS: Record<string, Target> = {
  ...SCENE_TARGETS,
  ...IMAGE_TARGETS,
  bvh: {
    samples: () =>
      [library.boxMesh(), library.coneMesh()].map(({ positions, indices }) =>
        library.saveBvh(library.buildBvh(positions, { indices }))
      ),
    mutate: mutateTree,
    read: readTree,
    refuses: (error) => error instanceof RangeError && error.message.includes("saved Bvh"),
  },
  probes_json: {
    samples: () => probeSets().map((set) => JSON.stringify(set)),
    mutate: mutateJson,
    read: readProbes,
  },
  probes_binary: {
    samples: () => probeSets().map(library.encodeProbes),
    mutate: mutateBytes,
    read: readProbes,
  },
  probe_parts: {
    async samples() {
      const { part } = await library.bakeProbesOnCpu(BALL, {
        ...SMALL_BAKE,
        grid: { counts: [3, 1, 1] },
      });
      return [JSON.stringify(part)];
    },
    mutate: mutateJson,
    read(file) {
      const part = parseJsonFile<library.ProbePart>(file, {
        what: "a part",
        problemOf: probePartProblem,
      });
      return library.encodeProbes.bind(null, library.mergeProbeParts([part]));
    },
    refuses: (error) =>
      error instanceof library.InputError || /^RangeError: No part/.test(`${error}`),
  },
  checkpoint: {
    async samples() {
      const saved: Uint8Array[] = [],
        onCheckpoint = (bytes: Uint8Array) => void saved.push(bytes.slice());
      await library.bakeOnCpu(BALL, { ...SMALL_BAKE, checkpointSeconds: 0, onCheckpoint });
      return saved;
    },
    mutate: mutateBytes,
    // A damaged checkpoint is ignored, so it never changes the result.
    read: (resume) => async () =>
      assertEquals(
        (await library.bakeOnCpu(BALL, { ...SMALL_BAKE, resume })).sh,
        (await (unbroken ??= library.bakeOnCpu(BALL, SMALL_BAKE))).sh,
      ),
  },
  positions: {
    samples: () => ["x,y,z\n0,1,2\n# a remark\n3.5 -4 5e1\n", "[[0, 1, 2], [3, 4, 5]]"],
    mutate: mutateText,
    read(file) {
      const positions = parsePositions(library.decodeText(file), "positions");
      return () => assert(positions.every((xyz) => xyz.length === 3 && xyz.every(Number.isFinite)));
    },
  },
  text: {
    samples: () => [
      TEXT,
      Buffer.from(TEXT, "utf16le"),
      Buffer.from(TEXT, "utf16le").swap16(),
      Buffer.from("café\n£5", "latin1"),
    ],
    mutate: mutateBytes,
    read: readText,
  },
};
