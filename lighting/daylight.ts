import type { Vec3 } from "../geometry/mesh.ts";
import type { FloatImage } from "../images/image.ts";
import type { Light } from "../scene/light.ts";
import { checkOptions, NUMBER } from "../streams/check_options.ts";
import { GROUND_ALBEDO, skyUnder, sunlight } from "./_atmosphere.ts";
import { sunLight, towardsSun } from "./sun_light.ts";

/** The sun's illuminance outside the atmosphere. */
const SOLAR_LUX = 128_000;
const WIDTH = 256, HEIGHT = 128;

/** Options for {@linkcode daylight}. */
export interface DaylightOptions {
  /** The sun's degrees clockwise from north, which is −Z, over east, which is +X. Default 135. */
  azimuth?: number;
  /** Its degrees above the horizon, from 0 to 90. Default 45. */
  elevation?: number;
  /** Its illuminance on a surface that faces it; the sky is scaled with it. Default: the real one. */
  lux?: number;
}

/** A sun and the sky that goes with it. */
export interface Daylight {
  /** A panorama without the sun's disc, over a level ground, to be a bake's `sky`. */
  sky: FloatImage;
  /** A directional light, to be added to the scene. */
  sun: Light;
}

function luminance([r, g, b]: Vec3): number {
  return 0.2126 * r + 0.7152 * g + 0.0722 * b;
}

/**
 * Works out the light of a clear day, from what the air scatters and absorbs.
 *
 * @example
 * ```ts
 * import { daylight } from "@cubelight/std/lighting";
 * import { assert } from "@std/assert";
 *
 * const { sun } = daylight({ azimuth: 270, elevation: 5 });
 * assert(sun.color[0] > 2 * sun.color[2] && sun.intensity < 30_000); // a red evening sun
 * ```
 */
export function daylight(options: DaylightOptions = {}): Daylight {
  checkOptions(options, { azimuth: NUMBER, elevation: NUMBER, lux: NUMBER });
  const { azimuth = 135, elevation = 45 } = options;
  if (!Number.isFinite(azimuth)) throw new RangeError(`azimuth must be finite, not ${azimuth}`);
  if (!(elevation >= 0 && elevation <= 90)) {
    throw new RangeError(`elevation must be from 0 to 90 degrees, not ${elevation}`);
  }
  const toSun = towardsSun({ azimuth, elevation }), direct = sunlight(toSun[1]);
  const { lux = SOLAR_LUX * luminance(direct) } = options, scale = lux / luminance(direct);
  if (!(lux >= 0 && lux < Infinity)) throw new RangeError(`lux must be 0 or more, not ${lux}`);

  const data = new Float32Array(3 * WIDTH * HEIGHT), skyAt = skyUnder(toSun[1]);
  const onGround = direct.map((share) => share * toSun[1]);
  for (let row = 0; row < HEIGHT / 2; row++) {
    const angle = Math.PI * (row + 0.5) / HEIGHT, rise = Math.cos(angle), out = Math.sin(angle);
    const radianceAt = skyAt(rise), weight = rise * out * 2 * Math.PI ** 2 / (WIDTH * HEIGHT);
    for (let column = 0; column < WIDTH; column++) {
      const turn = 2 * Math.PI * ((column + 0.5) / WIDTH - 0.5);
      const level = Math.cos(turn) * toSun[0] + Math.sin(turn) * toSun[2];
      radianceAt(out * level + rise * toSun[1]).forEach((value, c) => {
        data[3 * (row * WIDTH + column) + c] = value * scale;
        onGround[c] += value * weight;
      });
    }
  }
  for (let i = data.length / 2; i < data.length; i++) {
    data[i] = onGround[i % 3] * scale * GROUND_ALBEDO / Math.PI;
  }
  const color = direct.map((share) => share / luminance(direct)) as Vec3;
  return {
    sky: { width: WIDTH, height: HEIGHT, depth: 1, format: "rgb32f", data },
    sun: sunLight({ azimuth, elevation }, { lux, color }),
  };
}
