# Renders a glTF scene's panorama with Cycles, unclamped and not denoised, and prints the seconds that
# each render took. The scene stays loaded, and a render of one sample measures what set-up is left.
#
#     blender -b -P _cycles.py -- SCENE SKY OUT_DIR X Y Z WIDTH SAMPLES THREADS SEED...
import json
import math
import os
import sys
import time

import bpy

sys.dont_write_bytecode = True
sys.path.append(os.path.dirname(__file__))
from _cycles_scene import open_scene

path, sky, out, x, y, z, width, samples, threads, *seeds = sys.argv[sys.argv.index("--") + 1 :]
scene = open_scene(path, sky)

# The importer passes over a specular factor.
with open(path, "rb") as file:
    header = file.read(20)
    document = json.loads(file.read(int.from_bytes(header[12:16], "little")))
matte = {
    material.get("name")
    for material in document.get("materials", [])
    if material.get("extensions", {}).get("KHR_materials_specular", {}).get("specularFactor") == 0
}


def simpler_shader(nodes, links, inputs):
    """What a user of Cycles would put in the place of a Principled node, if anything."""
    plain = lambda name: None if inputs[name].is_linked else inputs[name].default_value

    def tinted(kind):
        node = nodes.new(kind)
        node.inputs[0].default_value = inputs["Base Color"].default_value
        for link in inputs["Base Color"].links:
            links.new(link.from_socket, node.inputs[0])
        return node

    if plain("Transmission") == 1:
        # A thin pane, which must let shadow rays through.
        mix, mirror = nodes.new("ShaderNodeMixShader"), nodes.new("ShaderNodeBsdfGlossy")
        mirror.inputs["Color"].default_value = (1, 1, 1, 1)
        mirror.inputs["Roughness"].default_value = mix.inputs[0].default_value = 0.04
        links.new(tinted("ShaderNodeBsdfTransparent").outputs[0], mix.inputs[1])
        links.new(mirror.outputs[0], mix.inputs[2])
        return mix
    if plain("Specular") != 0 or plain("Metallic") != 0 or plain("Alpha") != 1 or not plain("Emission"):
        return None
    if not any(plain("Emission")[:3]):
        return tinted("ShaderNodeBsdfDiffuse")
    lamp = nodes.new("ShaderNodeEmission")
    lamp.inputs[0].default_value = plain("Emission")
    lamp.inputs["Strength"].default_value = plain("Emission Strength")
    return lamp


for material in bpy.data.materials:
    nodes, links = material.node_tree.nodes, material.node_tree.links
    for node in [node for node in nodes if node.type == "BSDF_PRINCIPLED"]:
        if material.name in matte:
            node.inputs["Specular"].default_value = 0
        shader = simpler_shader(nodes, links, node.inputs)
        if shader:
            links.new(shader.outputs[0], node.outputs[0].links[0].to_socket)
for light in bpy.data.lights:
    if light.type == "SUN":
        light.angle = 0

camera = bpy.data.objects.new("probe", bpy.data.cameras.new("probe"))
scene.collection.objects.link(camera)
scene.camera = camera
camera.data.type = "PANO"
camera.data.cycles.panorama_type = "EQUIRECTANGULAR"
camera.data.clip_start, camera.data.clip_end = 1e-4, 1e9
camera.location = (float(x), -float(z), float(y))
camera.rotation_euler = (math.pi / 2, 0, -math.pi / 2)

cycles = scene.cycles
cycles.glossy_bounces = cycles.transmission_bounces = 64
cycles.pixel_filter_type = "BOX"
render = scene.render
render.use_persistent_data = True
render.resolution_x, render.resolution_y = int(width), int(width) // 2
render.threads_mode, render.threads = "FIXED", int(threads)
render.image_settings.file_format, render.image_settings.color_depth = "OPEN_EXR", "32"

for seed, count in [(0, 1), (0, 1)] + [(seed, samples) for seed in seeds]:
    cycles.seed, cycles.samples = int(seed), int(count)
    scene.update_tag()
    start, used = time.perf_counter(), time.process_time()
    bpy.ops.render.render()
    print("seconds", time.perf_counter() - start, time.process_time() - used)
    bpy.data.images["Render Result"].save_render(f"{out}/{seed}.exr")
print("version", bpy.app.version_string)
