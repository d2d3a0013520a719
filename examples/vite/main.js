import * as THREE from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { applyBakeToThree, loadBake } from "@cubelight/std/engines";

const canvas = document.querySelector("canvas"), toggle = document.querySelector("input");
const renderer = new THREE.WebGLRenderer({ canvas, antialias: true });
renderer.toneMapping = THREE.NeutralToneMapping;
renderer.setPixelRatio(devicePixelRatio);

const [{ scene: room }, bake] = await Promise.all([
  new GLTFLoader().loadAsync("baked/scene.glb"),
  loadBake("baked/"),
]);
let baked = await applyBakeToThree(THREE, room, { from: bake });

// For comparison, the room as it is usually lit: the sun with a shadow map, and an even fill.
// The bake replaces both, so they can stay in the scene.
const scene = new THREE.Scene().add(room, new THREE.HemisphereLight(0xffffff, 0xb0a090, 1.6));
scene.background = new THREE.Color(4.5, 5, 5.8);
renderer.shadowMap.enabled = true;
room.traverse((object) => {
  object.castShadow = object.isDirectionalLight || object.isMesh && !object.material.transmission;
  object.receiveShadow = true;
  if (!object.isDirectionalLight) return;
  object.shadow.camera.near = -6;
  object.shadow.camera.far = 6;
  object.shadow.normalBias = 0.02;
  object.shadow.mapSize.set(2048, 2048);
});

const camera = new THREE.PerspectiveCamera(50, 1, 0.05, 50);
camera.position.set(1.55, 1.3, 2.3);
const controls = new OrbitControls(camera, canvas);
controls.target.set(-0.17, 1.08, -1.3);
controls.update();

function draw() {
  renderer.render(scene, camera);
}

function resize() {
  renderer.setSize(innerWidth, innerHeight, false);
  camera.aspect = innerWidth / innerHeight;
  camera.updateProjectionMatrix();
  draw();
}

controls.addEventListener("change", draw);
addEventListener("resize", resize);
toggle.addEventListener("change", async () => {
  if (toggle.checked) baked = await applyBakeToThree(THREE, room, { from: bake });
  else baked.undo();
  draw();
});
resize();
toggle.disabled = false;
