// Runs in the browser. Each function draws ball.glb from far along +Z, lit by the manual's lines.
// It gives linear RGB from the top row down. The ball's radius of 1 just fills the picture.

const SIDE = 64, DISTANCE = 60, FIELD = 2 * Math.atan(1 / DISTANCE);

const fromSrgb = (v) => v <= 0.04045 ? v / 12.92 : ((v + 0.055) / 1.055) ** 2.4;

function makeCanvas() {
  const canvas = Object.assign(document.createElement("canvas"), { width: SIDE, height: SIDE });
  canvas.style.cssText = `width: ${SIDE}px; height: ${SIDE}px`;
  return document.body.appendChild(canvas);
}

function pixelsOf(source, decode) {
  const context = new OffscreenCanvas(SIDE, SIDE).getContext("2d");
  context.drawImage(source, 0, 0, SIDE, SIDE);
  const { data } = context.getImageData(0, 0, SIDE, SIDE);
  return Array.from(data.filter((_, i) => i % 4 < 3), (byte) => decode(byte / 255));
}

export async function three({ THREE, GLTFLoader, HDRLoader }, lines, models) {
  const renderer = new THREE.WebGLRenderer({ canvas: makeCanvas() }), scene = new THREE.Scene();
  const camera = new THREE.PerspectiveCamera(FIELD * 180 / Math.PI, 1, 50, 70), pictures = [];
  camera.position.z = DISTANCE;
  await lines({ THREE, HDRLoader, scene });
  for (const model of models) {
    scene.clear().add((await new GLTFLoader().loadAsync(model)).scene);
    renderer.render(scene, camera);
    pictures.push(pixelsOf(renderer.domElement, fromSrgb));
  }
  return pictures;
}

export async function babylon({ BABYLON, isRightHanded }, lines, models) {
  const canvas = makeCanvas(), scene = new BABYLON.Scene(new BABYLON.Engine(canvas)), pictures = [];
  scene.useRightHandedSystem = isRightHanded;
  const camera = new BABYLON.FreeCamera("eye", new BABYLON.Vector3(0, 0, DISTANCE), scene);
  Object.assign(camera, { fov: FIELD, minZ: 50, maxZ: 70 }).setTarget(BABYLON.Vector3.Zero());
  await lines({ BABYLON, scene });
  for (const model of models) {
    const { meshes } = await BABYLON.ImportMeshAsync(model, scene);
    // At so few pixels the engine would take the ball's curve for roughness.
    meshes[1].material.enableSpecularAntiAliasing = false;
    // It also blends diffuse light into reflections, which would hide a level's wrong blur.
    meshes[1].material.brdf.mixIblRadianceWithIrradiance = false;
    await scene.whenReadyAsync(true);
    scene.render();
    pictures.push(pixelsOf(canvas, (v) => v ** 2.2));
    meshes[0].dispose();
  }
  return pictures;
}

export async function playcanvas({ pc }, lines, models) {
  const canvas = makeCanvas(),
    app = new pc.Application(canvas),
    eye = new pc.Entity(),
    pictures = [];
  const fov = FIELD * 180 / Math.PI;
  eye.addComponent("camera", { fov, nearClip: 50, farClip: 70, toneMapping: pc.TONEMAP_NONE });
  eye.setPosition(0, 0, DISTANCE);
  app.root.addChild(eye);
  await lines({ pc, app });
  await new Promise((resolve) => app.assets.find("light").ready(resolve));
  app.start();
  for (const model of models) {
    const asset = await new Promise((resolve) =>
      app.assets.loadFromUrl(model, "container", (_, loaded) => resolve(loaded))
    );
    const ball = asset.resource.instantiateRenderEntity();
    app.root.addChild(ball);
    for (let frame = 0; frame < 2; frame++) await new Promise((done) => app.once("frameend", done));
    pictures.push(pixelsOf(canvas, fromSrgb));
    ball.destroy();
  }
  return pictures;
}

export async function modelViewer({ html }, _lines, models) {
  document.body.innerHTML = html;
  const viewer = document.querySelector("model-viewer"), pictures = [];
  viewer.style.cssText = `width: ${SIDE}px; height: ${SIDE}px`;
  const fieldOfView = `${FIELD}rad`, cameraOrbit = `0deg 90deg ${DISTANCE}m`;
  Object.assign(viewer, { toneMapping: "none", minFieldOfView: fieldOfView, fieldOfView });
  Object.assign(viewer, { maxCameraOrbit: `auto auto ${DISTANCE}m`, cameraOrbit });
  for (const model of models) {
    viewer.src = model;
    await new Promise((resolve) => viewer.addEventListener("load", resolve, { once: true }));
    viewer.jumpCameraToGoal();
    for (let frame = 0; frame < 4; frame++) await new Promise(requestAnimationFrame);
    pictures.push(pixelsOf(await createImageBitmap(await viewer.toBlob()), fromSrgb));
  }
  return pictures;
}
