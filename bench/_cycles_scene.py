# Sets Blender up alike for the benchmarks that run Cycles.
import bpy
import numpy

numpy.bool = bool  # Blender 3.4's importer predates the NumPy that Debian gives it.


def open_scene(path, sky):
    """A glTF file under a panorama, if one is named, for Cycles unclamped and not denoised."""
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.ops.import_scene.gltf(filepath=path, convert_lighting_mode="RAW")
    scene = bpy.context.scene
    if sky:
        scene.world = bpy.data.worlds.new("sky")
        scene.world.use_nodes = True
        tree = scene.world.node_tree
        panorama = tree.nodes.new("ShaderNodeTexEnvironment")
        panorama.image = bpy.data.images.load(sky)
        tree.links.new(panorama.outputs[0], tree.nodes["Background"].inputs[0])
    scene.render.engine = "CYCLES"
    cycles = scene.cycles
    cycles.max_bounces = cycles.diffuse_bounces = cycles.transparent_max_bounces = 64
    cycles.sample_clamp_indirect = 0
    cycles.use_denoising = cycles.use_adaptive_sampling = False
    return scene
