/**
 * An OBJ file of about so many bytes, as Blender writes one: several objects, each a bumpy sheet
 * with texture vertices and normals, half of them in quads and half in triangles.
 */
export function objFixture(size: number): string {
  const objects = 8, side = Math.round(Math.sqrt(size / objects / (size > 1e7 ? 174 : 158)));
  const lines = [];
  for (let object = 0; object < objects; object++) {
    lines.push(`o Sheet${object}`);
    const points = Array.from(
      { length: side * side },
      (_, i) => [i % side / side, Math.floor(i / side) / side],
    );
    const add = (keyword: string, digits: number, values: number[]) =>
      lines.push(`${keyword} ${values.map((value) => value.toFixed(digits)).join(" ")}`);
    for (const [u, v] of points) {
      add("v", 6, [20 * u - 10, object + Math.sin(9 * u) * Math.cos(7 * v), 20 * v - 10]);
    }
    for (const uv of points) add("vt", 6, uv);
    for (const [u] of points) add("vn", 4, [Math.sin(9 * u), Math.cos(9 * u), 0]);
    const face = (...corners: number[]) =>
      lines.push(`f ${corners.map((i) => `${i}/${i}/${i}`).join(" ")}`);
    for (let cell = 0; cell < side * (side - 1); cell++) {
      if (cell % side === side - 1) continue;
      const a = object * side * side + cell + 1, b = a + side, c = b + 1, d = a + 1;
      if (object % 2) face(a, b, c, d);
      else for (const half of [[a, b, c], [a, c, d]]) face(...half);
    }
  }
  return `${lines.join("\n")}\n`;
}
