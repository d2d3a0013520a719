import { encodeGltf } from "../lightmaps/encode_gltf.ts";
import { originOf } from "../loaders/scene_origin.ts";
import { InputError } from "../streams/input_error.ts";
import { UsageError } from "./_command.ts";
import type { Flags } from "./_flags.ts";
import { guardInputs } from "./_guard_inputs.ts";
import { LOAD_FLAGS, loadOptions } from "./_load_flags.ts";
import { openInput } from "./_open_input.ts";
import { warn } from "./_terminal.ts";
import type { Files } from "./_write_files.ts";

/** Converts a scene of any format to `.glb` or `.gltf`. */
export async function convertScene(
  [file, output]: string[],
  flags: Flags<typeof LOAD_FLAGS>,
): Promise<Files> {
  const flag = Object.keys(flags).find((name) => !(name in LOAD_FLAGS));
  if (flag) throw new UsageError(`--${flag} is for images, and OUT is a scene`);
  const input = await openInput(file, { stallSeconds: flags.timeout });
  if (input.kind === "image") {
    await input.stream.cancel();
    throw new InputError("it is an image, and only a scene can become glTF", { file: input.file });
  }
  const scene = await input.load({
    ...loadOptions(flags),
    textureBudget: undefined,
    keepDocument: true,
  });
  guardInputs(originOf(scene)!.localFiles, [output]);
  if (scene.background) warn("glTF has no background, so the scene's is left out");
  const format = /\.glb$/i.test(output) ? "glb" : "gltf";
  return { [output]: await encodeGltf(scene, { format, onWarning: warn }) };
}
