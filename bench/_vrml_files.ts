// VRML97 files of any size, in the three forms that exporters write.

/** A wavy patch of `side` × `side` vertices as a Shape. */
function patch(side: number, seed: number, { normals = false, corners = 3 } = {}): string {
  const points = [], vectors = [], faces = [];
  for (let row = 0; row < side; row++) {
    for (let column = 0; column < side; column++) {
      const phase = seed + 0.37 * column + 0.23 * row, at = row * side + column;
      points.push([column / 7, Math.sin(phase) / 9, row / 7].map((x) => x.toFixed(6)).join(" "));
      vectors.push([Math.sin(phase), Math.cos(phase), 0].map((x) => x.toFixed(6)).join(" "));
      if (row === 0 || column === 0) continue;
      const [a, b, c] = [at - side, at - side - 1, at - 1];
      faces.push(
        corners === 4 ? `${at},${a},${b},${c},-1` : `${at},${a},${b},-1,${at},${b},${c},-1`,
      );
    }
  }
  return `Transform { translation ${seed % 100} 0 ${Math.floor(seed / 100)} children [ Shape {
  appearance Appearance { material Material { diffuseColor 0.8 ${seed % 10 / 10} 0.2 } }
  geometry IndexedFaceSet {
    creaseAngle 0.5
    coord Coordinate { point [\n${points.join(",\n")} ] }
    ${normals ? `normal Normal { vector [\n${vectors.join(",\n")} ] }` : ""}
    coordIndex [\n${faces.join(",\n")} ]
} } ] }\n`;
}

/** Patches of one size, enough to fill about `bytes`. */
function repeat(bytes: number, make: (seed: number) => string): string {
  return Array.from({ length: Math.round(bytes / make(0).length) }, (_, i) => make(i)).join("");
}

const FORMS: Record<string, (bytes: number) => string> = {
  "parts with normals": (bytes) => repeat(bytes, (seed) => patch(20, seed, { normals: true })),
  "one mesh": (bytes) => patch(Math.round(Math.sqrt(bytes / 77)), 0),
  "tiny shapes": (bytes) => repeat(bytes, (seed) => patch(4, seed, { corners: 4 })),
};

/** The names of the forms. */
export const FORM_NAMES: string[] = Object.keys(FORMS);

/** The text of a file of about `bytes`. */
export function vrmlFile(form: string, bytes: number): string {
  return `#VRML V2.0 utf8\n${FORMS[form](bytes)}`;
}
