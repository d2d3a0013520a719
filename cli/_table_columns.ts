// Which columns of a table hold x, y and z.
import { cellNumber } from "./_table_numbers.ts";

const POSITION = "p|pos|position|loc|location|coord|coordinate|point|probe|world|cent(er|re)";
const OF_POSITION = new RegExp(`^(${POSITION})$`), JOINED = new RegExp(`^(${POSITION})(?=[xyz]$)`);

/** How surely a heading names an axis: 3 by itself, 2 as part of a position, 1 as part of anything. */
function sureness(heading: string, axis: string): number {
  const words = heading.replace(/\(.*?\)|\[.*?\]/g, " ").replace(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase().split(/[^\p{L}\d]+/u).flatMap((word) => word.replace(JOINED, "$1 ").split(" "))
    .filter((word) => word && !/^(in|[mck]?m|ft|met(er|re)s?)$/.test(word));
  if (words.filter((word) => /^[xyz]$/.test(word)).join() !== axis || words.length > 3) return 0;
  return words.length === 1 ? 3 : words.some((word) => OF_POSITION.test(word)) ? 2 : 1;
}

/** For x, y and z, the columns that a row names most surely. */
export function namedColumns(cells: string[]): number[][] {
  return ["x", "y", "z"].map((axis) => {
    const scores = cells.map((cell) => cell.length > 80 ? 0 : sureness(cell, axis));
    const best = scores.reduce((a, b) => Math.max(a, b), 1);
    return scores.flatMap((score, column) => score === best ? [column] : []);
  });
}

/** The columns of a row that hold numbers. */
export function numberColumns(cells: string[]): number[] {
  return cells.flatMap((cell, column) => cellNumber(cell) ? [column] : []);
}
