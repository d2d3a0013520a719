import type { TraceOptions } from "../lighting/bake_options.ts";
import { attempt, system } from "./_system.ts";
import { messageOf, progressBar, warn } from "./_terminal.ts";
import { writeFiles } from "./_write_files.ts";

/** The options that show a bake's progress and keep it in a file, as far as that can be written. */
export function tracking(title: string, path: string): TraceOptions {
  let warned = false;
  const onCheckpoint = (bytes: Uint8Array): void => {
    try {
      writeFiles({ [path]: bytes });
    } catch (error) {
      if (!warned) {
        warn(`${messageOf(error)}; the bake goes on, but may not resume if it is stopped`);
      }
      warned = true;
    }
  };
  const resume = attempt(() => system.readFileSync(path));
  return { resume, onCheckpoint, onProgress: progressBar(title) };
}
