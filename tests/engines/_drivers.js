// Runs in the browser. Each driver takes the variables of its manual page's lines, and draws them.
// Points are in the model's space. `shift` moves, turns and scales the model, and the camera with it.

/** three.js, with any renderer. */
export function three({ THREE, renderer, scene, room, applyBakeToThree }) {
  const camera = new THREE.PerspectiveCamera(), { width, height } = renderer.domElement;
  renderer.setSize(width, height);
  room.add(camera);
  return {
    backEnd: renderer.backend?.isWebGPUBackend ? "webgpu" : "webgl",
    gamma: "srgb",
    apply: (options) => applyBakeToThree(THREE, room, options),
    addAmbient() {
      scene.add(new THREE.AmbientLight(0xffffff, 0.3), new THREE.HemisphereLight(0xffffff, 0, 0.3));
      scene.environment = new THREE.DataTexture(new Uint8Array(64 * 32 * 4).fill(40), 64, 32);
      scene.environment.mapping = THREE.EquirectangularReflectionMapping;
      scene.environment.needsUpdate = true;
    },
    // The same look from other kinds of material.
    vary() {
      const Node = THREE.MeshLambertNodeMaterial ?? THREE.MeshLambertMaterial;
      room.children[0].material = new THREE.MeshLambertMaterial();
      room.children[1].material = new THREE.MeshPhongMaterial({ specular: 0 });
      room.children[4].material = new Node();
    },
    shift() {
      room.position.set(3, -2, 5);
      room.rotation.y = 1;
    },
    draw({ position, target, fieldOfView }) {
      Object.assign(camera, { fov: fieldOfView * 180 / Math.PI, aspect: width / height, far: 100 });
      camera.updateProjectionMatrix();
      camera.position.fromArray(position);
      room.updateMatrixWorld();
      camera.lookAt(room.localToWorld(new THREE.Vector3(...target)));
      renderer.render(scene, camera);
    },
  };
}

/** Babylon.js, in either handedness. */
export function babylon({ BABYLON, engine, scene, applyBakeToBabylon }) {
  const { Vector3 } = BABYLON, root = scene.getMeshByName("__root__");
  const camera = scene.activeCamera = new BABYLON.FreeCamera("eye", Vector3.Zero(), scene);
  scene.clearColor.set(0, 0, 0, 1);
  return {
    backEnd: engine.isWebGPU ? "webgpu" : "webgl",
    gamma: engine.useExactSrgbConversions ? "srgb" : 2.2,
    apply: (options) => applyBakeToBabylon(BABYLON, scene, options),
    addAmbient() {
      new BABYLON.HemisphericLight("sky", Vector3.Up(), scene).intensity = 0.3;
      const faces = Array(6).fill(new Uint8Array(4 * 4 * 4).fill(100));
      scene.environmentTexture = new BABYLON.RawCubeTexture(scene, faces, 4);
      scene.environmentTexture.sphericalPolynomial = new BABYLON.SphericalPolynomial();
      scene.environmentTexture.sphericalPolynomial.addAmbient(new BABYLON.Color3(0.1, 0.1, 0.1));
    },
    shift() {
      root.position.set(3, -2, 5);
      root.rotate(Vector3.Up(), 1);
    },
    async draw({ position, target, fieldOfView }) {
      const world = (p) =>
        Vector3.TransformCoordinates(new Vector3(...p), root.computeWorldMatrix(true));
      Object.assign(camera, { position: world(position), fov: fieldOfView, minZ: 0.1, maxZ: 100 });
      camera.setTarget(world(target));
      // Glass is drawn from a picture of the rest, which has shaders of its own to wait for.
      for (let round = 0; round < 2; round++) {
        await scene.whenReadyAsync(true);
        engine.beginFrame();
        scene.render();
        engine.endFrame();
      }
    },
  };
}

/** PlayCanvas, on either device. */
export function playcanvas({ pc, app, room, applyBakeToPlayCanvas }) {
  const eye = new pc.Entity();
  eye.addComponent("camera", {
    clearColor: pc.Color.BLACK,
    toneMapping: pc.TONEMAP_NONE,
    farClip: 100,
  });
  eye.camera.requestSceneColorMap(true);
  app.root.addChild(eye);
  app.autoRender = false;
  app.start();
  return {
    backEnd: app.graphicsDevice.isWebGPU ? "webgpu" : "webgl",
    gamma: "srgb",
    apply: (options) => applyBakeToPlayCanvas(pc, room, options),
    addAmbient() {
      app.scene.ambientLight.set(0.4, 0.4, 0.4);
      // The loader leaves a file's lights off.
      for (const light of room.findComponents("light")) light.enabled = true;
    },
    shift() {
      room.setPosition(3, -2, 5);
      room.rotate(0, 60, 0);
    },
    draw({ position, target, fieldOfView }) {
      const world = (p) => room.getWorldTransform().transformPoint(new pc.Vec3(...p));
      eye.setPosition(world(position));
      eye.lookAt(world(target));
      eye.camera.fov = fieldOfView * 180 / Math.PI;
      app.renderNextFrame = true;
      return new Promise((resolve) => app.once("frameend", resolve));
    },
  };
}

/** What a test calls: `open` runs the manual's lines in a folder, and the rest drive the result. */
export function remote(lines, makeDriver) {
  let canvas, driver, baked;
  const decode = (v) =>
    driver.gamma !== "srgb"
      ? v ** driver.gamma
      : v <= 0.04045
      ? v / 12.92
      : ((v + 0.055) / 1.055) ** 2.4;
  return {
    async open({ width, height }) {
      canvas = Object.assign(document.createElement("canvas"), { width, height });
      canvas.style.cssText = `width: ${width}px; height: ${height}px`;
      document.body.append(canvas);
      const variables = await lines(canvas);
      driver = makeDriver(variables);
      baked = variables.baked;
      return driver.backEnd;
    },
    /** Linear RGB, from the top row down. */
    async draw(view) {
      await driver.draw(view);
      const { width, height } = canvas,
        context = new OffscreenCanvas(width, height).getContext("2d");
      context.drawImage(canvas, 0, 0);
      const { data } = context.getImageData(0, 0, width, height);
      return Array.from(data.filter((_, i) => i % 4 < 3), (byte) => decode(byte / 255));
    },
    async apply(options) {
      baked = await driver.apply({ from: "baked", ...options });
    },
    undo: () => baked.undo(),
    addAmbient: () => driver.addAmbient(),
    vary: () => driver.vary?.(),
    shift: () => driver.shift(),
  };
}
