import { join } from "node:path";

/** The checkout. */
export const ROOT = join(import.meta.dirname!, "../..");

/** The TypeScript files in a folder and below it, by their paths from the checkout. */
export function sourceFiles(folder: string): string[] {
  return [...Deno.readDirSync(join(ROOT, folder))].flatMap(({ name, isDirectory }) => {
    if (isDirectory) return sourceFiles(`${folder}/${name}`);
    return name.endsWith(".ts") ? [`${folder}/${name}`] : [];
  });
}
