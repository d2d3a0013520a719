// The view in the address: the camera, and the controls that are not as they start.
import type { Vec3 } from "../../geometry/mesh.ts";
import type { Camera } from "./_camera.ts";
import { type Control, CONTROLS, setValue, valueOf } from "./_controls.ts";
import { clamp } from "./_vectors.ts";

const DEGREES = 180 / Math.PI;

/** What an address holds. */
export interface Addressed {
  camera: Camera;
  defaults: Record<Control, string>;
  /** A probe's number, or −1. */
  chosen: number;
}

/** The part of the address from its `#`. */
export function writeAddress({ camera, defaults, chosen }: Addressed): string {
  const { eye, yaw, pitch, distance } = camera;
  const places = clamp(Math.ceil(4 - Math.log10(distance)), [0, 12]);
  const list = (values: number[], digits: number) => values.map((it) => +it.toFixed(digits)).join();
  const fields = [
    `eye=${list(eye, places)}`,
    `look=${list([yaw * DEGREES % 360, pitch * DEGREES], 2)},${+distance.toPrecision(4)}`,
    ...CONTROLS.filter((id) => valueOf(id) && valueOf(id) !== defaults[id]).map((id) =>
      `${id}=${valueOf(id)}`
    ),
    ...chosen < 0 ? [] : [`probe=${chosen}`],
  ];
  return `#${fields.join("&")}`;
}

/** Three finite numbers, if a text is just that. */
export function parseTriple(text: string | null): Vec3 | undefined {
  const values = text?.trim().split(/\s*[,;\s]\s*/).map((part) => part ? Number(part) : NaN);
  return values?.length === 3 && values.every((it) => Math.abs(it) < 1e30)
    ? values as Vec3
    : undefined;
}

/** Sets the controls and the camera from an address, and says whether it had a camera. */
export function readAddress(hash: string, state: Addressed): boolean {
  const fields = new URLSearchParams(hash.slice(1)), { camera, defaults } = state;
  for (const id of CONTROLS) {
    setValue(id, defaults[id]);
    if (fields.has(id)) setValue(id, fields.get(id)!);
  }
  state.chosen = Number(fields.get("probe")?.match(/^\d+$/)?.[0] ?? -1);
  const eye = parseTriple(fields.get("eye")), look = parseTriple(fields.get("look"));
  if (!eye || !look || look[2] <= 0) return false;
  const pitch = clamp(look[1], [-90, 90]) / DEGREES;
  Object.assign(camera, { eye, yaw: look[0] / DEGREES, pitch, distance: look[2] });
  return true;
}
