import { badImage } from "./decoding.ts";
import type { ExrChannel } from "./_exr_header.ts";
import type { DecodeImageOptions } from "./codec_options.ts";

/** The channels to read, each with the name that says what it is. */
export type ChannelRoles = Map<ExrChannel, string>;

const ROLE_SETS = [["R", "G", "B", "A"], ["R", "G", "B"], ["Y", "RY", "BY"], ["Y"]];

/** Picks the colour channels of the main layer, or else of the first layer that has any. */
export function chooseChannels(channels: ExrChannel[], options: DecodeImageOptions): ChannelRoles {
  const byName = new Map(channels.map((channel) => [channel.name.toUpperCase(), channel]));
  const layers = [...byName.keys()].map((name) => name.slice(0, name.lastIndexOf(".") + 1));
  // Blender calls the finished picture "Combined".
  for (const layer of ["", ...layers.filter((name) => name.endsWith("COMBINED.")), ...layers]) {
    const roles = ROLE_SETS.find((names) => names.every((name) => byName.has(layer + name)));
    if (roles) return new Map(roles.map((role) => [byName.get(layer + role)!, role]));
  }
  if (channels.length === 1) return new Map([[channels[0], "Y"]]);
  const names = JSON.stringify(channels.slice(0, 8).map(({ name }) => name));
  throw badImage(`the image has neither R, G and B nor Y among its channels ${names}`, options);
}

/**
 * Whether DWA has the colour of a channel's layer in another place when layers are taken as they
 * first appear, as OpenEXR 3.4 does, than when they are sorted, as 3.1 and we do. Files do not tell.
 */
export function isOrderInDoubt(channels: ExrChannel[], chosen: ExrChannel): boolean {
  const layerOf = (name: string) => name.slice(0, Math.max(0, name.lastIndexOf(".")));
  const names = new Set(channels.map(({ name }) => name)), layer = layerOf(chosen.name);
  const colors = [...new Set([...names].map(layerOf))]
    .filter((name) => [..."RGB"].every((part) => names.has(name ? `${name}.${part}` : part)));
  return colors.indexOf(layer) !== [...colors].sort().indexOf(layer);
}
