import type { Camera } from "./_camera.ts";
import type { Gl } from "./_dom.ts";
import { createProgram, type Uniforms, uploadCube, uploadProbes } from "./_gl.ts";
import type { Settings } from "./_panel.ts";
import { createScenery } from "./_scenery.ts";
import { BACKDROP_GLSL, SPHERE_GLSL } from "./_shaders.ts";
import type { ViewData } from "./_view_data.ts";

/** One picture to draw. */
export interface Frame {
  camera: Camera;
  settings: Settings;
  /** The number of the probe that was clicked, or −1. */
  chosen: number;
  width: number;
  height: number;
  /** The viewport of the cube map's panorama. */
  inset: number[];
}

/** The mip level of a roughness, given that of each level. A mirror is at −1. */
export function levelOfRoughness(roughness: number, levels: number[]): number {
  const above = levels.findIndex((value) => value >= roughness), below = levels[above - 1] ?? 0;
  return above < 0 ? levels.length - 1 : above - 1 + (roughness - below) / (levels[above] - below);
}

/** Uploads the light of a bake. */
export function uploadLight(gl: Gl, view: ViewData): Uniforms {
  const { cube, sky, grid, resampled } = view, probes = uploadProbes(gl, view.probes);
  return {
    probes,
    probeRadius: view.probeRadius,
    gridProbes: resampled ? uploadProbes(gl, resampled) : probes,
    gridMin: grid.min,
    gridMax: grid.max,
    gridCounts: grid.counts,
    meanProbe: view.meanProbe,
    sharp: uploadCube(gl, cube?.sharp),
    glossy: uploadCube(gl, cube?.glossy),
    cubeScale: cube?.sharp.scale ?? 0,
    sky: uploadCube(gl, sky),
    skyScale: sky?.scale ?? 0,
  };
}

/** The uniforms that change from one picture to the next. */
export function frameUniforms(frame: Frame, { cube }: ViewData): Uniforms {
  const { camera, settings, chosen, width, height } = frame, { eye, right, up, forward } = camera;
  return {
    eye,
    right,
    up,
    forward,
    lens: camera.lens(width, height),
    nearPlane: camera.distance / 50,
    chosen,
    exposure: 2 ** settings.stops,
    cutHeight: settings.cutHeight,
    level: levelOfRoughness(settings.roughness, cube?.roughness ?? [1]),
    showsLighting: Number(settings.lighting),
    showsBaked: Number(settings.baked),
    showsLights: Number(settings.lights),
  };
}

/** Prepares a bake, and gives the function that draws it. */
export function createRenderer(gl: Gl, view: ViewData): (frame: Frame) => void {
  const light = uploadLight(gl, view), { count } = view.probes;
  const backdrop = createProgram(gl, BACKDROP_GLSL), spheres = createProgram(gl, SPHERE_GLSL);
  const scenery = view.scene && createScenery(gl, view.scene, Math.hypot(...view.extent) * 1.3);
  const fill = (uniforms: Uniforms, viewport: number[]): void => {
    gl.disable(gl.DEPTH_TEST);
    gl.viewport(...viewport);
    backdrop(uniforms);
    gl.drawArraysInstanced(gl.TRIANGLES, 0, 3, 1);
    gl.enable(gl.DEPTH_TEST);
  };
  const drawSpheres = (uniforms: Uniforms, instances: number): void => {
    // The more there are, the smaller and coarser each is.
    const rings = Math.max(3, Math.min(Math.round(60 / instances ** 0.25), 40));
    spheres({ ...uniforms, rings });
    gl.drawArraysInstanced(gl.TRIANGLES, 0, rings * rings * 12, instances);
  };
  return (frame) => {
    const { settings, width, height, inset } = frame;
    const uniforms = { ...light, ...frameUniforms(frame, view), ball: [0, 0, 0, 0], isGhost: 0 };
    const showsScene = scenery && settings.scene, showsCube = view.cube && settings.cube;
    const behind = !showsScene && showsCube ? 2 : view.sky ? 1 : 0;
    gl.clear(gl.DEPTH_BUFFER_BIT);
    fill({ ...uniforms, backdrop: behind }, [0, 0, width, height]);
    if (settings.probes) drawSpheres(uniforms, count);
    if (showsCube) drawSpheres({ ...uniforms, ball: view.ball }, 1);
    if (showsScene) scenery(uniforms);
    // An invalid probe is inside a solid, so its mark must show through.
    gl.disable(gl.DEPTH_TEST);
    if (settings.probes) drawSpheres({ ...uniforms, isGhost: 1 }, count);
    if (showsCube) fill({ ...uniforms, backdrop: 3 }, inset);
  };
}
