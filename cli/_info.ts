import { isEmptyBox } from "../geometry/box.ts";
import type { Vec3 } from "../geometry/mesh.ts";
import { convertImage } from "../images/convert_image.ts";
import { decodeImage } from "../images/decode_image.ts";
import { replaceNonFinite } from "../images/replace_non_finite.ts";
import { formatSceneTree } from "../scene/format_scene_tree.ts";
import { InputError } from "../streams/input_error.ts";
import { readAll } from "../streams/read_all.ts";
import { type Command, UsageError } from "./_command.ts";
import { parseFlags } from "./_flags.ts";
import { LOAD_FLAGS, LOAD_HELP, loadOptions } from "./_load_flags.ts";
import { type ImageInput, openInput } from "./_open_input.ts";
import { messageOf, oneLine, print, printError, warn } from "./_terminal.ts";

const HELP = `Usage: cubelight info FILE... [OPTIONS]

Reports on scenes and images, by path or URL, and goes on after a bad one.

  --json            One line of JSON for each file
  --tree            Also the nodes of each scene
${LOAD_HELP}

Examples:
  deno task info room.glb sky.hdr
  deno task info scenes/*.wrl --json`;

type Report =
  | {
    kind: "scene";
    shapes: number;
    triangles: number;
    area: number;
    min: Vec3;
    max: Vec3;
    tree?: string;
  }
  | { kind: "image"; width: number; height: number; mean: Vec3 };

async function imageReport(
  { file, stream }: ImageInput,
  onWarning: (message: string) => void,
): Promise<Report> {
  // The mean is of the values as stored, as other tools report it.
  const options = { file, onWarning, linearize: false };
  const decoded = await decodeImage(await readAll(stream, { file }), options);
  const image = decoded.format === "rgb32f" ? decoded : convertImage(decoded, "rgb32f");
  const replaced = replaceNonFinite(image), { width, height, data } = image;
  if (replaced) onWarning(`${file}: ${replaced} pixels are NaN or infinite, and were replaced`);
  const mean: Vec3 = [0, 0, 0];
  for (let i = 0; i < data.length; i++) mean[i % 3] += data[i];
  return { kind: "image", width, height, mean: mean.map((sum) => sum * 3 / data.length) as Vec3 };
}

function describe(report: Report): string {
  const short = (values: number[]): string =>
    values.map((value) => +value.toPrecision(6)).join(", ");
  if (report.kind === "image") {
    return `image, ${report.width} × ${report.height}, mean ${short(report.mean)}`;
  }
  const { shapes, triangles, area, min, max, tree } = report;
  const lines = [
    `scene, ${shapes} shapes, ${triangles} triangles, area ${short([area])}`,
    `  from ${short(min)} to ${short(max)}`,
  ];
  return lines.concat(tree?.split("\n").map(oneLine) ?? []).join("\n");
}

export const command: Command = {
  help: HELP,
  async run(args) {
    const { flags, rest } = parseFlags(args, { json: true, tree: true, ...LOAD_FLAGS });
    if (!rest.length) throw new UsageError("info needs at least one FILE");
    let code = 0;
    for (const file of rest) {
      const warnings: string[] = [];
      const onWarning = flags.json ? (message: string) => void warnings.push(message) : warn;
      try {
        const input = await openInput(file, { stallSeconds: flags.timeout });
        let report: Report;
        if (input.kind === "image") report = await imageReport(input, onWarning);
        else {
          const scene = await input.load({ ...loadOptions(flags), onWarning, onNote: undefined });
          const { shapes, triangles, area, ...box } = scene.stats();
          const { min, max } = isEmptyBox(box)
            ? { min: [0, 0, 0] as Vec3, max: [0, 0, 0] as Vec3 }
            : box;
          const tree = flags.tree ? formatSceneTree(scene) : undefined;
          report = { kind: "scene", shapes, triangles, area, min, max, tree };
        }
        print(
          flags.json
            ? JSON.stringify({ file, ...report, warnings })
            : `${oneLine(file)}: ${describe(report)}`,
        );
      } catch (cause) {
        const error = cause instanceof InputError
          ? cause
          : new InputError(messageOf(cause), { file });
        if (flags.json) print(JSON.stringify({ file, error: error.message }));
        else printError(error);
        code = 1;
      }
    }
    return code;
  },
};
