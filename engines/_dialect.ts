// Our shader code is written once, in the part of GLSL that maps word for word onto WGSL: floats
// only, one declaration a statement, braces after every `if`, no `?:`, no assignment to a parameter
// or a swizzle, and no scalar beside a vector in `min`, `max` or `clamp`. These words are its own:
//
//     ATLAS         the parameters that bring the atlas into a function
//     atlas         the arguments that pass it on
//     TEXEL(p)      the atlas's texel at a place, as it is
//     FILTERED(uv)  the atlas, filtered

/** The two shading languages. */
export type Language = "glsl" | "wgsl";

/** A float literal. */
export function float(value: number): string {
  return value.toExponential(8);
}

/** A vector literal. */
export function vector(values: ArrayLike<number>): string {
  return `vec${values.length}(${Array.from(values, float)})`;
}

/** The declaration of a constant array of vectors. */
export function constants(name: string, vectors: number[][]): string {
  const type = `vec${vectors[0].length}[${vectors.length}]`;
  return `const ${type} ${name} = ${type}(${vectors.map(vector)});\n`;
}

function toWgsl(code: string): string {
  return code
    .replace(
      /^(void|float|vec\d) (\w+)\((.*)\) {/gm,
      (_, type, name, inputs) =>
        `fn ${name}(${inputs.replace(/(\w+) (\w+)/g, "$2: $1")}) -> ${type} {`,
    )
    .replaceAll(" -> void", "")
    .replace(/const \S+ (\w+) = (\w+)\[(\d+)\]/g, "const $1 = array<$2, $3>")
    .replace(/\b(float|vec\d) (\w+) =/g, "var $2: $1 =")
    .replace(/\bvec\d\b/g, "$&f")
    .replace(/\bmat(\d)\b/g, "mat$1x$1f")
    .replace(/\bfloat\b/g, "f32")
    .replace(/\bint\(/g, "i32(")
    .replace(/\bATLAS\b/g, "bakedAtlas: texture_2d<f32>, bakedAtlasSampler: sampler")
    .replace(/\batlas\b/g, "bakedAtlas, bakedAtlasSampler")
    .replace(/TEXEL\((.*)\)/g, "textureLoad(bakedAtlas, vec2i($1), 0)")
    .replace(/FILTERED\((.*)\)/g, "textureSampleLevel(bakedAtlas, bakedAtlasSampler, $1, 0.)");
}

function toGlsl(code: string): string {
  return code
    .replace(/\bATLAS\b/g, "highp sampler2D bakedAtlas")
    .replace(/\batlas\b/g, "bakedAtlas")
    .replace(/TEXEL\((.*)\)/g, "texelFetch(bakedAtlas, ivec2($1), 0)")
    .replace(/FILTERED\((.*)\)/g, "textureLod(bakedAtlas, $1, 0.)");
}

/** Code of the dialect in a real language. */
export function translate(code: string, language: Language): string {
  return language === "wgsl" ? toWgsl(code) : toGlsl(code);
}
