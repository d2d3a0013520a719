import type { SceneNode } from "../scene/scene_node.ts";
import { describeStandIn } from "../streams/describe_stand_in.ts";
import { toUtf8 } from "../unicode/to_utf8.ts";
import type { LoadContext, SceneReader } from "./_context.ts";
import { copyTree } from "./_copy_tree.ts";
import type { Load } from "./_load.ts";
import { isRecoverable, type SourceFile } from "./_named_files.ts";
import { detectSceneFormat, type SceneFormat } from "./detect_scene_format.ts";

/** Hands a reader its text as UTF-8. */
function ofText(read: SceneReader): SceneReader {
  return (bytes, context) => read(toUtf8(bytes), context);
}

/** The reader of a format, which is imported only now. */
async function importReader(format: SceneFormat): Promise<SceneReader> {
  switch (format) {
    case "gltf":
      return (await import("./_gltf.ts")).readGltf;
    case "obj":
      return ofText((await import("./_obj.ts")).readObj);
    case "ply":
      return (await import("./_ply.ts")).readPly;
    case "stl":
      return (await import("./_stl.ts")).readStl;
    case "vrml":
      return ofText((await import("./_vrml.ts")).readVrml);
    case "x3dXml":
      return ofText((await import("./_x3d_xml.ts")).readX3dXml);
  }
}

/** Reads a scene in whatever format it has. */
export async function readScene(
  source: SourceFile,
  context: LoadContext,
  load: Load,
): Promise<SceneNode> {
  const { bytes, file } = source;
  if (bytes.length === 0) throw context.error("the file is empty");
  const standIn = describeStandIn(bytes);
  if (standIn) throw context.error(standIn);
  const format = detectSceneFormat(bytes, { file });
  if (!format) throw context.error("not a glTF, VRML, X3D, OBJ, PLY or STL scene");
  load.ancestors.push(source);
  try {
    return await (await importReader(format))(bytes, context);
  } finally {
    load.ancestors.pop();
  }
}

/** Counts the nodes of a tree, and refuses one that files within files have made too deep. */
function countNodes(root: SceneNode, context: LoadContext): number {
  let count = 0;
  for (let level = [root], depth = 0; level.length > 0; depth++) {
    // Readers put a few levels of their own round those of the file.
    if (depth > 2 * context.maxDepth + 8) {
      throw context.refusal(`nodes are nested more than ${context.maxDepth} deep (maxDepth)`);
    }
    count += level.length;
    level = level.flatMap((node) => node.children);
  }
  return count;
}

/** Gives a tree of a scene that another names: the file is read once, and copied after that. */
export async function readNestedScene(
  source: SourceFile,
  context: LoadContext,
  load: Load,
): Promise<SceneNode> {
  const { ancestors, nestedScenes, budget } = load;
  const earlier = nestedScenes.get(source);
  if (earlier instanceof Error) throw earlier;
  if (earlier) {
    context.spendNodes(countNodes(earlier, context));
    return copyTree(earlier);
  }
  if (ancestors.includes(source)) {
    const cycle = [...ancestors.slice(ancestors.indexOf(source)), source].map(({ file }) => file);
    throw context.refusal(`a cycle of inlined scenes: ${cycle.join(" → ")}`);
  }
  if (ancestors.length > budget.maxFileDepth) {
    throw context.refusal(`scenes are nested more than ${budget.maxFileDepth} deep (maxFileDepth)`);
  }
  try {
    const tree = await readScene(source, context, load);
    countNodes(tree, context);
    nestedScenes.set(source, tree);
    return tree;
  } catch (error) {
    if (isRecoverable(error)) nestedScenes.set(source, error);
    throw error;
  }
}
