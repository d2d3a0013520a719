import { assertEquals } from "@std/assert";
import { relative, resolve } from "node:path";
import { realPath, relativePath, resolvePath } from "../../cli/_paths.ts";

Deno.test("paths are resolved and related as by node:path", () => {
  if (Deno.build.os === "windows") return;
  const paths = ["/", "/a", "/a/b/", "/a/bc", "/a/b/../../../c/./d", "/a b//c\\d"];
  for (const from of paths) {
    for (const to of paths) assertEquals(relativePath(from, to), relative(from, to));
    for (const to of [...paths, "..", "x/../y", "."]) {
      assertEquals(resolvePath(from, to), resolve(from, to));
    }
  }
  assertEquals(realPath("not/there/../yet/"), `${Deno.realPathSync(".")}/not/yet`);
});
