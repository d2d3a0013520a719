import { browserTest, type Chromium } from "../_browser.ts";
import { folderTest } from "./_run_task.ts";

/** A test with a browser, and a temporary folder that holds the given text files. */
export function browserFolderTest(
  name: string,
  files: Record<string, string>,
  run: (chromium: Chromium, folder: string) => Promise<void>,
): void {
  browserTest(name, (chromium) =>
    new Promise((done) => {
      const runNow = (_: string, body: () => Promise<void>) => done(body());
      folderTest(
        name,
        files,
        (folder: string) => run(chromium, folder),
        runNow as typeof Deno.test,
      );
    }));
}
