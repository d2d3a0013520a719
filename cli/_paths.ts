// Absolute paths, with forward slashes. Importing `node:path` would add half to a short bake's time.
import { attempt, system } from "./_system.ts";

const slashed = (path: string) => system.build.os === "windows" ? path.replaceAll("\\", "/") : path;

/** What an absolute path starts with: a slash or, on Windows, a drive or a share. */
function rootOf(path: string): string | undefined {
  return path.match(system.build.os === "windows" ? /^([a-z]:|\/\/[^/]+\/[^/]+)(\/|$)/i : /^\//)
    ?.[0];
}

function stepsOf(path: string): string[] {
  const steps: string[] = [];
  for (const step of path.slice(rootOf(path)?.length).split("/")) {
    if (step === "..") steps.pop();
    else if (step && step !== ".") steps.push(step);
  }
  return steps;
}

/** Where a path leads from an absolute folder. */
export function resolvePath(folder: string, path: string): string {
  const whole = rootOf(slashed(path)) ? slashed(path) : `${folder}/${slashed(path)}`;
  return rootOf(whole)! + stepsOf(whole).join("/");
}

/** The way from one absolute path to another; that other itself if it is on another drive. */
export function relativePath(from: string, to: string): string {
  if (rootOf(from) !== rootOf(to)) return to;
  const start = stepsOf(from), end = stepsOf(to);
  let same = 0;
  while (same < start.length && start[same] === end[same]) same++;
  return start.slice(same).fill("..").concat(end.slice(same)).join("/");
}

/** The absolute form of a path, with its links followed as far as it exists. */
export function realPath(path: string): string {
  const found = attempt(() => slashed(system.realPathSync(path)));
  if (found !== undefined) return found;
  const [, parent = ".", name] = slashed(path).match(/^(.*\/)?([^/]+)\/*$/s) ?? [];
  if (!name || parent === path) throw new Error(`${path}: no such folder`);
  return resolvePath(realPath(parent), name);
}
