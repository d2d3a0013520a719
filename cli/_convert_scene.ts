import { encodeGltf } from "../lightmaps/encode_gltf.ts";
import { originOf } from "../loaders/scene_origin.ts";
import { InputError } from "../streams/input_error.ts";
import { UsageError } from "./_command.ts";
import { guardInputs } from "./_guard_inputs.ts";
import { openInput } from "./_open_input.ts";
import { warn } from "./_terminal.ts";
import type { Files } from "./_write_files.ts";

/** Converts a scene of any format to `.glb` or `.gltf`. */
export async function convertScene([file, output]: string[], flags: object): Promise<Files> {
  const [flag] = Object.keys(flags);
  if (flag) throw new UsageError(`--${flag} is for images, and OUT is a scene`);
  const input = await openInput(file);
  if (input.kind === "image") {
    await input.stream.cancel();
    throw new InputError("it is an image, and only a scene can become glTF", { file: input.file });
  }
  const scene = await input.load({ keepDocument: true, onWarning: warn });
  guardInputs(originOf(scene)!.localFiles, [output]);
  if (scene.background) warn("glTF has no background, so the scene's is left out");
  const format = /\.glb$/i.test(output) ? "glb" : "gltf";
  return { [output]: await encodeGltf(scene, { format, onWarning: warn }) };
}
