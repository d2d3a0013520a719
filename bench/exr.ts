// Decodes a 4096×2048 OpenEXR panorama to floats, against three.js's EXRLoader. Needs oiiotool.
import { FloatType } from "npm:three@0.187.0";
import { EXRLoader } from "npm:three@0.187.0/examples/jsm/loaders/EXRLoader.js";
import { decodeImage } from "../images/mod.ts";
import { race, report } from "./_harness.ts";
import { writePanorama } from "./_panorama_fixture.ts";

const cwd = Deno.makeTempDirSync(), loader = new EXRLoader().setDataType(FloatType);
try {
  writePanorama(`${cwd}/sky.hdr`, 2048);
  for (const kind of ["piz half", "zip half", "piz float", "zip float", "dwab half"]) {
    const [method, type] = kind.split(" ");
    // Radiance keeps eight bits, and a photograph has more.
    const grain = "--pattern noise:type=gaussian:mean=1:stddev=0.003 4096x2048 3 --mul";
    const args = `sky.hdr ${grain} -d ${type} --compression ${method} -o sky.exr`.split(" ");
    new Deno.Command("oiiotool", { args, cwd }).outputSync();
    const file = Deno.readFileSync(`${cwd}/sky.exr`);
    const [ours, theirs] = await race(
      [() => decodeImage(file), () => loader.parse(file.buffer)],
      3,
    );
    report(`${method.toUpperCase()}, ${type}`, { ours, theirs, peer: "three.js EXRLoader" });
  }
} finally {
  Deno.removeSync(cwd, { recursive: true });
}
