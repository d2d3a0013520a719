import type { CubeMap } from "../images/image.ts";
import { type EnvironmentEngine, exportEnvironment } from "../lighting/export_environment.ts";
import { progressBar, warn } from "./_terminal.ts";
import type { Files } from "./_write_files.ts";

/** Where each engine takes a factor on its surroundings. */
const INTENSITIES: Record<EnvironmentEngine, string> = {
  "three": "scene.environmentIntensity",
  "babylon": "the texture's level",
  "playcanvas": "scene.skyboxIntensity",
  "model-viewer": "exposure",
};

/** The file that an engine's own loader opens, under a name. */
export async function engineOutputs(
  cubeMap: CubeMap,
  { name, engine, threads }: { name: string; engine: EnvironmentEngine; threads?: number },
): Promise<Files> {
  const onWarning = (text: string) => warn(`${name}: ${text}`);
  const options = { engine, threads, onWarning, onProgress: progressBar("Prefiltering") };
  const { bytes, intensity } = await exportEnvironment(cubeMap, options);
  if (intensity > 1) {
    onWarning(
      `the light is divided by ${intensity} to fit; multiply ${INTENSITIES[engine]} by that`,
    );
  }
  return { [name]: bytes };
}
