// Sizes up the tree that a graph of shared nodes unfolds to, before any of it is built.
import { getNodes } from "./_x3d_fields.ts";
import { inlinedDocument } from "./_x3d_link.ts";
import {
  checkDepth,
  describeNode,
  type TreeSize,
  type X3dDocument,
  type X3dNode,
} from "./_x3d_node.ts";

const LEAF: TreeSize = { nodes: 0, height: 0 };
const OPEN: TreeSize = { nodes: NaN, height: NaN };
const BRANCHES = ["children", "proxy", "skeleton", "skin"];

/** Refuses cycles and deep nesting, and counts the nodes of the unfolded tree. */
export function measure(document: X3dDocument): number {
  const extents = new Map<readonly X3dNode[], TreeSize>();

  // A list is measured once, however many nodes share it.
  function measureList(
    list: readonly X3dNode[],
    owner: X3dNode | undefined,
    depth: number,
  ): TreeSize {
    if (list.length === 0) return LEAF;
    const { context } = owner?.document ?? document;
    let extent = extents.get(list);
    if (extent === OPEN) {
      const file = inlinedDocument(owner!)?.context.file;
      throw context.refusal(
        file
          ? `a cycle of Inlines: ${file} includes itself`
          : `a cycle: ${describeNode(owner!)} contains itself`,
      );
    }
    checkDepth(context, depth + (extent?.height ?? 1));
    if (extent) return extent;
    extents.set(list, OPEN);
    extent = { nodes: list.length, height: 1 };
    for (const node of list) {
      if (node.prebuilt) {
        checkDepth(context, depth + node.prebuilt.height);
        extent.nodes += node.prebuilt.nodes - 1;
        extent.height = Math.max(extent.height, node.prebuilt.height);
        continue;
      }
      for (let i = 0; i <= BRANCHES.length; i++) {
        const below = i ? getNodes(node, BRANCHES[i - 1]) : inlinedDocument(node)?.roots;
        const { nodes, height } = below ? measureList(below, node, depth + 1) : LEAF;
        extent.nodes += nodes;
        extent.height = Math.max(extent.height, height + 1);
      }
    }
    extents.set(list, extent);
    return extent;
  }

  return measureList(document.roots, undefined, 0).nodes;
}
