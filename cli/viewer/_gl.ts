// Programs and textures of WebGL.
import type { Gl, Handle } from "./_dom.ts";
import type { Numbers, ViewCube, ViewProbes, ViewTexture } from "./_view_data.ts";

/** A texture, and what kind it is. */
export interface GlTexture {
  target: number;
  handle: Handle;
}

/** Uniforms by name, textures included. */
export type Uniforms = Record<string, Numbers[string] | GlTexture>;

/** Makes a program the current one, and sets those of the uniforms that it has. */
export type Program = (uniforms: Uniforms) => void;

/** Compiles a source twice: with `VERTEX` defined, and without. */
export function linkShaders(gl: Gl, source: string): Handle {
  const program = gl.createProgram(), logs: string[] = [];
  for (const type of [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER]) {
    const shader = gl.createShader(type), stage = type === gl.VERTEX_SHADER ? "#define VERTEX" : "";
    gl.shaderSource(shader, `#version 300 es\n${stage}\n${source}\n`);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
    logs.push(gl.getShaderInfoLog(shader));
  }
  gl.linkProgram(program);
  if (gl.getProgramParameter(program, gl.LINK_STATUS)) return program;
  throw new Error(`A shader does not compile: ${logs.join("")}${gl.getProgramInfoLog(program)}`);
}

/** Makes a program whose uniforms are floats, vectors and samplers. */
export function createProgram(gl: Gl, source: string): Program {
  const program = linkShaders(gl, source);
  const setters = new Map<string, (value: Uniforms[string]) => void>();
  const floatTypes = [gl.FLOAT, gl.FLOAT_VEC2, gl.FLOAT_VEC3, gl.FLOAT_VEC4];
  gl.useProgram(program);
  for (let i = 0, units = 0; i < Number(gl.getProgramParameter(program, gl.ACTIVE_UNIFORMS)); i++) {
    const { name, type } = gl.getActiveUniform(program, i);
    const location = gl.getUniformLocation(program, name), width = floatTypes.indexOf(type) + 1;
    const method = `uniform${width as 1 | 2 | 3 | 4}fv` as const, unit = width ? 0 : units++;
    if (!width) gl.uniform1i(location, unit);
    setters.set(name.replace("[0]", ""), (value) => {
      if (typeof value === "number") return gl[method](location, [value]);
      if ("length" in value) return gl[method](location, value);
      gl.activeTexture(gl.TEXTURE0 + unit);
      gl.bindTexture(value.target, value.handle);
    });
  }
  return (uniforms) => {
    gl.useProgram(program);
    for (const name in uniforms) setters.get(name)?.(uniforms[name]);
  };
}

/** Makes a texture, leaves it bound, and sets parameters such as `{ WRAP_S: gl.REPEAT }`. */
export function createTexture(
  gl: Gl,
  target: number,
  parameters: Record<Uppercase<string>, number>,
): GlTexture {
  const handle = gl.createTexture();
  gl.bindTexture(target, handle);
  for (const [name, value] of Object.entries(parameters)) {
    gl.texParameteri(target, gl[`TEXTURE_${name as Uppercase<string>}`], value);
  }
  return { target, handle };
}

/** Uploads a material's texture. */
export function uploadTexture(gl: Gl, image: ViewTexture): GlTexture {
  const { width, height, data, wraps, nearest } = image, bytes = data instanceof Uint8Array;
  const modes = { repeat: gl.REPEAT, clamp: gl.CLAMP_TO_EDGE, mirror: gl.MIRRORED_REPEAT };
  const texture = createTexture(gl, gl.TEXTURE_2D, {
    WRAP_S: modes[wraps[0]],
    WRAP_T: modes[wraps[1]],
    MAG_FILTER: nearest ? gl.NEAREST : gl.LINEAR,
    MIN_FILTER: bytes ? gl.LINEAR_MIPMAP_LINEAR : gl.LINEAR,
  });
  const [format, type] = bytes ? [gl.SRGB8_ALPHA8, gl.UNSIGNED_BYTE] : [gl.RGBA16F, gl.FLOAT];
  gl.texImage2D(gl.TEXTURE_2D, 0, format, width, height, 0, gl.RGBA, type, data);
  if (bytes) gl.generateMipmap(gl.TEXTURE_2D);
  return texture;
}

/** Uploads a cube map, or makes a black one. */
export function uploadCube(gl: Gl, cube?: ViewCube): GlTexture {
  const { size = 1, levels = [new Float32Array(18)] } = cube ?? {};
  const parameters = { MIN_FILTER: gl.LINEAR_MIPMAP_LINEAR, MAX_LEVEL: levels.length - 1 };
  const texture = createTexture(gl, gl.TEXTURE_CUBE_MAP, parameters);
  levels.forEach((faces, level) => {
    for (let face = 0, side = size >> level; face < 6; face++) {
      const target = gl.TEXTURE_CUBE_MAP_POSITIVE_X + face;
      const data = faces.subarray(face * side * side * 3);
      gl.texImage2D(target, level, gl.RGB16F, side, side, 0, gl.RGB, gl.FLOAT, data);
    }
  });
  return texture;
}

/** Uploads probes, 256 to a row of eight texels each. */
export function uploadProbes(gl: Gl, { count, data }: ViewProbes): GlTexture {
  const rows = Math.ceil(count / 256), padded = new Float32Array(rows * 256 * 32);
  padded.set(data);
  const parameters = { MIN_FILTER: gl.NEAREST, MAG_FILTER: gl.NEAREST };
  const texture = createTexture(gl, gl.TEXTURE_2D, parameters);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA32F, 2048, rows, 0, gl.RGBA, gl.FLOAT, padded);
  return texture;
}
