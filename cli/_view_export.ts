// `view --export`: the page and its data as plain files.
import { fieldsOf } from "../lighting/probe_problems.ts";
import { readOwnJson } from "./_output_folder.ts";
import { attempt, system } from "./_system.ts";
import type { Contents, SiteFiles } from "./_view_data.ts";
import {
  checkWritable,
  type Files,
  inFolder,
  prepareFolder,
  removeFile,
  toBytes,
  writeInto,
} from "./_write_files.ts";
import type { ViewData } from "./viewer/view_data.ts";

/** Lists the files of an export, so that the next replaces those and no others. */
const MANIFEST = "site.json";
const FOLDERS = ["code", "data", "data/bake"];

/** The files that an earlier export wrote. */
function listedIn(folder: string): string[] {
  const { cubelight, files } = readOwnJson(folder, MANIFEST);
  if (!fieldsOf(cubelight).version || !Array.isArray(files)) return [];
  return [
    MANIFEST,
    ...files.map(String).filter((name) => /^(code\/|data\/(bake\/)?)?\w[^\\/:]*$/.test(name)),
  ];
}

/** Throws unless files of these names can be written, and none is someone else's. */
export function checkExport(folder: string, names = ["index.html", MANIFEST]): void {
  const listed = new Set(listedIn(folder)),
    isThere = (name: string) => attempt(() => system.lstatSync(inFolder(folder, name)));
  checkWritable(folder, names.map((name) => inFolder(folder, name)));
  const foreign = names.find((name) => !listed.has(name) && isThere(name));
  if (foreign === undefined) return;
  throw new Error(
    `${
      inFolder(folder, foreign)
    }: Cubelight did not write this file; move it, or export to another folder`,
  );
}

/** Hosts compress text, and leave what they do not know as it is. */
async function bytesOf(name: string, contents: Contents): Promise<Uint8Array> {
  if (!/^data\/\w+\.bin$/.test(name) && !(contents instanceof Blob)) return toBytes(contents);
  const stream = new Blob([contents as Blob]).stream().pipeThrough(new CompressionStream("gzip"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** Writes a site, removes what is left of an earlier one, and gives its size in bytes. */
export async function exportSite(
  folder: string,
  { page, site, view }: { page: SiteFiles; site: SiteFiles; view: ViewData },
): Promise<number> {
  // Visitors are told what is amiss, but not where the author keeps files.
  const problems = view.problems.map((text) => text.replace(/\S*[\\/]/g, ""));
  const data = new Map(site).set(
    "view.json",
    () => JSON.stringify({ ...view, problems, warnings: [] }),
  );
  const makers = [...page, ...[...data].map(([name, make]) => [`data/${name}`, make] as const)];
  const names = makers.map(([name]) => name).sort(), earlier = listedIn(folder), files: Files = {};
  checkExport(folder, [...names, MANIFEST]);
  for (const [name, make] of makers) files[name] = await bytesOf(name, await make());
  files[MANIFEST] = `${JSON.stringify({ cubelight: { version: 1 }, files: names }, null, 2)}\n`;
  for (const below of FOLDERS) prepareFolder(inFolder(folder, below));
  writeInto(folder, files);
  for (const name of earlier) if (!Object.hasOwn(files, name)) removeFile(inFolder(folder, name));
  return Object.values(files).reduce((sum, { length }) => sum + length, 0);
}
