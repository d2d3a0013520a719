// All that the page shows of a folder, as the files of the site's `data/`.
import { prefilterGgx } from "../lighting/prefilter_ggx.ts";
import { resizeCubeMap } from "../images/resize_cube_map.ts";
import type { ReflectionManifest } from "../lighting/reflection_manifest.ts";
import type { SourceRecord } from "./_source_record.ts";
import { addBakeFiles, readReflections } from "./_view_bake_files.ts";
import { changedInputs, type Inputs } from "./_view_changes.ts";
import { type BakedCube, halfCube, halfSky, readCube } from "./_view_cubes.ts";
import type { ViewFiles } from "./_view_files.ts";
import { type BakeFolder, readBakeFolder } from "./_view_folder.ts";
import { readSource, type ViewOptions } from "./_view_source.ts";
import { pack } from "./viewer/packing.ts";
import type { ViewCube, ViewData } from "./viewer/view_data.ts";

/** Files by name, each made when it is first wanted. */
export type SiteFiles = Map<string, () => Contents | Promise<Contents>>;

/** What a file of the site holds. */
export type Contents = Blob | Uint8Array | string;

/** The levels that are shown of a bake that has none of its own. */
const BLURS = [0, 0.25, 0.5, 0.75, 1];

function addCubes(
  site: SiteFiles,
  { cube, reflections, record }:
    & { cube?: BakedCube; reflections?: ReflectionManifest }
    & BakeFolder,
): ViewCube[] {
  const cubes = reflections?.cubes.map(({ file, position, box }, index): ViewCube => (
    {
      name: `Reflection ${index}`,
      file: `bake/${file}`,
      roughness: reflections.roughness,
      position,
      box,
    }
  )).filter(({ file }) => site.has(file)) ?? [];
  if (!cube) return cubes;
  const position = record?.position, { roughness } = cube;
  site.set("cube.bin", () => pack(halfCube(cube)));
  cubes.unshift({ name: "Cube map", file: "cube.bin", roughness, position });
  if (reflections || roughness.length > 1 || roughness[0]) return cubes;
  const blur = () => prefilterGgx(resizeCubeMap(cube, { size: 128 }), { roughness: BLURS });
  site.set("blurred.bin", async () => pack(halfCube(await blur())));
  return [...cubes, {
    name: "Blurred by the viewer",
    file: "blurred.bin",
    roughness: BLURS,
    position,
  }];
}

/** The figures of a bake. */
function factsOf({ set, lightmaps }: BakeFolder, cube?: BakedCube): ViewData["facts"] {
  const count = (number: number): string => number.toLocaleString("en");
  const [page] = lightmaps?.pages ?? [], invalid = set?.probes.filter(({ valid }) => !valid).length;
  const facts = {
    Lightmaps: page && `${lightmaps!.pages.length} of ${page.width} × ${page.height}`,
    Density: page && `${+lightmaps!.density.toPrecision(3)} texels a unit`,
    Probes: set && count(set.probes.length) + (set.grid ? ` (${set.grid.counts.join(" × ")})` : ""),
    Invalid: invalid && count(invalid),
    "Cube map": cube && `${cube.size} × ${cube.size}`,
  };
  return Object.entries(facts).filter((fact): fact is [string, string] => !!fact[1]);
}

async function reportChanges(files: ViewFiles, { record, lightmaps }: BakeFolder): Promise<void> {
  const manifests: (Inputs | undefined)[] = [
    record && { name: "bake.json", source: record, stamp: record.stamp },
    lightmaps?.source &&
    { name: "lightmaps.json", source: lightmaps.source as SourceRecord, stamp: lightmaps.stamp },
  ];
  const lists = await Promise.all(
    manifests.map((inputs) => inputs ? changedInputs(files, inputs) : []),
  );
  const [first, ...more] = new Set(lists.flat());
  if (!first) return;
  const what = more.length ? `${first} and ${more.length} more of its inputs have` : `${first} has`;
  const commands = ["bake", "lightmap"].filter((_, index) => lists[index].length).join(" and ");
  files.report(
    `${what} changed since the bake, so this light is out of date. Run ${commands} again.`,
  );
}

/** Reads a folder and what it names. What is wrong with a part is reported, and the rest is shown. */
export async function readView(
  files: ViewFiles,
  options: ViewOptions,
): Promise<{ view: ViewData; site: SiteFiles }> {
  const folder = await readBakeFolder(files), { set, record, lightmaps, isCubeStale } = folder;
  const { drawn, sky, traced } = await readSource(files, { folder, options });
  if (!record && !lightmaps && !options.scene && !isCubeStale) {
    files.report(
      "These probes do not say what they were baked from, as after --sh-only. To see their scene, name it with --scene.",
    );
  }
  await reportChanges(files, folder);
  const cube = isCubeStale
    ? undefined
    : await files.optional(["The cube map is not shown", "Bake again"], () =>
      readCube(files, folder));
  const reflections = record?.reflections === undefined
    ? undefined
    : await files.optional(["The reflections are not shown", "Bake again"], () =>
      readReflections(files, String(record.reflections)));
  if (record && !record.reflections) {
    files.onWarning("this bake has no reflections for engines; bake again to get them");
  }

  const site: SiteFiles = new Map();
  addBakeFiles(site, { files, folder, reflections });
  if (drawn) {
    site.set("scene.glb", () => drawn.glb).set("traced.bin", async () => pack(await traced()));
  }
  if (sky) site.set("sky.bin", () => pack(halfSky(sky)));
  const named = options.scene ?? lightmaps?.source?.input ?? record?.input ?? files.folder;
  const view: ViewData = {
    version: 1,
    title: named.replace(/^(https?:[^?]*)\?.*/is, "$1").match(/([^\\/]*)[\\/]*$/)![1],
    facts: factsOf(folder, cube),
    problems: files.problems,
    warnings: files.warnings,
    ...{ hasScene: !!drawn, hasProbes: !!set, hasSky: !!sky, lights: drawn?.lights ?? [] },
    isPanorama: record?.kind === "image",
    bakeFiles: [...site.keys()].flatMap((name) => name.match(/(?<=^bake\/).*/s) ?? []),
    direct: !!record?.direct,
    matte: !!(lightmaps?.settings?.matte ?? record?.matte),
    lightmaps: lightmaps && {
      applied: lightmaps.mode === "lightmap",
      direct: !lightmaps.indirect,
      density: lightmaps.density,
      pages: lightmaps.pages.map(({ width, height, compact }) => ({
        width,
        height,
        file: compact,
      })),
    },
    cubes: addCubes(site, { ...folder, cube, reflections }),
  };
  return { view, site };
}
