// A scene, as the page draws it: instances of one mesh and material become one batch.
import { isEmptyBox } from "../geometry/box.ts";
import { matrixDeterminant } from "../geometry/matrix.ts";
import type { Vec3 } from "../geometry/mesh.ts";
import { convertImage } from "../images/convert_image.ts";
import type { Image } from "../images/image.ts";
import { isFloatImage } from "../images/image_format.ts";
import { resizeImage } from "../images/resize_image.ts";
import type { Light } from "../scene/light.ts";
import type { Material, Texture } from "../scene/material.ts";
import { matteLook } from "../scene/matte_look.ts";
import type { Scene } from "../scene/scene.ts";
import type { Shape } from "../scene/shape.ts";
import { relativeTo } from "./_view_frame.ts";
import { MOST_LIGHTS } from "./viewer/_scene_shaders.ts";
import type * as View from "./viewer/_view_data.ts";

/** Every WebGL 2 takes textures of this size. */
const LARGEST_TEXTURE = 2048;
const KINDS = ["point", "spot", "directional"];

/** A list that makes an item for each new key. `add` gives the item's number. */
function catalogue<T>(): { items: T[]; add(key: unknown, make: () => T): number } {
  const items: T[] = [], numbers = new Map<unknown, number>();
  const add = (key: unknown, make: () => T): number => {
    if (!numbers.has(key)) numbers.set(key, items.push(make()) - 1);
    return numbers.get(key)!;
  };
  return { items, add };
}

function meshOf(shape: Shape): View.ViewMesh {
  const { geometry } = shape;
  if (geometry.type === "lines" || geometry.type === "points") {
    const { type, positions, indices, colors } = geometry;
    return { mode: type === "lines" ? "LINES" : "POINTS", positions, indices, colors };
  }
  const { positions, indices, normals, colors, uvs, uvs1 } = shape.mesh();
  return { mode: "TRIANGLES", positions, indices, normals, colors, uvs, uvs1 };
}

function pixelsOf(image: Image): Image {
  const [width, height] = [image.width, image.height].map((n) => Math.min(n, LARGEST_TEXTURE));
  const fits = width === image.width && height === image.height;
  const fitted = fits ? image : resizeImage(image, { width, height });
  return convertImage(fitted, isFloatImage(image) ? "rgba32f" : "rgba8");
}

/** The two rows that turn a mesh's texture coordinates into a texture's. */
function uvRows({ transform, uvSet = 0 }: Partial<Texture> = {}): number[] {
  const [a, b, c, d, e, f] = transform ?? [1, 0, 0, 1, 0, 0];
  return [a, c, e, uvSet, b, d, f, uvSet];
}

function materialOf(
  material: Material,
  addTexture: (texture?: Texture) => number | undefined,
): View.ViewMaterial {
  const { baseColor = [1, 1, 1], emissive = [0, 0, 0], alpha = 1, alphaCutoff = 0.5 } = material;
  return {
    uniforms: {
      baseColor: [...baseColor, alpha],
      emissive,
      cutoff: material.alphaMode === "mask" ? alphaCutoff : 0,
      isUnlit: Number(material.unlit ?? false),
      uvRows: [...uvRows(material.baseTexture), ...uvRows(material.emissiveTexture)],
    },
    baseTexture: addTexture(material.baseTexture),
    emissiveTexture: addTexture(material.emissiveTexture),
    doubleSided: material.doubleSided ?? false,
  };
}

/** The batches of some shapes, and all that they refer to. */
function batchShapes(
  shapes: Shape[],
  origin: Vec3,
): Pick<View.ViewScene, "meshes" | "textures" | "materials" | "batches"> {
  const meshes = catalogue<View.ViewMesh>(), materials = catalogue<View.ViewMaterial>();
  const images = catalogue<Image>(), textures = catalogue<View.ViewTexture>();
  const batches = catalogue<Omit<View.ViewBatch, "matrices">>(), matrices: number[][] = [];
  const addTexture = (texture?: Texture): number | undefined => {
    if (!texture?.image.data.length) return undefined;
    const image = images.add(texture.image, () => pixelsOf(texture.image));
    const wraps = [texture.wrapU ?? "repeat", texture.wrapV ?? "repeat"];
    const nearest = texture.filter === "nearest";
    const make = () => ({ ...images.items[image], wraps, nearest });
    return textures.add(`${image} ${wraps} ${nearest}`, make);
  };
  for (const shape of shapes) {
    const matrix = [...shape.worldMatrix], hasTriangles = shape.triangleCount() > 0;
    const { material, blending } = matteLook(shape);
    const batch = {
      mesh: meshes.add(hasTriangles ? shape.mesh() : shape.geometry, () => meshOf(shape)),
      material: materials.add(shape.material, () => materialOf(material, addTexture)),
      mirrored: matrixDeterminant(matrix) < 0,
      blended: blending,
      castsShadow: shape.shadowCaster && hasTriangles,
    };
    origin.forEach((value, axis) => matrix[12 + axis] -= value);
    (matrices[batches.add(Object.values(batch).join(), () => batch)] ??= []).push(...matrix);
  }
  return {
    meshes: meshes.items,
    textures: textures.items,
    materials: materials.items,
    batches: batches.items.map((batch, i) => ({
      ...batch,
      matrices: new Float32Array(matrices[i]),
    })),
  };
}

/** The strongest lights, as the rows of the shaders' `Light`. */
function lightsOf(lights: Light[], origin: Vec3): View.ViewLight[] {
  const power = ({ color, intensity }: Light): number => Math.max(...color) * intensity;
  const isSun = ({ type }: Light): number => Number(type === "directional");
  let firstLayer = 0;
  return lights.toSorted((a, b) => isSun(b) - isSun(a) || power(b) - power(a))
    .slice(0, MOST_LIGHTS).map((light) => {
      const layers = isSun(light) ? 3 : 6;
      const rows = [
        [...relativeTo(origin, light.worldPosition), Math.min(light.range, 1e30)],
        [...light.worldDirection, KINDS.indexOf(light.type)],
        [...light.color.map((value) => Math.max(value * light.intensity, 0)), light.dropOffRate],
        [...light.attenuation, Number(light.falloff === "vrml")],
        [light.innerConeAngle, light.outerConeAngle, firstLayer, 0],
      ];
      firstLayer += layers;
      return { rows: rows.flat(), layers };
    });
}

/** The active, visible part of a scene. */
export function viewScene(
  scene: Scene,
  { origin, onWarning }: { origin: Vec3; onWarning(message: string): void },
): View.ViewScene {
  const shapes = scene.shapes({ active: true, visible: true }), bounds = scene.bounds();
  const lights = scene.lights();
  if (lights.length > MOST_LIGHTS) {
    onWarning(`direct light is drawn for the ${MOST_LIGHTS} strongest of ${lights.length} lights`);
  }
  const corner = origin.map((at, axis) => Math.max(at - bounds.min[axis], bounds.max[axis] - at));
  return {
    ...batchShapes(shapes, origin),
    triangles: shapes.reduce((sum, shape) => sum + shape.triangleCount(), 0),
    lights: lightsOf(lights, origin),
    places: scene.viewpoints().map(({ name, worldPosition, worldDirection }, index) => ({
      name: name || `Viewpoint ${index + 1}`,
      position: relativeTo(origin, worldPosition),
      direction: worldDirection,
    })),
    reach: isEmptyBox(bounds) ? 1 : Math.hypot(...corner),
  };
}
