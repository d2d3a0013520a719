import { assertEquals } from "@std/assert";
import { browserTest } from "../_browser.ts";
import { CHECKS } from "./_all_capture_checks.ts";

browserTest("every check of captures also passes in Chromium", async (chromium) => {
  const { call, errors } = await chromium.load(new URL("_all_capture_checks.ts", import.meta.url));
  for (const name of Object.keys(CHECKS)) {
    await call("runCheck", name).catch((error) => errors.push(`${name}: ${error.message}`));
  }
  assertEquals(errors, []);
  assertEquals(await call("previewOnCanvas"), [255, 188, 0, 0, 0, 0]);
});
