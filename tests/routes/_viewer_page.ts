// The viewer in one browser that all its tests share.
import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import type { BrowserContextOptions, Page } from "npm:playwright-core@1.64.1";
import { decodeImage, srgbToLinear } from "../../mod.ts";
import { type Chromium, withChromium } from "../_browser.ts";
import { findProgram } from "../_optional.ts";
import { folderTest, runTask } from "../cli/_run_task.ts";

const DESKTOP = { viewport: { width: 660, height: 300 } };

/** The canvas's pixels. */
export interface Picture {
  pixels: number[][];
  /** The RGB at shares of the width and the height. */
  at(x: number, y: number): number[];
}

/** An open viewer. */
export class ViewerPage {
  constructor(readonly page: Page, readonly errors: string[]) {}

  async drawn(): Promise<void> {
    await this.page.waitForSelector("body[data-state=drawn], body[data-state=failed]");
    assertEquals(
      await this.page.getAttribute("body", "data-state"),
      "drawn",
      await this.problems(),
    );
  }

  async picture(): Promise<Picture> {
    await this.drawn();
    const clip = (await this.page.locator("canvas").boundingBox())!;
    const { width, height, data } = await decodeImage(await this.page.screenshot({ clip }));
    const step = data.length / (width * height);
    const pixels = Array.from(
      { length: width * height },
      (_, i) => [...data.subarray(i * step, i * step + 3)],
    );
    return { pixels, at: (x, y) => pixels[Math.floor(y * height) * width + Math.floor(x * width)] };
  }

  /** Sets controls, in order. */
  async set(values: Record<string, string | number | boolean>): Promise<void> {
    for (const [id, value] of Object.entries(values)) {
      const control = this.page.locator(`#${id}`);
      if (typeof value === "boolean") await control.setChecked(value);
      else if (typeof value === "number") await control.fill(String(value));
      else await control.selectOption({ label: value });
    }
  }

  /** The eye's position, once the address has caught up. */
  async eye(): Promise<number[]> {
    await this.drawn();
    await this.page.waitForTimeout(500);
    const hash = await this.page.evaluate<string>("location.hash");
    return hash.match(/eye=([^&]+)/)![1].split(",").map(Number);
  }

  /** Puts the camera somewhere by the address. */
  async go(hash: string): Promise<void> {
    await this.eye();
    await this.page.evaluate(`new Promise((done) => {
      addEventListener("hashchange", () => done(), { once: true });
      location.hash = ${JSON.stringify(hash)};
    })`);
  }

  /** The text at the top of the page. */
  problems(): Promise<string> {
    return this.page.innerText("#problems");
  }

  /** Waits for a message at the top of the page, which must be on the screen. */
  async expectProblem(text: string | RegExp): Promise<void> {
    const box = await this.page.locator("#problems p", { hasText: text }).boundingBox();
    assert(box && box.y < 100 && box.height > 10, `"${text}" is not at the top`);
  }

  /** The numbers in a row of what the page says of a surface or a probe. */
  async reading(name: string): Promise<number[]> {
    const text = await this.page.innerText(`#message dt:text-is("${name}") + dd`);
    return text.split(", ").map(parseFloat);
  }
}

/** Asserts that a pixel shows some light. */
export function assertShows(pixel: number[], light: number[], tolerance = 0.05): void {
  light.forEach((value, i) =>
    assertAlmostEquals(
      srgbToLinear(pixel[i] / 255),
      value,
      value * tolerance + 0.003,
      `${pixel} for ${light}`,
    )
  );
}

/** What a test of the viewer is given. */
export interface ViewerTools {
  cwd: string;
  /** Runs a task there, which must succeed. */
  run(line: string): Promise<void>;
  open(url: string, device?: BrowserContextOptions): Promise<ViewerPage>;
}

const path = findProgram("chromium"), finished = Promise.withResolvers<void>();
let browser: Promise<Chromium> | undefined, closed: Promise<void> | undefined;

Deno.test.afterAll(() => (finished.resolve(), closed));

/** A test with the browser, and a temporary folder that holds some text files. */
export function viewerTest(
  name: string,
  files: Record<string, string>,
  test: (tools: ViewerTools) => Promise<void>,
): void {
  const register = (_: string, fn: () => Promise<void>) =>
    Deno.test({
      name: path ? name : `${name} (needs: apt-get install chromium)`,
      ...{ fn, ignore: !path, sanitizeOps: false, sanitizeResources: false },
    });
  folderTest(name, files, async (cwd: string) => {
    const chromium = await (browser ??= new Promise((resolve, reject) => {
      closed = withChromium(path!, (started) => (resolve(started), finished.promise)).catch(reject);
    }));
    const opened: ViewerPage[] = [];
    const open: ViewerTools["open"] = async (url, device = DESKTOP) => {
      const { page, errors } = await chromium.open("about:blank", device);
      page.setDefaultTimeout(120_000);
      opened.push(new ViewerPage(page, errors));
      await page.goto(url);
      await opened.at(-1)!.drawn();
      return opened.at(-1)!;
    };
    const run = async (line: string) => {
      const { code, stderr } = await runTask(cwd, line.split(" "));
      assertEquals(code, 0, stderr);
    };
    try {
      await test({ cwd, run, open });
      // A page goes on asking for a server that has stopped.
      const errors = opened.flatMap(({ errors }) => errors).filter((it) =>
        !/ERR_(CONNECTION|EMPTY)/.test(it)
      );
      assertEquals(errors, []);
    } finally {
      await Promise.all(opened.map(({ page }) => page.close()));
    }
  }, register as typeof Deno.test);
}
