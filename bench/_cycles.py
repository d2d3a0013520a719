# Renders a glTF scene's panorama with Cycles as the baker sees it (Lambertian, unclamped, not
# denoised), once for each seed, and prints the seconds that each render took.
#
#     blender -b -P _cycles.py -- SCENE OUT_DIR X Y Z WIDTH SAMPLES THREADS SEED...
import math
import sys
import time

import bpy
import numpy

numpy.bool = bool  # Blender 3.4's importer predates the NumPy that Debian gives it.

path, out, x, y, z, width, samples, threads, *seeds = sys.argv[sys.argv.index("--") + 1 :]
bpy.ops.wm.read_factory_settings(use_empty=True)
bpy.ops.import_scene.gltf(filepath=path)
for material in bpy.data.materials:
    for node in material.node_tree.nodes:
        if node.type == "BSDF_PRINCIPLED":
            inputs, nodes, links = node.inputs, material.node_tree.nodes, material.node_tree.links
            strength = inputs["Emission Strength"].default_value
            glows = strength > 0 and any(inputs["Emission"].default_value[:3])
            shader = nodes.new("ShaderNodeEmission" if glows else "ShaderNodeBsdfDiffuse")
            shader.inputs[0].default_value = inputs["Emission" if glows else "Base Color"].default_value
            if glows:
                shader.inputs["Strength"].default_value = strength
            links.new(shader.outputs[0], node.outputs[0].links[0].to_socket)
            break

scene = bpy.context.scene
camera = bpy.data.objects.new("probe", bpy.data.cameras.new("probe"))
scene.collection.objects.link(camera)
scene.camera = camera
scene.render.engine = "CYCLES"
camera.data.type = "PANO"
camera.data.cycles.panorama_type = "EQUIRECTANGULAR"
camera.data.clip_start = 1e-4
camera.location = (float(x), -float(z), float(y))
camera.rotation_euler = (math.pi / 2, 0, -math.pi / 2)

cycles = scene.cycles
cycles.max_bounces = cycles.diffuse_bounces = 64
cycles.sample_clamp_indirect = cycles.light_sampling_threshold = 0
cycles.use_denoising = cycles.use_adaptive_sampling = False
cycles.pixel_filter_type = "BOX"
cycles.samples = int(samples)
render = scene.render
render.resolution_x, render.resolution_y = int(width), int(width) // 2
render.threads_mode, render.threads = "FIXED", int(threads)
render.image_settings.file_format, render.image_settings.color_depth = "OPEN_EXR", "32"

for seed in seeds:
    cycles.seed = int(seed)
    start = time.perf_counter()
    bpy.ops.render.render()
    print("seconds", time.perf_counter() - start)
    bpy.data.images["Render Result"].save_render(f"{out}/{seed}.exr")
print("version", bpy.app.version_string)
