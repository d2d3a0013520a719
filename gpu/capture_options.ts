import type { Frustum } from "../geometry/frustum.ts";
import type { Vec3 } from "../geometry/mesh.ts";
import type { GpuDeviceOptions } from "./device_options.ts";

/** The view of one face of a capture, and what a pipeline must declare to draw into it. */
export interface CaptureCamera {
  /** Tells a capture from the other views that a renderer draws. */
  readonly isCubeMapCapture: true;
  /** From 0 to 5, for +X −X +Y −Y +Z −Z. */
  readonly face: number;
  /** Which of the positions of the call this is. */
  readonly index: number;
  /** Where the camera is in the world. */
  readonly position: Vec3;
  /** World to view, column-major: a rotation and a shift, after which the camera faces −Z. */
  readonly viewMatrix: Float32Array<ArrayBuffer>;
  /** View to clip, 90° both ways. It mirrors x, because the faces of a cube map are mirrored. */
  readonly projectionMatrix: Float32Array<ArrayBuffer>;
  /** World to clip. */
  readonly viewProjectionMatrix: Float32Array<ArrayBuffer>;
  /** What the face sees, in the world. */
  readonly frustum: Frustum;
  /** The distance to the near plane. */
  readonly near: number;
  /** The distance to the far plane, which may be `Infinity`. */
  readonly far: number;
  /** The width of the attachments. */
  readonly width: number;
  /** The height of the attachments. */
  readonly height: number;
  /** The format of the one colour attachment. */
  readonly colorFormat: GPUTextureFormat;
  /** The format of the depth attachment, if there is one. */
  readonly depthFormat: GPUTextureFormat | undefined;
  /** The depth test that keeps what is nearer. */
  readonly depthCompare: "less" | "greater";
  /** Samples in a texel of the attachments. */
  readonly sampleCount: 1 | 4;
  /** The `frontFace` for triangles that are counter-clockwise from their front. */
  readonly frontFace: GPUFrontFace;
}

/**
 * Draws one face into a cleared, open pass. It must not end the pass, nor be async. Each face is
 * submitted before the next begins, so one uniform buffer may be rewritten for every face.
 */
export type CaptureCallback = (pass: GPURenderPassEncoder, camera: CaptureCamera) => void;

/** What every capture takes. */
export interface CaptureOptions extends GpuDeviceOptions {
  /** The distance to the near plane. Default 0.01. */
  near?: number;
  /** The distance to the far plane. Default `Infinity`. */
  far?: number;
  /** The linear RGB, or RGBA, that a face starts with. Default opaque black. */
  clearColor?: Vec3 | [number, number, number, number];
  /** `null` for no depth. Default `"depth24plus"`, or with `reversedDepth`, `"depth32float"`. */
  depthFormat?: GPUTextureFormat | null;
  /** Whether depth runs from 1 at the near plane to 0, which is far more precise. Default false. */
  reversedDepth?: boolean;
  /** 4 for multisampling. Default 1. */
  sampleCount?: 1 | 4;
  /** Stops the capture; the promise rejects with its reason. */
  signal?: AbortSignal;
  /** Told the fraction of the positions that are drawn. */
  onProgress?: (fraction: number) => void;
}

/** What a capture takes if it makes its own colour attachment, and reads the result back. */
export interface CaptureReadbackOptions extends CaptureOptions {
  /** Any format of colours that can be rendered to. Default `"rgba16float"`. */
  colorFormat?: GPUTextureFormat;
}

/** The place of one capture. */
export interface CapturePosition {
  /** The position in the world. */
  at: Vec3;
}

/** The places of many captures. */
export interface CapturePositions {
  /** The positions in the world. */
  at: readonly Vec3[];
}
