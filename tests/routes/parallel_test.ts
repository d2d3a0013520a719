// The manual's lines for GNU parallel, as they stand there.
import { assertEquals } from "@std/assert";
import { programTest } from "../_optional.ts";
import { contentsOf } from "../cli/_contents_of.ts";
import { RED_ROOM } from "../cli/_red_room.ts";
import { outside, ROOT } from "./_outside.ts";

programTest(
  "shards under GNU parallel merge into the bytes of one run",
  { program: "parallel", debianPackage: "parallel" },
  () =>
    outside(async ({ folder, run, write }) => {
      const manual = Deno.readTextFileSync(`${ROOT}/docs/pipelines.md`);
      const [, lines] = manual.match(/### GNU parallel\s+```sh\n(.*?)```/s)!;
      const quick = "--spacing 1.5 --size 8 --directions 512 --backend cpu";
      const small = "--size 64 --samples 8 --backend cpu";
      write("house.glb", RED_ROOM);
      write(
        "cubelight",
        `#!/bin/sh\nexec "${Deno.execPath()}" run -qA "${ROOT}/cli/mod.ts" "$@"\n`,
      );
      Deno.chmodSync(`${folder}/cubelight`, 0o755);
      const script = `export PATH="$PWD:$PATH" HOME="$PWD" XDG_CACHE_HOME="$PWD"
        ${lines.replace(/--grid \S+/, quick).replace(/--size 2048/, small)}
        cubelight bake house.glb ${quick} --out whole
        cubelight lightmap house.glb ${small} --out whole`;
      await run(["sh", "-ec", script]);
      assertEquals(contentsOf(`${folder}/baked`), contentsOf(`${folder}/whole`));
    }),
);
