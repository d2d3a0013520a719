// The manual's lines load what `exportEnvironment` writes, and each engine draws balls in its light.
import { assert, assertEquals } from "@std/assert";
import { Document, NodeIO } from "npm:@gltf-transform/core@4.5.1";
import { KHRMaterialsSpecular } from "npm:@gltf-transform/extensions@4.5.1";
import { exportEnvironment, panoramaToCubeMap, sphereMesh, type Vec3 } from "../../mod.ts";
import { browserTest, bundle } from "../_browser.ts";
import { paintPanorama } from "../images/_fixtures.ts";
import { bruteForceGgx } from "../lighting/_environments.ts";
import { outside } from "./_outside.ts";

const SIDE = 64;

/** Red light from +X, green from +Y and blue from +Z, and a white lamp behind the viewer's left. */
const sky = paintPanorama(256, 128, ([x, y, z]) => {
  const lamp = 0.6 * Math.exp(25 * (-0.48 * x + 0.6 * y + 0.64 * z - 1));
  return [x, y, z].map((part) => 0.2 + 0.15 * part + lamp);
});
const cube = panoramaToCubeMap(sky, { size: 128 });
const exact = bruteForceGgx(panoramaToCubeMap(sky, { size: 48 }).levels[0]);

/** White balls: metal of some roughness, or matte. */
const BALLS = [
  { roughness: 0.05, tolerance: 0.06 },
  { roughness: 0.4, tolerance: 0.12 },
  { roughness: 1, isMatte: true, tolerance: 0.06 },
];

function writeBall({ roughness, isMatte }: typeof BALLS[number]): Promise<Uint8Array<ArrayBuffer>> {
  const document = new Document(), buffer = document.createBuffer();
  const { positions, indices } = sphereMesh({ radius: 1, slices: 64, stacks: 32 });
  const points = document.createAccessor("", buffer).setType("VEC3").setArray(positions.slice());
  const material = document.createMaterial().setMetallicFactor(+!isMatte).setRoughnessFactor(
    roughness,
  );
  const coat = document.createExtension(KHRMaterialsSpecular).createSpecular().setSpecularFactor(0);
  if (isMatte) material.setExtension(KHRMaterialsSpecular.EXTENSION_NAME, coat);
  const primitive = document.createPrimitive().setMaterial(material)
    .setAttribute("POSITION", points).setAttribute("NORMAL", points)
    .setIndices(document.createAccessor("", buffer).setArray(Uint16Array.from(indices)));
  const node = document.createNode().setMesh(document.createMesh().addPrimitive(primitive));
  document.getRoot().setDefaultScene(document.createScene().addChild(node));
  return new NodeIO().registerExtensions([KHRMaterialsSpecular]).writeBinary(document);
}

/** The largest relative error over the middle of a ball. */
function errorOf(picture: number[], { roughness, isMatte }: typeof BALLS[number]): number {
  let most = 0;
  for (let row = 14; row < SIDE - 12; row += 5) {
    for (let column = 14; column < SIDE - 12; column += 5) {
      const x = 2 * (column + 0.5) / SIDE - 1, y = 1 - 2 * (row + 0.5) / SIDE;
      const z = Math.sqrt(1 - x * x - y * y);
      const direction: Vec3 = isMatte ? [x, y, z] : [2 * z * x, 2 * z * y, 2 * z * z - 1];
      exact(direction, Math.max(0.12, roughness)).forEach((value, c) => {
        most = Math.max(most, Math.abs(picture[3 * (row * SIDE + column) + c] / value - 1));
      });
    }
  }
  return most;
}

const THREE = "npm:three@0.187.0", BABYLON = "npm:@babylonjs/core@9.33.1";
const babylon =
  `import * as BABYLON from "${BABYLON}"; import "npm:@babylonjs/loaders@9.33.1/glTF/index.js";`;
const PAGES = [
  {
    title: "three.js",
    engine: "three",
    imports: `import * as THREE from "${THREE}";
      import { GLTFLoader } from "${THREE}/examples/jsm/loaders/GLTFLoader.js";
      import { HDRLoader } from "${THREE}/examples/jsm/loaders/HDRLoader.js";`,
    given: ["{ THREE, GLTFLoader, HDRLoader }"],
  },
  {
    title: "Babylon.js",
    engine: "babylon",
    imports: babylon,
    given: ["{ BABYLON, isRightHanded: false }", "{ BABYLON, isRightHanded: true }"],
  },
  {
    title: "PlayCanvas",
    engine: "playcanvas",
    imports: `import * as pc from "npm:playcanvas@2.24.3";`,
    given: ["{ pc }"],
  },
  {
    title: "<model-viewer>",
    engine: "model-viewer",
    imports: `import "npm:@google/model-viewer@4.4.0/dist/model-viewer.min.js";`,
    given: ["{ html }"],
  },
] as const;

for (const { title, engine, imports, given } of PAGES) {
  browserTest(
    `${title} shows its file at the right brightness, way round and blur`,
    (chromium) =>
      outside(async ({ folder, write }) => {
        const manual = Deno.readTextFileSync(new URL("../../docs/environment.md", import.meta.url));
        const lines = manual.split(`// ${title}\n`)[1]?.split("```")[0] ?? "";
        const html = /<model-viewer .*/.exec(manual)![0].replace(/src="\S+"/, "");
        const draw = engine === "model-viewer" ? "modelViewer" : engine;
        write(
          "main.js",
          `${imports}
        import { ${draw} as draw } from "${import.meta.resolve("./_stock_pages.js")}";
        const lines = async ({ THREE, HDRLoader, BABYLON, pc, app, scene }) => { ${lines} };
        const html = ${JSON.stringify(html)};
        export default (i, models) => draw([${given}][i], lines, models);`,
        );
        const { bytes, extension } = await exportEnvironment(cube, { engine });
        const files: Record<string, BodyInit> = {
          "/main.js": new Blob([await bundle(`${folder}/main.js`)], { type: "text/javascript" }),
          [`/baked/environment.${engine}.${extension}`]: bytes,
          "/": new Blob([`<!doctype html><link rel="icon" href="data:,"><body>`], {
            type: "text/html",
          }),
        };
        for (const [i, ball] of BALLS.entries()) files[`/${i}.glb`] = await writeBall(ball);
        await using server = Deno.serve(
          { hostname: "127.0.0.1", port: 0, onListen() {} },
          ({ url }) => new Response(files[new URL(url).pathname]),
        );
        const { page, errors } = await chromium.open(`http://127.0.0.1:${server.addr.port}/`);
        // Where the engine blurs the panorama itself, the lobes are its own.
        const slack = extension === "hdr" ? 2 : 1;
        const models = JSON.stringify(BALLS.map((_, i) => `${i}.glb`));
        for (const variant of given.keys()) {
          const pictures = await page.evaluate<number[][]>(
            `import("/main.js").then((module) => module.default(${variant}, ${models}))`,
          );
          const found = BALLS.map((ball, i) => errorOf(pictures[i], ball));
          assert(
            BALLS.every(({ tolerance }, i) => found[i] < tolerance * slack),
            `${given[variant]}: ${found}`,
          );
        }
        await page.close();
        assertEquals(errors, []);
      }),
  );
}
