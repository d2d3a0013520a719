import type { FloatImage } from "../images/image.ts";
import { denoiseGraph, type Filter, type Signal } from "../lighting/denoise_graph.ts";
import { dilate } from "./_dilate.ts";
import { mendTexels } from "./_mend_texels.ts";
import type { Part } from "./_plan_samples.ts";
import { stitchSeams } from "./_stitch_seams.ts";
import type { Survey } from "./_survey_texels.ts";
import type { FinishLightmapsOptions } from "./finish_lightmaps.ts";
import type { Lightmaps, TracedLightmaps } from "./lightmap_options.ts";

/**
 * Bounced light is smoother than direct, and depends less on the normal. Brightness is no guide:
 * a dim place may have had no light at all from its few paths, and must take some from afar.
 */
const FILTERS: Record<string, Filter> = {
  direct: {
    levels: 5,
    tolerance: 5.5,
    growth: 0.75,
    spike: 0.1,
    normalRange: 0.5,
    stops: Infinity,
  },
  bounced: { levels: 5, tolerance: 8, growth: 0.7, spike: 0.12, normalRange: 1.2, stops: Infinity },
  whole: { levels: 5, tolerance: 5.5, growth: 0.75, spike: 0.1, normalRange: 0.7, stops: Infinity },
};

/** Bilinear filtering reads one ring around a chart, and bicubic two. */
const RINGS = 3;

/** What stands behind a `TracedLightmaps`. */
export interface Light {
  survey: Survey;
  parts: Part[];
  /** For each texel, each part and each half: RGB. */
  means: Float32Array;
  denoise: boolean;
}

const kept = /* @__PURE__ */ new WeakMap<TracedLightmaps, Light>();

export function keepLight(traced: TracedLightmaps, light: Light): void {
  kept.set(traced, light);
}

function plainLight({ means, parts }: Light): Float32Array {
  const stride = 6 * parts.length, light = new Float32Array(means.length / stride * 3);
  for (let at = 0; at < means.length; at++) light[(at / stride | 0) * 3 + at % 3] += means[at] / 2;
  return light;
}

/** Does the work of `finishLightmaps`, which imports it on first use. */
export async function finish(
  traced: TracedLightmaps,
  options: FinishLightmapsOptions,
): Promise<Lightmaps> {
  const source = kept.get(traced);
  if (!source) {
    throw new TypeError("Only what traceLightmaps gave for a whole bake can be finished");
  }
  const { survey: { texels, links, stitches, sites: { normals, flags, coverage } }, means, parts } =
    source;
  const signals = parts.map(({ part = "whole" }, i): Signal => (
    {
      halves: [means.subarray(6 * i), means.subarray(6 * i + 3)],
      stride: 6 * parts.length,
      ...FILTERS[part],
    }
  ));
  const light = options.denoise ?? source.denoise
    ? await denoiseGraph({ links, normals }, { ...options, signals })
    : plainLight(source);
  mendTexels({ texels, flags, links, light });

  const covered: Uint8Array[] = [];
  const pages = texels.pages.map(({ width, height, texels: at }): FloatImage => {
    const data = new Float32Array(3 * at.length), filled = new Uint8Array(at.length);
    at.forEach((texel, pixel) => {
      if (texel < 0) return;
      filled[pixel] = 1;
      for (let k = 0; k < 3; k++) data[3 * pixel + k] = light[3 * texel + k];
    });
    dilate({ width, height, data }, { filled, rings: RINGS });
    covered.push(filled.map((ring) => +(ring === 1)));
    return { width, height, depth: 1, format: "rgb32f", data };
  });
  const coverageAt = (page: number, pixel: number): number => {
    const texel = texels.pages[page].texels[pixel];
    return texel < 0 ? 0 : coverage[texel];
  };
  stitchSeams(pages, { stitches, coverageAt });
  return { ...traced, pages, covered };
}
