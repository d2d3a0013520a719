/** What every filter of a cube map takes, on either back end. */
export interface CubeFilterOptions {
  /** Stops the work, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called with the share of the work that is done, from 0 to 1. */
  onProgress?: (fraction: number) => void;
  /** Told how many NaN or infinite texels a `CubeMap` had. Such components count as 0. */
  onWarning?: (message: string) => void;
  /** Another name for `onWarning`, used where that is not given. */
  onNote?: (message: string) => void;
}

/** What the filters take on the CPU. */
export interface CpuFilterOptions {
  /** The most threads to use; 1 is the calling one. It never changes the result. Default: all. */
  threads?: number;
}
