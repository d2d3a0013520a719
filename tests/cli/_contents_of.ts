import { createHash } from "node:crypto";
import { listing } from "./_run_task.ts";

/** The text of each JSON file in a folder, and the digest of each other file. */
export function contentsOf(folder: string): Record<string, string> {
  return Object.fromEntries(
    listing(folder).map((name: string) => {
      const bytes = Deno.readFileSync(`${folder}/${name}`);
      const digest = createHash("sha256").update(bytes).digest("hex");
      return [name, name.endsWith(".json") ? new TextDecoder().decode(bytes) : digest];
    }),
  );
}
