# Bakes a matte glTF scene's light with Cycles on its second UV set, unclamped and not denoised. Prints
# the seconds of a bake of one sample, and then of one for each seed. The meshes are joined first,
# since Blender sets the whole scene up again for each object that it bakes.
#
#     blender -b -P _cycles_lightmap.py -- SCENE SKY OUT_DIR WIDTH HEIGHT SAMPLES SEED...
import os
import sys
import time

import bpy
import numpy

sys.dont_write_bytecode = True
sys.path.append(os.path.dirname(__file__))
from _cycles_scene import open_scene

path, sky, out, width, height, samples, *seeds = sys.argv[sys.argv.index("--") + 1 :]
scene = open_scene(path, sky)
page = bpy.data.images.new("page", int(width), int(height), alpha=True, float_buffer=True)

for material in bpy.data.materials:
    nodes, links = material.node_tree.nodes, material.node_tree.links
    for node in [node for node in nodes if node.type == "BSDF_PRINCIPLED"]:
        shader = nodes.new("ShaderNodeBsdfDiffuse")
        shader.inputs[0].default_value = node.inputs["Base Color"].default_value
        for link in node.inputs["Base Color"].links:
            links.new(link.from_socket, shader.inputs[0])
        for link in node.inputs["Alpha"].links:
            solid, shader = shader, nodes.new("ShaderNodeMixShader")
            links.new(link.from_socket, shader.inputs[0])
            links.new(nodes.new("ShaderNodeBsdfTransparent").outputs[0], shader.inputs[1])
            links.new(solid.outputs[0], shader.inputs[2])
        links.new(shader.outputs[0], node.outputs[0].links[0].to_socket)
    nodes.active = nodes.new("ShaderNodeTexImage")
    nodes.active.image = page

meshes = [one for one in scene.objects if one.type == "MESH"]
for one in scene.objects:
    one.select_set(one in meshes)
bpy.context.view_layer.objects.active = meshes[0]
bpy.ops.object.join()
meshes[0].data.uv_layers.active_index = 1

cycles = scene.cycles
for seed, count in [(0, 1)] + [(seed, samples) for seed in seeds]:
    cycles.seed, cycles.samples = int(seed), int(count)
    start = time.perf_counter()
    bpy.ops.object.bake(type="DIFFUSE", pass_filter={"DIRECT", "INDIRECT"}, margin=0)
    print("seconds", time.perf_counter() - start)
    rows = numpy.empty(len(page.pixels), numpy.float32)
    page.pixels.foreach_get(rows)
    # Irradiance, with row 0 on top.
    (rows.reshape(int(height), -1, 4)[::-1, :, :3] * numpy.float32(numpy.pi)).tofile(f"{out}/{seed}.rgb")
print("version", bpy.app.version_string)
