import { assertEquals, assertThrows } from "@std/assert";
import { parsePositions } from "../../cli/_read_positions.ts";
import { InputError } from "../../streams/input_error.ts";

function read(text: string): { positions: number[][]; warnings: string[] } {
  const warnings: string[] = [];
  return { positions: parsePositions(text, "f", (message) => warnings.push(message)), warnings };
}

const POSITIONS = [[1.5, 2, -3], [4, 5, 6]];

Deno.test("positions are read from real CSV", () => {
  for (
    const text of [
      'name,x,y,z\nLamp #1,1.5,2,-3\n"Hall, ""east""\nwing",4,5,6',
      "name,x,y,z\n#1,1.5,2,-3\n#2,4,5,6\n# the end",
      '#,x,y,z,note\n1,1.5,2,-3,12" pipe\n2,4,5,6,see #4',
      "id,note,x,y,z,floor\n1,,1.5,2,-3,\n,door,4,5,6,2\n,,,,,",
      "X (m),Z (m),Y (m)\n1.5,-3,2\n4,6,5",
      "Rot X;Pos Z [m];position.y;posX\n0;-3;2;1,5\n0;6;5;4",
      "sep=|\nSurvey of 2024, level 2\n\nx|y|z\n1.5|2|-3\nx|y|z\n4|5|6",
      'x,y,z\n"1,5","2,0","-3,0"\n4,5,6',
      "id\tnote\tx\ty\tz\n1\t\t1.5\t2\t-3\n2\ta, b\t4\t5\t6",
      "# z y x\n-3 2 1.5\n# 7 8 9\n6 5 4",
      "desk,1.5,2,-3\ndoor,4,5,6",
      'name x y z\n"front door" 1,5 2 -3\nhall 4 5 6',
      "1.5 2 -3 # first, by the door\n4,5,6 # second",
    ]
  ) assertEquals(read(text), { positions: POSITIONS, warnings: [] }, text);
  assertEquals(read('x,y,z\n"6,500,000.25","1,234",0.5').positions, [[6500000.25, 1234, 0.5]]);
  assertEquals(read("x;y;z\n6.500.000,25;1,234;1 000").positions, [[6500000.25, 1.234, 1000]]);
});

Deno.test("a row that is skipped, and columns that are guessed, get a warning", () => {
  for (
    const [text, warning] of [
      ["name,x,y,z\na,1.5,2,-3\nUpstairs,,,\nb,4,5,6", "f:3: a row without coordinates"],
      ["name,x,y,z\na,1.5,2,-3\n# old,7,8,9\nb,4,5,6", "f:3: a row that starts with #"],
      ["east,up,south\n1.5,2,-3\n4,5,6", "f:1: the heading does not name x, y and z"],
      ["name,x,y,z\na,1.5,2,-3\nb,4,5,6\nTotal,5.5,7,3", "f:4: a row that sums up"],
      ["x,y,z\nm,m,m\n1.5,2,-3\n4,5,6", "f:2: taken as units"],
    ]
  ) {
    const { positions, warnings } = read(text);
    assertEquals([positions, warnings.map((all) => all.slice(0, warning.length))], [POSITIONS, [
      warning,
    ]]);
  }
});

Deno.test("a table that could be misread is refused at its line", () => {
  for (
    const [text, message] of [
      ['name,x,y,z\n"two\nlines",1,2,3\nb,4,,6', "f:4: expected three numbers"],
      ["x,y,z\n1,5,2,3", "f:2: expected 3 cells"],
      ["id note x y z floor\n1 0.1 0.2 0.3 2", "f:2: expected 6 cells"],
      ["7,1.5,2,3", "f:1: expected three numbers, or a heading"],
      ["X,Z,Height\n1,2,3", "f:1: expected a heading that names all"],
      ["x,y,z,x\n1,2,3,4", "f:1: expected one column each"],
      ['x,y,z\n"1,234",2,3', 'f:2: expected numbers in which ","'],
      ["x,y,z\n1,2,3\n#N/A,2,3", "f:3: expected three numbers"],
    ]
  ) assertThrows(() => read(text), InputError, message);
});
