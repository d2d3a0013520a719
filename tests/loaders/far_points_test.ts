// Map coordinates in every format: a square of 0.3 by 0.3, where floats are 0.5 apart.
import { assertAlmostEquals, assertEquals } from "@std/assert";
import { composeMatrix } from "../../geometry/matrix.ts";
import { assertClose, bytesOf, type Files, loadFiles } from "./_files.ts";
import { GltfBuilder } from "./_gltf_builder.ts";

const [X, Y, Z] = [-431234.35, 12.5, 7100000.15];
const CORNERS = [[0, 0], [0.3, 0], [0.3, 0.3], [0, 0.3]].map(([x, z]) => [X + x, Y, Z + z]);
const LINES = CORNERS.map((corner) => corner.map((value) => value.toFixed(3)).join(" "));
const POINTS = LINES.join(", ");
const OBJ = `${LINES.map((line) => `v ${line}\n`).join("")}f -4 -3 -2 -1\n`;

const plyHeader = (format: string) =>
  `ply\nformat ${format} 1.0\nelement vertex 4\nproperty double z\nproperty double y\n` +
  "property double x\nelement face 1\nproperty list uchar uchar vertex_indices\nend_header\n";
const facet = (...corners: number[]) =>
  `facet normal 0 1 0 outer loop ${
    corners.map((i) => `vertex ${LINES[i]}`).join("\n")
  } endloop endfacet\n`;
const shape = (geometry: string) => `#X3D V3.3 utf8\nShape { geometry ${geometry} }`;

const SAMPLES: Files = {
  "a.obj": OBJ,
  "commas.obj": OBJ.replaceAll(".", ","),
  "text.ply": `${plyHeader("ascii")}${
    CORNERS.map((corner) => corner.toReversed().join(" ")).join("\n")
  }\n4 0 1 2 3\n`,
  "binary.ply": Uint8Array.of(
    ...bytesOf(plyHeader("binary_little_endian")),
    ...new Uint8Array(Float64Array.from(CORNERS.flatMap((corner) => corner.toReversed())).buffer),
    ...[4, 0, 1, 2, 3],
  ),
  "a.stl": `solid\n${facet(0, 1, 2)}${facet(0, 2, 3)}endsolid`,
  "a.x3dv": shape(`QuadSet { coord CoordinateDouble { point [ # east, up, north\n${POINTS} ] } }`),
  "a.x3d": `<X3D><Scene><Shape><IndexedFaceSet coordIndex="0 1 2 3">
    <Coordinate point="${POINTS}"/></IndexedFaceSet></Shape></Scene></X3D>`,
  "proto.wrl": `#VRML V2.0 utf8\nPROTO P [ field MFVec3f at [] ] { Shape { geometry IndexedFaceSet {
    coord Coordinate { point IS at } coordIndex [ 0 1 2 3 ] } } }\nP { at [ ${POINTS} ] }`,
  "one.wrl": `#VRML V1.0 ascii\nSeparator { Coordinate3 { point [ ${POINTS} ] }
    IndexedFaceSet { coordIndex [ 0, 1, 2, 3 ] } }`,
  "swept.x3dv": shape(`Extrusion { beginCap FALSE endCap FALSE crossSection [ 0 0, 0.3 0 ]
    spine [ ${LINES[0]}, ${LINES[3]} ] }`),
};

for (const [name, content] of Object.entries(SAMPLES)) {
  Deno.test(`map coordinates keep their digits in ${name}`, async () => {
    const { area, min, max } = (await loadFiles({ [name]: content })).stats();
    assertAlmostEquals(area, 0.09, 1e-6);
    assertClose([...min, ...max], [...CORNERS[0], ...CORNERS[2]]);
  });
}

Deno.test("each part of an OBJ file has its own origin, and one near zero has none", async () => {
  const near = "o near\nv 0.1 0 0\nv 0.2 0 0\nv 0.1 0.1 0\nf -3 -2 -1\n";
  const unused = "v 9 9 9 1 0 0\n".repeat(20);
  const scene = await loadFiles({ "a.obj": `o far\n${OBJ}${near}${unused}o wire\nl 1 3` });
  const [far, close, wire] = scene.shapes();
  assertAlmostEquals(scene.stats().area, 0.095, 1e-6);
  assertEquals([...close.matrix], [...composeMatrix()]);
  for (const { min, max } of [far.bounds(), wire.bounds()]) {
    assertClose([...min, ...max], [...CORNERS[0], ...CORNERS[2]]);
  }
});

Deno.test("a skinned glTF mesh keeps its shape far out", async () => {
  const gltf = new GltfBuilder();
  const attributes = {
    POSITION: gltf.floats("VEC3", 0, 0, 0, 0.3, 0, 0, 0, 0, 0.3),
    JOINTS_0: gltf.accessor("VEC4", new Uint8Array(12)),
    WEIGHTS_0: gltf.floats("VEC4", ...Array(12).fill(0.25)),
  };
  const nodes = [{ mesh: 0, skin: 0 }, { translation: [X, Y, Z] }];
  const { min, max } = (await gltf.load({ attributes }, { nodes, skins: [{ joints: [1] }] }))
    .stats();
  assertClose([...min, ...max], [...CORNERS[0], ...CORNERS[2]]);
});
