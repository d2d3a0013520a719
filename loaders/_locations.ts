// A location is a path with forward slashes, or a URL of any scheme but `file:`.

/** Whether it is a URL. A single letter before the colon is a Windows drive. */
export function isUrl(location: string): boolean {
  return /^[a-z][a-z\d+.-]+:/i.test(location);
}

/** Whether it is on the web. */
export function isRemote(location: string | undefined): boolean {
  return /^https?:/i.test(location ?? "");
}

/** The machine of a path such as `//host/share`, which Windows opens by network. */
export function shareHost(location: string | undefined): string | undefined {
  // After `//?/` or `//./` comes a drive, a device, or UNC and the machine.
  return location?.match(/^\/\/([?.]\/(unc\/)?)?[^/]*/i)?.[0].toLowerCase();
}

/** Undoes percent-encoding, unless it is malformed and so was not meant. */
function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Removes empty, `.` and `..` steps, so that one file has one path. */
function normalizePath(path: string): string {
  const root = path.match(/^(\/\/?|[a-z]:\/)?/i)![0];
  const steps: string[] = [];
  for (const step of path.slice(root.length).split("/")) {
    if (step === ".." && steps.length > 0 && steps.at(-1) !== "..") steps.pop();
    else if (step !== "" && step !== "." && !(step === ".." && root)) steps.push(step);
  }
  const joined = root + steps.join("/");
  return isUrl(joined) ? `./${joined}` : joined;
}

/** The location of a path or URL. */
export function toLocation(source: string | URL): string {
  const text = String(source);
  if (!isUrl(text) || !URL.canParse(text)) return normalizePath(text.replaceAll("\\", "/"));
  const url = new URL(text);
  url.hash = "";
  if (url.protocol !== "file:") return url.href;
  const path = percentDecoded(url.pathname).replace(/^\/(?=[a-z]:)/i, "");
  return normalizePath((url.host && `//${url.host}`) + path.replaceAll("\\", "/"));
}

/** Resolves a path, in which no character but the slash is special, against a file. */
function resolvePath(path: string, base: string | undefined): string {
  if (/^[a-z]:\//i.test(path)) return toLocation(path);
  if (base !== undefined && isUrl(base)) {
    return resolveUrl(path.replace(/[%#?]/g, encodeURIComponent), base);
  }
  const folder = path.startsWith("/") ? "" : base?.slice(0, base.lastIndexOf("/") + 1) ?? "";
  return toLocation(path.startsWith("/") ? path : (folder || "./") + path);
}

/** Resolves a URL reference against a URL; a malformed one gives the empty string. */
function resolveUrl(reference: string, base: string): string {
  return URL.canParse(reference, base) ? toLocation(new URL(reference, base)) : "";
}

/**
 * The places that a name in the file `base` may mean, likeliest first. Formats and their
 * exporters disagree on whether a name is a URL or a path, so both readings are given. With
 * `search`, so are the places where a file with a stale folder in its name tends to be.
 */
export function candidateLocations(
  name: string,
  base: string | undefined,
  search: boolean,
): string[] {
  const path = name.trim().replaceAll("\\", "/");
  const decoded = percentDecoded(path.replace(/#.*/s, ""));
  const found: string[] = [];
  if (isUrl(path)) found.push(toLocation(path));
  else if (base !== undefined && isUrl(base)) {
    found.push(resolveUrl(path, base), resolvePath(path, base));
  } else found.push(resolvePath(decoded || path, base), resolvePath(path, base));
  if (search) {
    const steps = decoded.split("/");
    found.push(resolvePath(steps.at(-1)!, base));
    if (steps.length > 2) {
      found.push(resolvePath(steps.slice(-2).join("/").replace(/^\//, ""), base));
    }
  }
  return [...new Set(found)].filter((location) => location !== "");
}
