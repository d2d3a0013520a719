import { linearizeColors } from "./_face_lists.ts";
import { Remainders } from "./_far_points.ts";
import { NumberList } from "./_number_list.ts";
import type { PlyElement, PlyProperty, PlyType } from "./_ply_header.ts";
import type { PlyValues } from "./_ply_values.ts";

/** The names that exporters give each component of an attribute. */
const COMPONENTS = {
  positions: [/^x$/i, /^y$/i, /^z$/i],
  normals: [/^(nx|normal_x)$/, /^(ny|normal_y)$/, /^(nz|normal_z)$/],
  uvs: [/^(texture_)?[su]$/, /^(texture_)?[tv]$/],
  colors: [
    /^(diffuse_)?r(ed)?$/,
    /^(diffuse_)?g(reen)?$/,
    /^(diffuse_)?b(lue)?$/,
    /^(diffuse_)?a(lpha)?$/,
  ],
  textureNumbers: [/^(texnumber|texture_(number|index))$/],
};

/** What the items of an element hold. */
export interface PlyTable {
  positions?: Float32Array;
  /** What rounding took from the positions, if they are far out. */
  remainders?: Float32Array;
  normals?: Float32Array;
  uvs?: Float32Array;
  /** Linear RGBA. */
  colors?: Float32Array;
  /** Which of the header's textures each item shows. */
  textureNumbers?: Float32Array;
  /** Each item's vertices, ended by −1. */
  corners?: NumberList<Int32Array>;
  /** Two floats for each element of `corners`. */
  cornerUvs?: NumberList<Float32Array>;
}

/** Reads one property of the item with this number. */
type Step = (item: number) => void;

/** The step for a list, which keeps it if it holds vertices or their texture coordinates. */
function listStep(
  { name, type, lengthType }: PlyProperty,
  values: PlyValues,
  table: PlyTable,
  element: PlyElement,
): Step {
  const isStrip = element.name === "tristrips";
  // Exporters declare a list for vertices and then write none.
  const optional = element.name === "vertex" && element.properties[0].name !== name;
  const read = values.reader(type), readLength = values.reader(lengthType!);
  const length = () => {
    const count = optional && values.endsEarly() ? 0 : readLength();
    if (!Number.isInteger(count) || count < 0) {
      throw values.error(`a list cannot have ${count} values`);
    }
    return count;
  };
  if (/^vertex_ind(ex|ices)$/.test(name) && !table.corners) {
    const corners = table.corners = new NumberList(Int32Array);
    return () => {
      for (let left = length(); left > 0; left--) {
        const index = read();
        corners.push(
          (index >= 0 && index < 2 ** 31) || (isStrip && index === -1) ? index : 2 ** 31 - 1,
        );
      }
      corners.push(-1);
    };
  }
  const uvs = name === "texcoord" ? table.cornerUvs = new NumberList(Float32Array) : undefined;
  return () => {
    for (let left = length(); left > 0; left--) {
      const value = read();
      uvs?.push(value);
    }
  };
}

/** Makes colours linear. The types of red and of alpha, which may differ, say what stands for 1. */
function finishColors(colors: Float32Array, [red, , , alpha = red]: PlyType[]): void {
  const whiteOf = (type: PlyType, isAlpha: boolean) => {
    if (!type.startsWith("float")) return type === "uint16" ? 65535 : 255;
    const inBytes = (value: number, at: number) =>
      value >= 2 && value < Infinity && (at % 4 === 3) === isAlpha;
    return colors.some(inBytes) ? 255 : 1;
  };
  const white = whiteOf(red, false), scale = white / whiteOf(alpha, true);
  if (scale !== 1) { for (let at = 3; at < colors.length; at += 4) colors[at] *= scale; }
  linearizeColors(colors, white);
}

/** Reads all the items of an element. */
export function readElement(element: PlyElement, values: PlyValues): PlyTable {
  const { count, properties } = element, table: PlyTable = {};
  if (properties.length === 0) return table;
  if (!values.hasRoomFor(element)) {
    throw values.error(
      `the header counts ${count} of "${element.name}", more than the file could hold`,
    );
  }
  const steps = properties.map((property): Step =>
    property.lengthType ? listStep(property, values, table, element) : values.reader(property.type)
  );
  const columnsOf = (names: RegExp[]) =>
    names.map((pattern) =>
      properties.findIndex(({ name, lengthType }) => !lengthType && pattern.test(name))
    );
  const remainders = [0, 1, 2].map(() => new Remainders());
  for (const attribute of ["positions", "normals", "uvs", "colors", "textureNumbers"] as const) {
    const columns = columnsOf(COMPONENTS[attribute]), size = columns.length;
    if (columns.slice(0, attribute === "positions" ? 2 : 3).includes(-1)) continue;
    const data = table[attribute] = new Float32Array(size * count);
    if (attribute === "colors") data.fill(NaN);
    columns.forEach((column, k) => {
      if (column < 0) return;
      const read = values.reader(properties[column].type);
      const store: Step = (item) => data[size * item + k] = read();
      // The columns may come in any order, so each has its own remainders.
      const keep: Step = (item) => data[3 * item + k] = remainders[k].keep(item, read());
      steps[column] = attribute === "positions" ? keep : store;
    });
  }
  for (let item = 0; item < count; item++) {
    for (let i = 0; i < steps.length; i++) steps[i](item);
    values.endItem();
    if (table.cornerUvs && table.corners) {
      table.cornerUvs.pad(2 * table.corners.length, 0);
      table.cornerUvs.length = 2 * table.corners.length;
    }
  }
  const [x, y, z] = remainders.map((column) => column.take(count));
  if (x || y || z) {
    const columns = [x, y, z];
    table.remainders = table.positions!.map((_, at) => columns[at % 3]?.[at / 3 | 0] ?? 0);
  }
  if (table.colors) {
    finishColors(table.colors, columnsOf(COMPONENTS.colors).map((at) => properties[at]?.type));
  }
  return table;
}
