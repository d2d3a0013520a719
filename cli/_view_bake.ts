import type { BakeFolder } from "./_view_folder.ts";
import { frameView } from "./_view_frame.ts";
import { suitableStops, viewCube, viewProbes, viewSky } from "./_view_light.ts";
import { viewScene } from "./_view_scene.ts";
import type { ViewData, ViewScene } from "./viewer/_view_data.ts";

/** The figures under the page's title. */
function factsOf(
  { set: { probes, grid }, cubeMap }: BakeFolder,
  scene?: ViewScene,
): ViewData["facts"] {
  const count = (number: number): string => number.toLocaleString("en");
  const facts = {
    Triangles: scene && count(scene.triangles),
    Probes: count(probes.length) + (grid ? ` (${grid.counts.join(" × ")})` : ""),
    Invalid: count(probes.filter(({ valid }) => !valid).length),
    "Cube map": cubeMap && `${cubeMap.size} × ${cubeMap.size}`,
  };
  return Object.entries(facts).filter((fact): fact is [string, string] => !!fact[1]);
}

/** Turns a bake into all that the page draws. */
export async function prepareView(bake: BakeFolder): Promise<ViewData> {
  const { title, set, record, cubeMap, sky, warnings, onWarning } = bake;
  const frame = frameView(bake);
  const scene = bake.scene && viewScene(bake.scene, { origin: frame.origin, onWarning });
  const probes = viewProbes(set, frame), cube = cubeMap && await viewCube(cubeMap);
  return {
    ...frame,
    ...probes,
    stops: suitableStops(probes.meanProbe, cube?.sharp),
    title,
    facts: factsOf(bake, scene),
    warnings,
    scene,
    direct: record?.direct ?? false,
    cube,
    sky: sky && viewSky(sky),
  };
}
