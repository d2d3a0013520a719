// The views of a lightmap's layout: its texels and charts on the surfaces, and its pages.
import { halfTexture } from "./_half_texture.ts";
import { LAYOUT_SHADERS, PAGE_SHADERS } from "./_atlas_shaders.ts";
import { setUniforms, shaded, shaderMaterial } from "./_shaded.ts";
import { indicesOf } from "./_surfaces.ts";
import {
  type Attribute,
  type Geometry,
  type Material,
  type Mesh,
  meshesOf,
  type Node,
  THREE,
} from "./_three.ts";
import type { HalfImage, ViewLightmaps } from "./view_data.ts";

/** A mesh's places on its page, if it has a lightmap. */
export function atlasUvOf({ userData: { lightmap }, attributes }: Geometry): Attribute | undefined {
  return lightmap && attributes[`uv${lightmap.texCoord || ""}`];
}

/** A number for each vertex, the same within a chart: triangles that meet on the page. */
function chartNumbers(geometry: Geometry, uvs: Attribute): Float32Array {
  const firstAt = new Map<string, number>();
  const leader = Uint32Array.from({ length: uvs.count }, (_, vertex) => {
    const place = `${uvs.getX(vertex)} ${uvs.getY(vertex)}`;
    return firstAt.get(place) ?? (firstAt.set(place, vertex), vertex);
  });
  const find = (vertex: number): number => {
    while (leader[vertex] !== vertex) vertex = leader[vertex] = leader[leader[vertex]];
    return vertex;
  };
  const indices = indicesOf(geometry);
  indices.forEach((vertex, i) => leader[find(vertex)] = find(indices[i - i % 3]));
  return Float32Array.from(leader, (_, vertex) => {
    const first = find(vertex);
    return (uvs.getX(first) * 9973.1 + uvs.getY(first) * 7919.7) % 1;
  });
}

/** What of an atlas to draw. */
export interface AtlasView {
  view: string;
  page: number;
  /** For a page: the place in the middle of the picture, and how many pictures the page spans. */
  window: number[];
}

/** A scene that stands in for a model in the views "density", "charts" and "atlas". */
export class Atlas {
  readonly scene: Node = new THREE.Scene();
  readonly #meshes: { mesh: Mesh; page: number }[] = [];
  readonly #materials = new Map<string, { material: Material; side: number }>();
  readonly #sheets: (Mesh | undefined)[];

  constructor(
    model: Node,
    { lightmaps, pages }: { lightmaps: ViewLightmaps; pages: (HalfImage | undefined)[] },
  ) {
    const window = [0, 0, 1, 1];
    this.#sheets = pages.map((image) => {
      if (!image) return undefined;
      const page = halfTexture(image.levels[0], [image.width, image.height]);
      Object.assign(page, { magFilter: THREE.NearestFilter });
      return shaded(shaderMaterial(PAGE_SHADERS, { page, scale: image.scale / Math.PI, window }));
    });
    for (const sheet of this.#sheets) if (sheet) this.scene.add(sheet);
    for (const mesh of meshesOf(model)) this.#add(mesh, lightmaps);
  }

  /** Sets the scene up for a view. A page without light shows its charts. */
  show({ view, page, window }: AtlasView): void {
    const isFlat = view === "atlas", sheet = isFlat ? this.#sheets[page] : undefined;
    for (const { material, side } of this.#materials.values()) {
      setUniforms(material, { isFlat, window, showsCharts: view !== "density" });
      material.side = isFlat ? THREE.DoubleSide : side;
    }
    for (const one of this.#meshes) one.mesh.visible = !isFlat || (!sheet && one.page === page);
    for (const one of this.#sheets) if (one) one.visible = one === sheet;
    if (sheet) setUniforms(sheet.material, { window });
  }

  #add(
    { geometry: source, material: { side }, matrixWorld, instanceMatrix, count }: Mesh,
    { pages, density }: ViewLightmaps,
  ): void {
    const uvs = atlasUvOf(source), page = uvs ? source.userData.lightmap!.page : -1;
    const geometry = Object.assign(new THREE.BufferGeometry(), { index: source.index });
    geometry.setAttribute("position", source.attributes.position!);
    if (uvs) {
      geometry.setAttribute("place", uvs);
      geometry.setAttribute("chart", new THREE.BufferAttribute(chartNumbers(source, uvs), 1));
    }
    const key = `${page} ${side}`, { width = 0, height = 0 } = pages[page] ?? {};
    if (!this.#materials.has(key)) {
      const values = {
        size: [width, height],
        density,
        window: [],
        showsCharts: false,
        isFlat: false,
      };
      const material = Object.assign(shaderMaterial(LAYOUT_SHADERS, values), { clipping: true });
      this.#materials.set(key, { material, side });
    }
    const { material } = this.#materials.get(key)!;
    const mesh = instanceMatrix
      ? Object.assign(new THREE.InstancedMesh(geometry, material, count), { instanceMatrix })
      : shaded(material, geometry);
    mesh.matrix.fromArray(matrixWorld.elements);
    this.scene.add(Object.assign(mesh, { matrixAutoUpdate: false }));
    this.#meshes.push({ mesh, page });
  }
}
