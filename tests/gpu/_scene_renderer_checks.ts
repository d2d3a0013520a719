// The rasteriser against the path tracer and against closed forms.
import { composeMatrix, type Vec3 } from "../../geometry/mod.ts";
import * as gpu from "../../gpu/mod.ts";
import { createImage, type CubeMap, cubeTexelAt } from "../../images/mod.ts";
import {
  type Geometry,
  Light,
  type Material,
  Scene,
  Shape,
  type Texture,
} from "../../scene/mod.ts";
import { seededRandom } from "../_random.ts";
import { type Checks, countAlive, expect, expectClose, expectSame, spy } from "./_capture_tools.ts";

const BLACK: Vec3 = [0, 0, 0];
const CUBE: Geometry = { type: "box", size: [2, 2, 2] };
const TILT = [0.1, 0.3, 0.2, Math.sqrt(0.86)];

/** A square that faces +Z, with two sets of coordinates that run past 0 to 1, and vertex colours. */
const PANEL: Geometry = {
  type: "triangles",
  positions: Float32Array.of(-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0),
  indices: Uint32Array.of(0, 1, 2, 0, 2, 3),
  uvs: Float32Array.of(-0.5, 1.5, 1.5, 1.5, 1.5, -0.5, -0.5, -0.5),
  uvs1: Float32Array.of(0, 0, 0, 1, 1, 1, 1, 0),
  colors: Float32Array.of(1, 0.5, 0.5, 1, 0.5, 1, 0.5, 1, 0.5, 0.5, 1, 1, 1, 1, 1, 1),
};

function placed(geometry: Geometry, material: Material, translation: Vec3, parts = {}): Shape {
  return new Shape({ geometry, material, matrix: composeMatrix({ translation, ...parts }) });
}

function noise(format: "rgba8" | "gray8" | "rgb32f", options: Partial<Texture> = {}): Texture {
  const image = createImage({ width: 3, height: 2, format }), random = seededRandom(5);
  image.data.set(image.data.map(() => random() * (format === "rgb32f" ? 2 : 256)));
  return { image, ...options };
}

function seen({ size, levels }: CubeMap, direction: Vec3): Float32Array {
  const { face, x, y } = cubeTexelAt(direction, size), at = 3 * ((face * size + y) * size + x);
  return levels[0].data.subarray(at, at + 3);
}

/** The two must agree, but for edges, where four samples of a texel stand against 64. */
async function expectAsTraced(device: GPUDevice, scene: Scene, bounces: number, message = "") {
  const options = { device, at: [0.1, 0.2, 0.3] as Vec3, size: 32 };
  const render = gpu.createSceneRenderer(scene, { device });
  const cube = await gpu.captureCubeMap(render, { ...options, sampleCount: 4 });
  const traced = await gpu.bake(scene, {
    ...options,
    backend: "cpu",
    threads: 1,
    samples: 64,
    bounces,
  });
  const ours = cube.levels[0].data, theirs = traced.cubeMap.levels[0].data;
  const error = theirs.reduce((sum, value, i) => sum + Math.abs(value - ours[i]), 0);
  const light = theirs.reduce((sum, value) => sum + value);
  expect(light > 100 && error < 0.03 * light, `${message}: an error of ${error} in ${light}`);
  const { data } = await gpu.projectShGpu(cube, { device });
  expectClose(data, traced.sh.data, 0.01 * Math.max(...traced.sh.data), message);
  render.dispose();
}

export const SCENE_CHECKS: Checks = {
  async "raster and traced captures of an emissive scene agree"(device) {
    const scene = new Scene().add(
      placed(CUBE, { emissive: [3, 1, 0.2] }, [4, 1, 0], { rotation: TILT }),
      placed(CUBE, { emissive: [0, 2, 1] }, [-3, 2, 1], { scale: [-1, 0.5, 2] }),
      placed(CUBE, { emissive: [1, 1, 4], alpha: 0.4 }, [0, -2.5, 0], { rotation: TILT }),
      placed({ type: "sphere", radius: 1 }, { baseColor: [2, 0.3, 0], unlit: true }, [0, 3, -1]),
      placed({ type: "cone", radius: 1, height: 2 }, {}, [1, 0, 3]),
      new Shape({ geometry: CUBE, material: { emissive: [9, 9, 9] }, visible: false }),
      new Shape({ geometry: { type: "lines", positions: Float32Array.of(0, 0, 1, 1, 1, 1) } }),
    );
    scene.background = [0.1, 0.2, 0.3];
    await expectAsTraced(device, scene, 0, "a colour for a sky");
    scene.background = createImage({ width: 3, height: 2, data: noise("rgb32f").image.data });
    await expectAsTraced(device, scene, 0, "a panorama for a sky");
  },

  async "textures are sampled as the tracer samples them"(device) {
    const transform: Texture["transform"] = [0.8, 0.2, -0.3, 0.7, 0.1, 0.4];
    const materials: Material[] = [
      { unlit: true, alphaMode: "opaque", baseTexture: noise("rgba8", { wrapU: "clamp" }) },
      { unlit: true, baseTexture: noise("gray8", { wrapV: "mirror", filter: "nearest" }) },
      { emissive: [1, 2, 1], emissiveTexture: noise("rgb32f", { transform }) },
      { emissive: [1, 1, 1], emissiveTexture: noise("rgba8", { uvSet: 1 }) },
      { emissive: [1, 1, 0], alphaMode: "mask", alphaCutoff: 0.4, baseTexture: noise("rgba8") },
      { unlit: true, alpha: 0.9, baseTexture: noise("rgba8") },
    ];
    for (const [i, material] of materials.entries()) {
      const scene = new Scene().add(
        placed(PANEL, material, [0, 0, i % 2 ? 2 : -2], { scale: [9, 9, 9] }),
      );
      scene.background = [0.1, 0.1, 0.1];
      if (material.baseTexture) material.baseTexture.transform = [0.7, 0, 0, 0.7, 0.1, 0.2];
      await expectAsTraced(device, scene, 0, `material ${i}`);
    }
  },

  async "each kind of light shines as in the tracer"(device) {
    const matrix = composeMatrix({ translation: [0.5, 1, 1], rotation: TILT });
    const cone = { type: "spot", innerConeAngle: 0.4, outerConeAngle: 1.2 } as const;
    const vrml = { falloff: "vrml", attenuation: [0.1, 0.2, 0.02] as Vec3, intensity: 5 } as const;
    const lights = [
      { intensity: 30, color: [1, 0.5, 0.2] as Vec3 },
      { intensity: 60, range: 5 },
      { ...cone, intensity: 90 },
      { ...vrml, range: 50 },
      { ...vrml, ...cone, dropOffRate: 2 },
      { type: "directional", intensity: 3 } as const,
    ];
    for (const options of lights) {
      const material: Material = { baseColor: [1.5, 0.6, 0.3], baseTexture: noise("gray8") };
      const squashed = { scale: [-2, 1, 0.7], rotation: TILT };
      const shapes = [
        placed({ type: "sphere", radius: 1 }, {}, [1, -1, -2], squashed),
        placed(PANEL, material, [0, 0, -3.5], { scale: [6, 6, 6] }),
        placed(PANEL, {}, [0, 0, 3], { scale: [2, 2, 2] }),
      ];
      for (const shape of shapes) shape.shadowCaster = false;
      const scene = new Scene().add(...shapes, new Light({ ...options, matrix }));
      await expectAsTraced(device, scene, 1, JSON.stringify(options));
    }
  },

  async "a scene with no light at all shows its colours, each at the middle of its texel"(device) {
    const colors = Float32Array.of(0, 0, 1, 1, 1, 0, 1, 1, 1, 1, 1, 1, 0, 1, 1, 1);
    const scene = new Scene().add(placed({ ...PANEL, colors } as Geometry, {}, [0, 0, 1]));
    const render = gpu.createSceneRenderer(scene, { device });
    const expected = [0.875, 0.625, 0.375, 0.125]
      .flatMap((y) => [0.125, 0.375, 0.625, 0.875].flatMap((x) => [x, y, 1]));
    for (const sampleCount of [1, 4] as const) {
      const { levels } = await gpu.captureCubeMap(render, {
        device,
        at: BLACK,
        size: 4,
        sampleCount,
      });
      expectClose(
        levels[0].data.subarray(4 * 48, 5 * 48),
        expected,
        0.002,
        `${sampleCount} samples`,
      );
    }
  },

  async "blended shapes come last and from back to front, far from the origin too"(device) {
    for (const x of [0, 3e8]) {
      const pane = (z: number, emissive: Vec3, alpha: number) =>
        placed(PANEL, { baseColor: BLACK, emissive, alpha }, [x + 0.5, 0, z]);
      const around = placed(CUBE, { baseColor: BLACK, alpha: 0.5 }, [x, 0, 0], {
        scale: [9, 9, 9],
      });
      const scene = new Scene().add(
        pane(2, [1, 0, 0], 0.5),
        pane(3, [0, 1, 0], 0.5),
        around,
        pane(5, [9, 9, 9], 0.5),
        pane(4, [0, 0, 1], 1),
      );
      scene.background = [2, 2, 2];
      const render = gpu.createSceneRenderer(scene, { device });
      const cube = await gpu.captureCubeMap(render, { device, at: [x + 1, 0, 0], size: 5 });
      expectClose(seen(cube, [0, 0, 1]), [0.5, 0.25, 0.25], 1e-3);
      expectClose(seen(cube, [0, 1, 0]), [1, 1, 1], 1e-3);
    }
  },

  async "each face draws only what is in its frustum, and instances together"(device) {
    const scene = new Scene(), drawn: number[][] = [];
    for (const x of [10, 14, 18]) scene.add(placed(CUBE, { emissive: [x, 0, 0] }, [x, x - 14, 0]));
    scene.add(placed(CUBE, {}, [0, 0, -10]), placed(CUBE, {}, [0, 99, 0]));
    const render = gpu.createSceneRenderer(scene, { device });
    const cube = await gpu.captureCubeMap((pass, camera) => {
      const draw = pass.drawIndexed.bind(pass), counts = drawn[camera.face] = [] as number[];
      const value: typeof draw = (...args) => (counts.push(args[1]!), draw(...args));
      render(Object.defineProperty(pass, "drawIndexed", { value }), camera);
    }, { device, at: BLACK, far: 50 });
    expectSame(drawn, [[3], [], [], [], [], [1]]);
    expectSame([10, 14, 18].map((x) => seen(cube, [x, x - 14, 0])[0]), [10, 14, 18]);
  },

  async "edits show in the next capture, and only what changed is uploaded or kept"(device) {
    const geometry = { type: "box", size: [2, 2, 2] } satisfies Geometry;
    const image = createImage({ width: 1, height: 1, data: [1, 0.5, 0.25] });
    const shape = placed(geometry, { baseTexture: { image } }, [0, 0, 5]),
      scene = new Scene().add(shape);
    const alive = countAlive(device),
      render = gpu.createSceneRenderer(scene, { device, ambient: [2, 2, 2] });
    const shows = async (direction: Vec3, color: Vec3) => {
      const cube = await gpu.captureCubeMap(render, { device, at: BLACK, size: 9 });
      expectClose(seen(cube, direction), color, 1e-3);
    };
    await shows([0, 0, 1], [2, 1, 0.5]);
    const kept = alive(), uploads = spy(device.queue, "writeTexture");
    shape.visible = false;
    await shows([0, 0, 1], BLACK);
    shape.visible = true;
    shape.matrix = composeMatrix({ translation: [0, 5, 0] });
    await shows([0, 1, 0], [2, 1, 0.5]);
    await shows([1, 2, 0], BLACK);
    geometry.size[0] = 20;
    shape.changed("geometry");
    await shows([1, 2, 0], [2, 1, 0.5]);
    expectSame([alive(), uploads.length], [kept, 0]);
    image.data[0] = 1e9;
    render.dispose();
    await shows([0, 1, 0], [65504, 1, 0.5]);
    shape.dispose();
    await shows([0, 1, 0], BLACK);
    expect(alive() < kept, "A shape that is gone keeps its buffers");
  },

  async "the gpu back end bakes a glowing room to its closed form"(device) {
    const scene = new Scene().add(
      placed(CUBE, { baseColor: [0.5, 0.25, 0], emissive: [1, 1, 1] }, BLACK),
    );
    const { sh } = await gpu.bake(scene, {
      device,
      backend: "gpu",
      at: BLACK,
      size: 8,
      samples: 64,
    });
    const mean = sh.data.slice(0, 3).map((value) => value / Math.sqrt(4 * Math.PI));
    expectClose(mean, [2, 4 / 3, 1], 0.02);
  },
};
