// The parts of the browser's API that the page uses. A reference to TypeScript's own "dom" library
// would change the globals of every program that imports the command line.

/** A mouse, pen, touch, wheel or key event. */
export interface PageEvent
  extends
    Record<"pointerId" | "offsetX" | "offsetY" | "buttons" | "deltaY" | "deltaMode", number>,
    Record<"shiftKey" | "ctrlKey" | "metaKey" | "altKey" | "repeat", boolean>,
    Record<"code" | "key" | "pointerType", string> {
  target: PageElement;
  preventDefault(): void;
}

/** A WebGL 2 context. three.js does all the drawing. */
export interface Gl
  extends Record<"SYNC_GPU_COMMANDS_COMPLETE" | "TIMEOUT_EXPIRED" | "RENDERER", number> {
  getExtension(name: string): { UNMASKED_RENDERER_WEBGL: number; loseContext(): void } | null;
  getParameter(name: number): unknown;
  fenceSync(condition: number, flags: 0): object;
  clientWaitSync(sync: object, flags: 0, timeout: 0): number;
  deleteSync(sync: object): void;
  flush(): void;
}

interface Listening {
  addEventListener(type: string, listener: (event: PageEvent) => void, options?: object): void;
}

/** Any element, with the members of the inputs and the canvas. */
export interface PageElement
  extends
    Listening,
    Record<"id" | "type" | "textContent" | "value" | "max", string>,
    Record<"hidden" | "checked" | "disabled", boolean>,
    Record<"clientWidth" | "clientHeight", number> {
  dataset: Record<string, string>;
  style: { setProperty(name: string, value: string): void };
  replaceChildren(...children: PageElement[]): void;
  querySelector(selector: string): PageElement;
  setAttribute(name: string, value: string): void;
  setPointerCapture(pointerId: number): void;
  getContext(type: "webgl2", options?: object): Gl | null;
  getBoundingClientRect(): Record<"left" | "bottom" | "width" | "height", number>;
}

interface PageWindow extends Listening {
  document: {
    title: string;
    body: PageElement;
    getElementById(id: string): PageElement;
    createElement(tag: string): PageElement;
  };
  location: { hash: string };
  history: { replaceState(state: null, title: string, url: string): void };
  devicePixelRatio: number;
  requestAnimationFrame(callback: (time: number) => void): void;
  ResizeObserver: new (callback: () => void) => { observe(element: PageElement): void };
}

/** The page's `window`. */
export const page = globalThis as unknown as PageWindow;

/** The element with an id. */
export function element(id: string): PageElement {
  return page.document.getElementById(id);
}

/** A new element that holds text. All that comes from a file is set so, never as markup. */
export function textElement(tag: string, text: string): PageElement {
  return Object.assign(page.document.createElement(tag), { textContent: text });
}

/** Fills a description list. */
export function setRows(id: string, rows: [name: string, value: string][]): void {
  const cells = rows.flatMap((
    [name, value],
  ) => [textElement("dt", name), textElement("dd", value)]);
  element(id).replaceChildren(...cells);
}
