// What Khronos's validator and glTF-Transform make of a file that we wrote.
import { NodeIO } from "npm:@gltf-transform/core@4.5.1";
import { ALL_EXTENSIONS } from "npm:@gltf-transform/extensions@4.5.1";
import validator from "npm:gltf-validator@2.0.0-dev.3.10";

/** The errors of a glTF file. */
export async function gltfErrors(bytes: Uint8Array): Promise<string[]> {
  const { issues } = await validator.validateBytes(bytes, { maxIssues: 0 });
  return issues.messages.filter(({ severity }: { severity: number }) => severity === 0)
    .map(({ code, pointer }: Record<string, string>) => `${code} ${pointer}`);
}

/** The JSON of a GLB file. */
export function jsonOf(glb: Uint8Array) {
  const length = new DataView(glb.buffer, glb.byteOffset).getUint32(12, true);
  return JSON.parse(new TextDecoder().decode(glb.subarray(20, 20 + length)));
}

export const io = new NodeIO().registerExtensions(ALL_EXTENSIONS);
