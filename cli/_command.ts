/** One of the program's commands. */
export interface Command {
  help: string;
  /** Gives the exit code. */
  run(args: string[]): Promise<number>;
}

/** The command line itself is wrong. */
export class UsageError extends Error {
  override name = "UsageError";
}
