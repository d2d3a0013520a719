import { assertEquals } from "@std/assert";

Deno.test("the example picks and culls", async () => {
  const example = new URL("../../examples/pick_and_cull.ts", import.meta.url).href;
  const { stdout } = await new Deno.Command(Deno.execPath(), { args: ["run", example] }).output();
  assertEquals(new TextDecoder().decode(stdout).trim().split("\n").slice(-4), [
    "In view: Floor, Crate2, Crate3, Crate4, Ball",
    "Picked Yard/Ball (sphere) at 4.00",
    "Picked Yard/Crates/Crate3 (box) at 7.50",
    "In view: Floor, Crate2, Crate3, Crate4",
  ]);
});
