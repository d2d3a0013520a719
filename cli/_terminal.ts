// All that the program prints: results to standard output, everything else to standard error.
import { appendHelpSuffix } from "../unicode/append_help_suffix.ts";
import { codeOf, system } from "./_system.ts";

/** The version in `deno.json`. */
export const VERSION = "0.1.0";

const BAR_CELLS = 24;
const REDRAW_MILLISECONDS = 100;
const ERASE_LINE = "\r\x1b[K";

/** The warnings so far. */
export const warnings: string[] = [];

let barIsShown = false;

function write(stream: { writeSync(bytes: Uint8Array): number }, text: string): void {
  let bytes = new TextEncoder().encode(text);
  try {
    while (bytes.length) bytes = bytes.subarray(stream.writeSync(bytes));
  } catch (error) {
    // A reader such as `head` has seen enough.
    if (codeOf(error) !== "EPIPE") throw error;
  }
}

function eraseBar(): void {
  if (barIsShown) write(system.stderr, ERASE_LINE);
  barIsShown = false;
}

/** Makes text from a file harmless to a terminal, and keeps it on one line. */
export function oneLine(text: string): string {
  return text.replace(/\s*[\r\n]\s*/g, " ").replace(/\p{Cc}/gu, "\uFFFD");
}

/** Prints a result. */
export function print(text: string): void {
  eraseBar();
  write(system.stdout, `${text}\n`);
}

/** Prints a line about what is going on. */
export function note(message: string): void {
  eraseBar();
  write(system.stderr, `${oneLine(message)}\n`);
}

/** Prints a line about something that is amiss but does not stop the work. */
export function warn(message: string): void {
  warnings.push(message);
  note(`warning: ${message}`);
}

/** The message of anything thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Prints a failure as one line. */
export function printError(error: unknown, suffix = ""): void {
  note(`error: ${messageOf(error)}${suffix}`);
}

/** Help, ended by the program's name and version. */
export function helpText(lines: string[]): string {
  return appendHelpSuffix(lines, { name: "Cubelight", version: VERSION }).join("\n");
}

/** A length of time, as a person would say it. */
export function duration(seconds: number): string {
  if (seconds < 9.95) return `${seconds.toFixed(1)} s`;
  const whole = Math.round(seconds), minutes = Math.floor(whole / 60);
  if (minutes >= 60) return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
  return minutes ? `${minutes} min ${whole % 60} s` : `${whole} s`;
}

/** Gives an `onProgress` that draws a bar with the time left, if standard error is a terminal. */
export function progressBar(title: string): (fraction: number) => void {
  if (!system.stderr.isTerminal()) return () => {};
  // The pace is measured from the first report, so that set-up and resumed work do not count.
  let start: { time: number; fraction: number } | undefined, drawn = 0;
  return (fraction) => {
    const time = performance.now();
    if (!start || fraction < start.fraction) start = { time, fraction };
    if (fraction >= 1) return eraseBar();
    if (barIsShown && time - drawn < REDRAW_MILLISECONDS) return;
    const seconds = (time - start.time) / 1000 * (1 - fraction) / (fraction - start.fraction);
    const left = time - start.time > 300 && Number.isFinite(seconds)
      ? `, ${duration(seconds)} left`
      : "";
    const bar = "█".repeat(Math.round(fraction * BAR_CELLS)).padEnd(BAR_CELLS, "░");
    write(system.stderr, `${ERASE_LINE}${title} ${bar} ${Math.floor(fraction * 100)}%${left}`);
    barIsShown = true;
    drawn = time;
  };
}
