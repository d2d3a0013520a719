import type { TraceOptions } from "../lighting/bake_options.ts";
import { type CheckpointReader, checkpointsIn } from "../lighting/checkpoint.ts";
import { attempt, system } from "./_system.ts";
import { messageOf, progressBar, warn } from "./_terminal.ts";
import { writeFiles } from "./_write_files.ts";

function openToRead(path: string): CheckpointReader | undefined {
  const file = attempt(() => system.statSync(path).isFile ? system.openSync(path) : undefined);
  return file && {
    read(into) {
      let done = 0;
      while (done < into.length) {
        const count = attempt(() => file.readSync(into.subarray(done)));
        if (!count) break;
        done += count;
      }
      return done;
    },
    close: () => file.close(),
  };
}

/** The options that show a bake's progress and keep it in a file, as far as that can be written. */
export function tracking(title: string, path: string): TraceOptions {
  let warned = false;
  const write = (pieces: Uint8Array[]): void => {
    try {
      writeFiles({ [path]: () => pieces });
    } catch (error) {
      if (!warned) {
        warn(`${messageOf(error)}; the bake goes on, but may not resume if it is stopped`);
      }
      warned = true;
    }
  };
  const onCheckpoint = checkpointsIn({ write, open: () => openToRead(path) });
  return { onCheckpoint, onProgress: progressBar(title) };
}
