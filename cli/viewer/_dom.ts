// The parts of the browser's API that the page uses. A reference to TypeScript's own "dom" library
// would change the globals of every program that imports the command line.

/** A mouse, pen, touch, wheel or key event. */
export interface PageEvent extends Event {
  pointerId: number;
  offsetX: number;
  offsetY: number;
  buttons: number;
  shiftKey: boolean;
  ctrlKey: boolean;
  metaKey: boolean;
  deltaY: number;
  deltaMode: number;
  code: string;
}

/** Any element, with the members of the inputs and the canvas. */
export interface PageElement {
  textContent: string;
  hidden: boolean;
  value: string;
  selectedIndex: number;
  checked: boolean;
  disabled: boolean;
  width: number;
  height: number;
  dataset: Record<string, string>;
  append(...children: PageElement[]): void;
  addEventListener(type: string, listener: (event: PageEvent) => void, options?: object): void;
  setPointerCapture(pointerId: number): void;
  getBoundingClientRect(): Record<"left" | "bottom" | "width" | "height", number>;
  getContext(type: "webgl2", options: object): Gl | null;
}

/** The page's `window`. */
export interface PageWindow {
  document: {
    title: string;
    body: PageElement;
    getElementById(id: string): PageElement;
    createElement(tag: string): PageElement;
  };
  devicePixelRatio: number;
  requestAnimationFrame(callback: () => void): void;
  addEventListener(type: string, listener: () => void): void;
}

/** A buffer, texture, shader or other object of WebGL. */
export type Handle = { readonly brand: "WebGL" };

type Creators = `create${"Buffer" | "Framebuffer" | "Program" | "Texture" | "VertexArray"}`;
type Binders = `bind${"Buffer" | "Framebuffer" | "Texture"}`;
type VectorSetters = `uniform${"1fv" | "2fv" | "3fv" | "4fv"}`;
type OfHandle = "bindVertexArray" | "compileShader" | "linkProgram" | "useProgram";
type OfNumbers =
  | "activeTexture"
  | "blendFunc"
  | "clear"
  | "disable"
  | "drawArraysInstanced"
  | "drawElementsInstanced"
  | "enable"
  | "enableVertexAttribArray"
  | "frontFace"
  | "generateMipmap"
  | "texParameteri"
  | "texStorage3D"
  | "vertexAttrib4f"
  | "vertexAttribDivisor"
  | "viewport";

/** A WebGL 2 context. */
export type Gl =
  & Record<Uppercase<string>, number>
  & Record<Creators, () => Handle>
  & Record<Binders, (target: number, object: Handle | null) => void>
  & Record<VectorSetters, (location: Handle, values: ArrayLike<number>) => void>
  & Record<OfHandle, (object: Handle | null) => void>
  & Record<OfNumbers, (...values: number[]) => void>
  & {
    attachShader(program: Handle, shader: Handle): void;
    bufferData(target: number, data: ArrayBufferView, usage: number): void;
    createShader(type: number): Handle;
    depthMask(writes: boolean): void;
    framebufferTextureLayer(...args: [number, number, Handle, number, number]): void;
    getActiveUniform(program: Handle, index: number): { name: string; type: number };
    getProgramInfoLog(program: Handle): string;
    getProgramParameter(program: Handle, name: number): number | boolean;
    getShaderInfoLog(shader: Handle): string;
    getUniformLocation(program: Handle, name: string): Handle;
    shaderSource(shader: Handle, source: string): void;
    texImage2D(...args: [...number[], ArrayBufferView]): void;
    uniform1i(location: Handle, value: number): void;
    vertexAttribPointer(...args: [number, number, number, boolean, number, number]): void;
  };
