// Fetches the parts of a bake. One that is damaged is left out and told of, and the rest show.
import { loadBake, type LoadedBake } from "../../engines/load_bake.ts";
import { decodeCompactHdr } from "../../images/decode_compact_hdr.ts";
import { readProbeBinary } from "../../lighting/probe_binary.ts";
import type { ProbeSet } from "../../lighting/probe_set.ts";
import { fetchData, fetchImage } from "./_fetch_data.ts";
import { loadGltf, type Model } from "./_load_gltf.ts";
import type { Renderer } from "./_three.ts";
import { threeLight } from "./_three_light.ts";
import type { HalfImage, ViewData } from "./view_data.ts";

/** All that the page draws from. */
export interface Parts {
  view: ViewData;
  model?: Model;
  bake?: LoadedBake;
  set?: ProbeSet;
  sky?: HalfImage;
  pages: (HalfImage | undefined)[];
}

const PARTS = ["lightmaps", "probes", "reflections"] as const;

/** Loads the parts, and adds to the view's problems and warnings. */
export async function loadParts(view: ViewData, renderer: Renderer): Promise<Parts> {
  const optional = <T>(
    lack: string,
    load: Promise<T>,
    cure = "Bake again",
  ): Promise<T | undefined> =>
    load.catch(({ message }) => void view.problems.push(`${lack}: ${message}. ${cure}.`));
  const files = new Map<string, Promise<Uint8Array>>();
  const read = async (name: string): Promise<Uint8Array | undefined> => {
    if (!view.bakeFiles.includes(name)) return undefined;
    if (!files.has(name)) {
      files.set(
        name,
        fetchData(`bake/${name}`).then((it) => new Uint8Array(it)),
      );
    }
    return await files.get(name);
  };

  async function loadSoundParts(): Promise<LoadedBake> {
    const none = { lightmaps: false, probes: false, reflections: false, onWarning() {} };
    const sound = { ...none };
    for (const part of PARTS) {
      const alone = loadBake(read, { ...none, [part]: true });
      sound[part] = !!await optional(`The ${part} are not shown`, alone);
    }
    return await loadBake(read, sound);
  }

  async function loadModel(): Promise<Model> {
    const model = await loadGltf("scene.glb", renderer);
    for (const light of view.lights) model.root.add(threeLight(light));
    return model;
  }

  const loadSet = async () =>
    readProbeBinary(await read("probes.bin") ?? new Uint8Array(await fetchData("probes.bin")));
  // `loadBake` tells of a damaged page.
  const loadPage = async (file?: string) =>
    file ? decodeCompactHdr((await read(file))!) : undefined;
  const [model, bake, set, sky, ...pages] = await Promise.all([
    view.hasScene
      ? optional("three.js cannot open the scene", loadModel(), "Check it with a glTF validator")
      : undefined,
    view.bakeFiles.length
      ? optional("The bake is not shown", loadBake(read, { onWarning() {} }).catch(loadSoundParts))
      : undefined,
    view.hasProbes ? optional("The probes are not shown", loadSet()) : undefined,
    view.hasSky ? optional("The sky is not shown", fetchImage("sky.bin")) : undefined,
    ...view.lightmaps?.pages.map(({ file }) => loadPage(file).catch(() => undefined)) ?? [],
  ]);
  return { view, model, bake, set, sky, pages };
}
