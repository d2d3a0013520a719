import { InputError } from "../streams/input_error.ts";

/** Whether a name holds its own content. */
export function isDataUri(name: string): boolean {
  return /^\s*data:/i.test(name);
}

/** Decodes base64, with or without padding and white space. */
function decodeBase64(text: string): Uint8Array {
  let binary: string;
  try {
    binary = atob(text.includes("%") ? decodeURIComponent(text) : text);
  } catch {
    throw new InputError("malformed base64");
  }
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

/** The content of a `data:` URI. */
export function decodeDataUri(uri: string): Uint8Array {
  const comma = uri.indexOf(",");
  if (comma < 0) throw new InputError("a data URI needs a comma before its content");
  const content = uri.slice(comma + 1);
  if (/;\s*base64\s*$/i.test(uri.slice(0, comma))) return decodeBase64(content);
  const bytes = new TextEncoder().encode(content);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    const digits = bytes[at] === 37 ? String.fromCharCode(bytes[at + 1], bytes[at + 2]) : "";
    const escaped = /^[\da-f]{2}$/i.test(digits);
    bytes[length++] = escaped ? parseInt(digits, 16) : bytes[at];
    if (escaped) at += 2;
  }
  return bytes.subarray(0, length);
}
