import type { Gl, Handle } from "./_dom.ts";
import {
  createProgram,
  createTexture,
  type GlTexture,
  type Program,
  type Uniforms,
  uploadTexture,
} from "./_gl.ts";
import { SCENE_GLSL, SHADOW_GLSL } from "./_scene_shaders.ts";
import type { ViewBatch, ViewMesh, ViewScene } from "./_view_data.ts";

/** A batch on the GPU. */
export interface Drawable extends ViewBatch {
  vertexArray: Handle;
  uniforms: Uniforms;
}

/** Makes the vertex array of a batch. Batches of one mesh share its buffers. */
export function uploadBatch(
  gl: Gl,
  { mesh, matrices }: { mesh: ViewMesh; matrices: Float32Array },
  buffers: Map<ArrayBufferView, Handle>,
): Handle {
  const bind = (target: number, data: ArrayBufferView): void => {
    const isNew = !buffers.has(data);
    if (isNew) buffers.set(data, gl.createBuffer());
    gl.bindBuffer(target, buffers.get(data)!);
    if (isNew) gl.bufferData(target, data, gl.STATIC_DRAW);
  };
  const vertexArray = gl.createVertexArray();
  const { positions, normals, colors, indices, uvs = mesh.uvs1, uvs1 = uvs } = mesh;
  gl.bindVertexArray(vertexArray);
  [positions, normals, colors, uvs, uvs1].forEach((data, location) => {
    if (!data) return;
    bind(gl.ARRAY_BUFFER, data);
    gl.enableVertexAttribArray(location);
    gl.vertexAttribPointer(location, [3, 3, 4, 2, 2][location], gl.FLOAT, false, 0, 0);
  });
  bind(gl.ARRAY_BUFFER, matrices);
  for (let column = 0; column < 4; column++) {
    gl.enableVertexAttribArray(5 + column);
    gl.vertexAttribPointer(5 + column, 4, gl.FLOAT, false, 64, column * 16);
    gl.vertexAttribDivisor(5 + column, 1);
  }
  if (indices) bind(gl.ELEMENT_ARRAY_BUFFER, indices);
  gl.bindVertexArray(null);
  return vertexArray;
}

/** Uploads a scene's meshes and textures. What is blended comes last. */
export function uploadScene(gl: Gl, scene: ViewScene): Drawable[] {
  const textures = scene.textures.map((texture) => uploadTexture(gl, texture));
  const data = new Uint8Array(4).fill(255), buffers = new Map<ArrayBufferView, Handle>();
  const wraps = Array(2).fill("repeat");
  const white = uploadTexture(gl, { width: 1, height: 1, data, wraps, nearest: true });
  // A mesh without colours is white.
  gl.vertexAttrib4f(2, 1, 1, 1, 1);
  return scene.batches.map((batch) => {
    const mesh = scene.meshes[batch.mesh], material = scene.materials[batch.material];
    const uniforms = {
      ...material.uniforms,
      baseTexture: textures[material.baseTexture ?? -1] ?? white,
      emissiveTexture: textures[material.emissiveTexture ?? -1] ?? white,
      isBlended: Number(batch.blended),
      isSurface: Number(mesh.mode === "TRIANGLES"),
    };
    return { ...batch, uniforms, vertexArray: uploadBatch(gl, { ...batch, mesh }, buffers) };
  }).sort((a, b) => Number(a.blended) - Number(b.blended));
}

/** Draws all the instances of a batch. */
export function drawBatch(gl: Gl, batch: Drawable, { mode, indices, positions }: ViewMesh): void {
  const instances = batch.matrices.length / 16;
  gl.bindVertexArray(batch.vertexArray);
  if (indices) gl.drawElementsInstanced(gl[mode], indices.length, gl.UNSIGNED_INT, 0, instances);
  else gl.drawArraysInstanced(gl[mode], 0, positions.length / 3, instances);
}

/** Draws every light's shadows, once: nothing in the scene moves. */
export function drawShadows(
  gl: Gl,
  { lights, meshes }: ViewScene,
  { drawables, uniforms }: { drawables: Drawable[]; uniforms: Uniforms },
): GlTexture {
  const layers = lights.reduce((sum, light) => sum + light.layers, 0);
  const size = layers === 0 ? 1 : layers <= 6 ? 2048 : layers <= 24 ? 1024 : 512;
  const shadows = createTexture(gl, gl.TEXTURE_2D_ARRAY, {
    MIN_FILTER: gl.LINEAR,
    WRAP_S: gl.CLAMP_TO_EDGE,
    WRAP_T: gl.CLAMP_TO_EDGE,
    COMPARE_MODE: gl.COMPARE_REF_TO_TEXTURE,
  });
  gl.texStorage3D(gl.TEXTURE_2D_ARRAY, 1, gl.DEPTH_COMPONENT24, size, size, layers || 1);
  const program = createProgram(gl, SHADOW_GLSL);
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
  gl.viewport(0, 0, size, size);
  gl.enable(gl.DEPTH_TEST);
  let layer = 0;
  lights.forEach((light, caster) => {
    for (let casterView = 0; casterView < light.layers; casterView++) {
      gl.framebufferTextureLayer(gl.FRAMEBUFFER, gl.DEPTH_ATTACHMENT, shadows.handle, 0, layer++);
      gl.clear(gl.DEPTH_BUFFER_BIT);
      program({ ...uniforms, caster, casterView });
      for (const batch of drawables.filter(({ castsShadow }) => castsShadow)) {
        program(batch.uniforms);
        drawBatch(gl, batch, meshes[batch.mesh]);
      }
    }
  });
  gl.bindFramebuffer(gl.FRAMEBUFFER, null);
  return shadows;
}

/** Prepares a scene, and gives the function that draws it under a frame's uniforms. */
export function createScenery(gl: Gl, scene: ViewScene, focusRadius: number): Program {
  const lights = scene.lights.flatMap(({ rows }) => rows);
  const fixed = { focusRadius, reach: scene.reach, lightCount: scene.lights.length };
  const uniforms = lights.length ? { ...fixed, lights } : fixed;
  const drawables = uploadScene(gl, scene), program = createProgram(gl, SCENE_GLSL);
  const shadows = drawShadows(gl, scene, { drawables, uniforms });
  gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);
  return (frame) => {
    program({ ...frame, ...uniforms, shadows });
    for (const batch of drawables) {
      gl[scene.materials[batch.material].doubleSided ? "disable" : "enable"](gl.CULL_FACE);
      gl[batch.blended ? "enable" : "disable"](gl.BLEND);
      gl.depthMask(!batch.blended);
      gl.frontFace(batch.mirrored ? gl.CW : gl.CCW);
      program(batch.uniforms);
      drawBatch(gl, batch, scene.meshes[batch.mesh]);
    }
    gl.disable(gl.CULL_FACE);
    gl.disable(gl.BLEND);
    gl.depthMask(true);
    gl.bindVertexArray(null);
  };
}
