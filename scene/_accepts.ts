// Checks of saved values, for the properties of this module's classes.
import { createImage, type CreateImageOptions } from "../images/create_image.ts";
import { TEXTURE_SLOTS } from "./material_model.ts";

/** Whether a value is a string. */
export function isString(value: unknown): boolean {
  return typeof value === "string";
}

/** Whether a value is a number. */
export function isNumber(value: unknown): boolean {
  return typeof value === "number";
}

/** Whether a value is a boolean. */
export function isBoolean(value: unknown): boolean {
  return typeof value === "boolean";
}

/** Whether a value is an object that is no array. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Whether a value is an array of strings. */
export function isStringList(value: unknown): boolean {
  return Array.isArray(value) && value.every(isString);
}

// Whether a value is an array, plain or typed, of so many numbers.
function isTuple(value: unknown, length: number): boolean {
  if (value instanceof Float32Array || value instanceof Float64Array) {
    return value.length === length;
  }
  return Array.isArray(value) && value.length === length && value.every(isNumber);
}

/** Whether a value is three numbers. */
export function isVec3(value: unknown): boolean {
  return isTuple(value, 3);
}

// Whether a value is an image whose size, format and pixels agree.
function isImage(value: unknown): boolean {
  if (!isRecord(value) || !value.data || !isNumber(value.depth) || !isString(value.format)) {
    return false;
  }
  try {
    // Pixels of the format's own type are shared, and any others copied.
    return createImage(value as unknown as CreateImageOptions).data === value.data;
  } catch {
    return false;
  }
}

/** Whether a value is nothing, a colour or an image. */
export function isBackground(value: unknown): boolean {
  return value === undefined || isVec3(value) || isImage(value);
}

// Whether each of these fields of a record is absent or passes its test.
function hasSoundFields(
  record: Record<string, unknown>,
  tests: Record<string, (value: unknown) => boolean>,
): boolean {
  return Object.entries(tests).every(([name, test]) =>
    record[name] === undefined || test(record[name])
  );
}

function oneOf(...choices: unknown[]): (value: unknown) => boolean {
  return (value) => choices.includes(value);
}

function isTexture(value: unknown): boolean {
  const isWrap = oneOf("repeat", "clamp", "mirror");
  return isRecord(value) && isImage(value.image) && hasSoundFields(value, {
    name: isString,
    colorSpace: oneOf("srgb", "linear"),
    wrapU: isWrap,
    wrapV: isWrap,
    filter: oneOf("linear", "nearest"),
    uvSet: oneOf(0, 1),
    transform: (matrix) => isTuple(matrix, 6),
  });
}

/** Whether a value is a material. */
export function isMaterial(value: unknown): boolean {
  return isRecord(value) && hasSoundFields(value, {
    name: isString,
    baseColor: isVec3,
    emissive: isVec3,
    alpha: isNumber,
    alphaMode: oneOf("auto", "opaque", "mask", "blend"),
    alphaCutoff: isNumber,
    doubleSided: isBoolean,
    unlit: isBoolean,
    metallic: isNumber,
    roughness: isNumber,
    normalScale: isNumber,
    ior: isNumber,
    specular: isNumber,
    specularColor: isVec3,
    transmission: isNumber,
    thickness: isNumber,
    attenuationColor: isVec3,
    attenuationDistance: isNumber,
    ...Object.fromEntries(TEXTURE_SLOTS.map((slot) => [slot, isTexture])),
  });
}
