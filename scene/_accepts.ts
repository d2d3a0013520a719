// Checks of saved values, for the properties of this module's classes.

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

/** Whether a value is three numbers. */
export function isVec3(value: unknown): boolean {
  return Array.isArray(value) && value.length === 3 && value.every(isNumber);
}

// Whether a value has the size and the pixels of an image.
function isImage(value: unknown): boolean {
  if (!isRecord(value) || !isString(value.format)) return false;
  const { width, height, depth, data } = value;
  return [width, height, depth].every(Number.isInteger) &&
    (data instanceof Uint8Array || data instanceof Float32Array) &&
    data.length >= Number(width) * Number(height) * Number(depth);
}

/** Whether a value is nothing, a colour or an image. */
export function isBackground(value: unknown): boolean {
  return value === undefined || isVec3(value) || isImage(value);
}

/** Whether a value is a material whose textures have images. */
export function isMaterial(value: unknown): boolean {
  return isRecord(value) &&
    [value.baseTexture, value.emissiveTexture].every((texture) =>
      texture === undefined || (isRecord(texture) && isImage(texture.image))
    );
}
