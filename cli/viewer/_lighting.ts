import { applyBakeToThree } from "../../engines/apply_bake_to_three.ts";
import type { AppliedBake } from "../../engines/apply_options.ts";
import type { LoadedBake } from "../../engines/load_bake.ts";
import { addLightViews } from "./_light_views.ts";
import { type Material, type Mesh, meshesOf, type Node, THREE } from "./_three.ts";

/** A bake on a model, applied by the call that a user's page makes. */
export class Lighting {
  readonly #originals: [Mesh, Material][];
  #applied?: AppliedBake;
  #parts = "";

  /** `frame` holds the model in the bake's coordinates. */
  constructor(private readonly frame: Node, private readonly bake?: LoadedBake) {
    this.#originals = meshesOf(frame).map((mesh) => [mesh, mesh.material]);
    addLightViews(frame);
  }

  /** Applies these parts of the bake, and no others. */
  async apply({ lightmaps, probes, reflections }: LoadedBake): Promise<void> {
    const parts = { lightmaps, probes, reflections }, { frame, bake } = this;
    if (!bake || this.#parts === JSON.stringify(parts)) return;
    this.undo();
    this.#applied = await applyBakeToThree(THREE, frame, { from: bake, frame, ...parts });
    this.#parts = JSON.stringify(parts);
  }

  /** Runs a function while the model has its own materials. */
  without(draw: () => void): void {
    const lit = this.#originals.map(([mesh]) => mesh.material);
    for (const [mesh, material] of this.#originals) mesh.material = material;
    draw();
    this.#originals.forEach(([mesh], index) => mesh.material = lit[index]);
  }

  undo(): void {
    this.#applied?.undo();
    this.#applied = undefined;
    this.#parts = "";
  }
}
