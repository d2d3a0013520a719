// @internal Shared between modules; no part of the public API.
import type { Vec3 } from "../geometry/mesh.ts";
import { Light } from "../scene/light.ts";

/** A place in the sky, in degrees. */
export interface SunPosition {
  /** Clockwise from north, which is −Z, over east, which is +X. */
  azimuth: number;
  /** Above the horizon. */
  elevation: number;
}

/** The unit vector towards a place in the sky. */
export function towardsSun({ azimuth, elevation }: SunPosition): Vec3 {
  const turn = azimuth * Math.PI / 180, rise = elevation * Math.PI / 180;
  return [Math.sin(turn) * Math.cos(rise), Math.sin(rise), -Math.cos(turn) * Math.cos(rise)];
}

/** A directional light from a place in the sky. */
export function sunLight(place: SunPosition, { lux, color }: { lux: number; color?: Vec3 }): Light {
  const z = towardsSun(place), turn = place.azimuth * Math.PI / 180;
  const x = [-Math.cos(turn), 0, -Math.sin(turn)];
  const y = [z[1] * x[2], z[2] * x[0] - z[0] * x[2], -z[1] * x[0]];
  const matrix = [...x, 0, ...y, 0, ...z, 0, 0, 0, 0, 1];
  return new Light({ name: "Sun", type: "directional", intensity: lux, color, matrix });
}
