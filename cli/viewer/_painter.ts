import type { Vec3 } from "../../geometry/mesh.ts";
import type { Camera, Size } from "./_camera.ts";
import { type Context, openContext } from "./_context.ts";
import { panorama, showCube } from "./_cube_views.ts";
import { element } from "./_dom.ts";
import { halfTexture } from "./_half_texture.ts";
import { LIGHT_VIEWS, lightView } from "./_light_views.ts";
import type { MarkerState } from "./_markers.ts";
import type { PageWindow } from "./_page_window.ts";
import { EXPOSE, setUniforms, shaded, shaderMaterial } from "./_shaded.ts";
import { type Renderer, type Texture, THREE } from "./_three.ts";
import { between } from "./_vectors.ts";
import type { World } from "./_world.ts";
import type { HalfImage } from "./view_data.ts";

/** One picture. */
export interface Shot extends Omit<MarkerState, "eye"> {
  camera: Camera;
  pageWindow: PageWindow;
  traced?: HalfImage;
  /** The canvas's pixels to one of the page's. */
  density: number;
}

const PICTURE: [string, string] = [
  "varying vec2 at; void main() { at = vec2(uv.x, 1. - uv.y); gl_Position = vec4(position, 1.); }",
  `uniform sampler2D picture; uniform float scale; varying vec2 at;
void main() { gl_FragColor = vec4(texture(picture, at).rgb * scale, 1.); ${EXPOSE}
}`,
];

/** Draws on the canvas. */
export class Painter {
  readonly context: Context = openContext();
  readonly renderer: Renderer;
  readonly #camera = new THREE.PerspectiveCamera();
  readonly #panorama = panorama();
  readonly #picture = shaded(shaderMaterial(PICTURE, { picture: null, scale: 0 }));
  #traced?: HalfImage;

  constructor() {
    this.renderer = new THREE.WebGLRenderer({
      canvas: element("canvas"),
      context: this.context.gl,
    });
    this.renderer.shadowMap.enabled = true;
  }

  draw(world: World, shot: Shot): void {
    const { renderer } = this, { settings, density } = shot, { view, cutHeight } = settings;
    const canvas = element("canvas"),
      size = this.#fit(density),
      whole = [0, 0, size.width, size.height];
    this.#aim(world, { camera: shot.camera, size });
    renderer.toneMapping = THREE[`${settings.tone}ToneMapping`];
    renderer.toneMappingExposure = lightView.shownExposure.value = 2 ** settings.stops;
    lightView.shownView.value = LIGHT_VIEWS.indexOf(view);
    renderer.clippingPlanes = cutHeight < Infinity && view !== "atlas"
      ? [new THREE.Plane(new THREE.Vector3(0, -1, 0), cutHeight - world.origin[1])]
      : [];
    renderer.setScissorTest(true);
    renderer.setViewport(...whole);
    renderer.setScissor(...whole);
    if (LIGHT_VIEWS.includes(view)) this.#drawScene(world, { ...shot, size });
    else {
      const { page } = settings,
        window = shot.pageWindow.within(size, world.parts.view.lightmaps!.pages[page] ?? size);
      world.atlas.show({ view, page, window });
      renderer.render(world.atlas.scene, this.#camera);
    }
    if (!settings.cube) return;
    const outer = canvas.getBoundingClientRect(),
      inner = element("panorama").getBoundingClientRect();
    const inset = [inner.left - outer.left, outer.bottom - inner.bottom, inner.width, inner.height]
      .map((length) => Math.round(length * density));
    renderer.setViewport(...inset);
    renderer.setScissor(...inset);
    showCube(this.#panorama, shot.cube, settings.roughness);
    renderer.render(this.#panorama, this.#camera);
  }

  #fit(density: number): Size {
    const { clientWidth, clientHeight } = element("canvas");
    const [width, height] = [clientWidth, clientHeight].map((it) =>
      Math.max(Math.round(it * density), 1)
    );
    const [oldWidth, oldHeight] = this.renderer.getSize(new THREE.Vector2()).toArray();
    if (width !== oldWidth || height !== oldHeight) this.renderer.setSize(width, height, false);
    return { width, height };
  }

  #aim(
    { origin, visit: { bounds, box, eyeHeight } }: World,
    { camera, size }: { camera: Camera; size: Size },
  ): void {
    const { eye, yaw, pitch } = camera, [across, upward] = camera.spans(size);
    const toBox = eye.map((at, i) => Math.max(box.min[i] - at, at - box.max[i], 0)) as Vec3;
    const toCorner = eye.map((at, i) => Math.max(at - bounds.min[i], bounds.max[i] - at)) as Vec3;
    const near = Math.max(eyeHeight / 40, Math.hypot(...toBox) / 50);
    const lens = { fov: Math.atan(upward) * 360 / Math.PI, aspect: across / upward };
    Object.assign(this.#camera, lens, { near, far: Math.hypot(...toCorner) * 4 + near });
    this.#camera.position.set(...between(origin, eye));
    this.#camera.rotation.set(pitch, yaw, 0, "YXZ");
    this.#camera.updateProjectionMatrix();
  }

  #drawScene(world: World, shot: Shot & { size: Size }): void {
    const { renderer } = this, { settings, traced, cube, size: { width, height } } = shot;
    const draw = (): void => renderer.render(world.scene, this.#camera);
    // Without a scene, the cube map is all there is to be behind things.
    const isBehind = settings.cube && !(world.parts.model && settings.scene);
    showCube(world.backdrop, isBehind ? cube : world.sky, isBehind ? settings.roughness : 0);
    world.frame.visible = settings.scene;
    for (const light of world.lights) light.visible = settings.lights;
    world.markers.update({ ...shot, eye: shot.camera.eye });
    const isSplit = settings.compare === "unbaked" || !!traced;
    const left = isSplit ? Math.round(width * settings.split / 100) : width;
    renderer.setScissor(0, 0, left, height);
    if (world.isBaked) draw();
    else world.unbaked(draw);
    if (!isSplit) return;
    renderer.setScissor(left, 0, width - left, height);
    world.markers.group.visible = false;
    if (traced) this.#drawTraced(traced);
    else world.unbaked(draw);
    world.markers.group.visible = true;
  }

  #drawTraced(image: HalfImage): void {
    const { material } = this.#picture, { levels: [halves], width, height, scale } = image;
    if (image !== this.#traced) {
      (material.uniforms.picture.value as Texture | null)?.dispose();
      setUniforms(material, { picture: halfTexture(halves, [width, height]), scale });
      this.#traced = image;
    }
    this.renderer.render(this.#picture, this.#camera);
  }
}
