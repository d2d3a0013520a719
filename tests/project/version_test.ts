import { assertEquals } from "@std/assert";
import { VERSION } from "../../cli/_terminal.ts";
import manifest from "../../deno.json" with { type: "json" };

Deno.test("the command line has the version of the package", () => {
  assertEquals(VERSION, manifest.version);
});
