// Generated from the WGSL of this folder by `deno task kernels`. Do not edit.

/** The passes of `_gpu_stages.wgsl`. */
export const WGSL: string = `
const ALBEDO_STEPS = 32u;
const ALBEDO_TABLE = 1120u;
const BINS = 256u;
const BIN_LEVELS = 4u;
const BLENDED = 16u;
const BLIND = 32u;
const BOUNCED_ONLY = 16u;
const CASTS_NO_SHADOW = 64u;
const CELL_BOUNCES = 3u;
const CELL_CUT = 173u;
const CELL_SKY = 88u;
const CLAMP_U = 1u;
const DIRECTIONAL = 2u;
const DIRECT_ONLY = 64u;
const EMITS = 2u;
const ENTER_INSTANCE = 7u;
const FILTERED = 268435456u;
const FLOAT_TEXELS = 64u;
const FROM_LAMP = 2u;
const FROM_LIGHT = 1u;
const FROM_SKY = 3u;
const GLASS = 256u;
const INDIRECT_ONLY = 8u;
const IS_LAMP = 268435456u;
const MASKED = 8u;
const MIRROR_U = 2u;
const NEAREST = 16u;
const ONLY_LIGHT = 4u;
const PATHS_PER_GLANCE = 4u;
const PROBES = 1u;
const REFLECTED = 2u;
const ROW_BITS = 268435455u;
const SCATTERED = 1u;
const SECOND_UV = 32u;
const SMOOTH = 1u;
const SOBOL_TABLE = 96u;
const SOLID = 512u;
const SPOT = 1u;
const SRGB = 128u;
const SRGB_TABLE = 32u;
const SURFACES = 2u;
const TRANSFORMED = 256u;
const TWIN = 268435456u;
const UNBENT = 4u;
const UNLIT = 4u;
const USES_COLORS = 4u;
const USES_EMITTERS = 512u;
const USES_FILTER = 32u;
const USES_FLOAT_TEXELS = 16u;
const USES_GLOSS = 64u;
const USES_GUIDE = 8192u;
const USES_INSTANCES = 1u;
const USES_LIGHTS = 256u;
const USES_NORMALS = 2u;
const USES_NORMAL_MAPS = 16384u;
const USES_PANORAMA = 4096u;
const USES_RARE_MAPS = 32768u;
const USES_SKY = 2048u;
const USES_SOLID_GLASS = 128u;
const USES_TEXTURES = 8u;
const USES_TREE_LIGHTS = 1024u;
const VIEWS = 0u;
const VRML_FALLOFF = 4u;
const WORLD = 16u;
const LIGHT_ROWS = 5u;
const CLUSTER_ROWS = 3u;
const ITEM_ROWS = 5u;
const PATCH_ROWS = 7u;
const RAY_ROWS = 3u;
const HIT_ROWS = 2u;
const PATH_ROWS = 4u;
const OUTCOME_ROWS = 2u;
fn worldSkyColor(at: u32) -> vec3f { return bitcast<vec3f>(row(at + 0u).xyz); }
fn worldGrain(at: u32) -> f32 { return bitcast<f32>(row(at + 0u).w); }
fn worldRoot(at: u32) -> u32 { return row(at + 1u).x; }
fn worldBounces(at: u32) -> u32 { return row(at + 1u).z; }
fn worldReach(at: u32) -> f32 { return bitcast<f32>(row(at + 1u).w); }
fn worldSkyPixels(at: u32) -> u32 { return row(at + 2u).x; }
fn worldSkyWidth(at: u32) -> u32 { return row(at + 2u).y; }
fn worldSkyHeight(at: u32) -> u32 { return row(at + 2u).z; }
fn worldSkyTree(at: u32) -> u32 { return row(at + 2u).w; }
fn worldSkyLevels(at: u32) -> u32 { return row(at + 3u).x; }
fn worldSkyDetails(at: u32) -> u32 { return row(at + 3u).y; }
fn worldLights(at: u32) -> u32 { return row(at + 3u).z; }
fn worldLightCount(at: u32) -> u32 { return row(at + 3u).w; }
fn worldLampTree(at: u32) -> u32 { return row(at + 4u).x; }
fn worldCutLevels(at: u32) -> u32 { return row(at + 4u).y; }
fn worldSmallLight(at: u32) -> f32 { return bitcast<f32>(row(at + 4u).z); }
fn worldProbeBlur(at: u32) -> f32 { return bitcast<f32>(row(at + 4u).w); }
fn worldCausticBlur(at: u32) -> f32 { return bitcast<f32>(row(at + 5u).x); }
fn worldCellTree(at: u32) -> u32 { return row(at + 5u).y; }
fn worldCells(at: u32) -> u32 { return row(at + 5u).z; }
fn worldTypical(at: u32) -> f32 { return bitcast<f32>(row(at + 5u).w); }
fn instanceX(at: u32) -> vec3f { return bitcast<vec3f>(row(at + 0u).xyz); }
fn instanceSurface(at: u32) -> u32 { return row(at + 0u).w; }
fn instanceY(at: u32) -> vec3f { return bitcast<vec3f>(row(at + 1u).xyz); }
fn instanceHandedness(at: u32) -> f32 { return bitcast<f32>(row(at + 1u).w); }
fn instanceZ(at: u32) -> vec3f { return bitcast<vec3f>(row(at + 2u).xyz); }
fn instanceShift(at: u32) -> vec3f { return bitcast<vec3f>(row(at + 3u).xyz); }
fn instanceBackX(at: u32) -> vec3f { return bitcast<vec3f>(row(at + 4u).xyz); }
fn instanceRoot(at: u32) -> u32 { return row(at + 4u).w; }
fn instanceBackY(at: u32) -> vec3f { return bitcast<vec3f>(row(at + 5u).xyz); }
fn instanceBackZ(at: u32) -> vec3f { return bitcast<vec3f>(row(at + 6u).xyz); }
fn instanceFiltered(at: u32) -> u32 { return row(at + 6u).w; }
struct Triangle { a: u32, b: u32, c: u32, surface: u32 }
fn loadTriangle(at: u32) -> Triangle { let r0 = row(at + 0u); return Triangle(r0.x, r0.y, r0.z, r0.w); }
fn vertexPosition(at: u32) -> vec3f { return bitcast<vec3f>(row(at + 0u).xyz); }
fn vertexNormal(at: u32) -> u32 { return row(at + 0u).w; }
fn vertexUv(at: u32) -> vec2f { return bitcast<vec2f>(row(at + 1u).xy); }
fn vertexTangent(at: u32) -> u32 { return row(at + 1u).z; }
fn surfaceFlags(at: u32) -> u32 { return row(at + 0u).x; }
fn surfaceBaseMap(at: u32) -> u32 { return row(at + 0u).y; }
fn surfaceRoughnessMap(at: u32) -> u32 { return row(at + 0u).z; }
fn surfaceNormalMap(at: u32) -> u32 { return row(at + 0u).w; }
fn surfaceColor(at: u32) -> vec3f { return bitcast<vec3f>(row(at + 1u).xyz); }
fn surfaceAlpha(at: u32) -> f32 { return bitcast<f32>(row(at + 1u).w); }
fn surfaceMetallic(at: u32) -> f32 { return bitcast<f32>(row(at + 2u).x); }
fn surfaceRoughness(at: u32) -> f32 { return bitcast<f32>(row(at + 2u).y); }
fn surfaceNormalScale(at: u32) -> f32 { return bitcast<f32>(row(at + 2u).z); }
fn surfaceTransmission(at: u32) -> f32 { return bitcast<f32>(row(at + 2u).w); }
fn surfaceCoat(at: u32) -> vec3f { return bitcast<vec3f>(row(at + 3u).xyz); }
fn surfaceSpecular(at: u32) -> f32 { return bitcast<f32>(row(at + 3u).w); }
fn surfaceEmission(at: u32) -> vec3f { return bitcast<vec3f>(row(at + 4u).xyz); }
fn surfaceEmissionMap(at: u32) -> u32 { return row(at + 4u).w; }
fn surfaceCutoff(at: u32) -> f32 { return bitcast<f32>(row(at + 5u).x); }
fn surfaceSecondUvs(at: u32) -> u32 { return row(at + 5u).y; }
fn surfaceColors(at: u32) -> u32 { return row(at + 5u).z; }
fn surfaceRank(at: u32) -> u32 { return row(at + 5u).w; }
fn surfaceAbsorption(at: u32) -> vec3f { return bitcast<vec3f>(row(at + 6u).xyz); }
fn surfaceIor(at: u32) -> f32 { return bitcast<f32>(row(at + 6u).w); }
fn surfaceSpecularMap(at: u32) -> u32 { return row(at + 7u).x; }
fn surfaceCoatMap(at: u32) -> u32 { return row(at + 7u).y; }
fn surfaceTransmissionMap(at: u32) -> u32 { return row(at + 7u).z; }
fn surfaceFirstTriangle(at: u32) -> u32 { return row(at + 7u).w; }
fn surfaceLeaves(at: u32) -> u32 { return row(at + 8u).x; }
fn surfaceChunk(at: u32) -> u32 { return row(at + 8u).y; }
fn textureTexels(at: u32) -> u32 { return row(at + 0u).x; }
fn textureWidth(at: u32) -> u32 { return row(at + 0u).y; }
fn textureHeight(at: u32) -> u32 { return row(at + 0u).z; }
fn textureFlags(at: u32) -> u32 { return row(at + 0u).w; }
fn textureMatrix(at: u32) -> vec4f { return bitcast<vec4f>(row(at + 1u).xyzw); }
fn textureShift(at: u32) -> vec2f { return bitcast<vec2f>(row(at + 2u).xy); }
struct Light { position: vec3f, range: f32, axis: vec3f, flags: u32, color: vec3f, dropOff: f32, attenuation: vec3f, ramp: vec2f }
fn loadLight(at: u32) -> Light { let r0 = row(at + 0u); let r1 = row(at + 1u); let r2 = row(at + 2u); let r3 = row(at + 3u); let r4 = row(at + 4u); return Light(bitcast<vec3f>(r0.xyz), bitcast<f32>(r0.w), bitcast<vec3f>(r1.xyz), r1.w, bitcast<vec3f>(r2.xyz), bitcast<f32>(r2.w), bitcast<vec3f>(r3.xyz), bitcast<vec2f>(r4.xy)); }
fn lampLight(at: u32) -> u32 { return row(at + 0u).x; }
fn lampInstance(at: u32) -> u32 { return row(at + 0u).y; }
fn lampFirstTriangle(at: u32) -> u32 { return row(at + 0u).z; }
fn lampCount(at: u32) -> u32 { return row(at + 0u).w; }
fn lampShares(at: u32) -> u32 { return row(at + 1u).x; }
fn lampRadiance(at: u32) -> f32 { return bitcast<f32>(row(at + 1u).y); }
struct Cluster { center: vec3f, radius: f32, axis: vec3f, spread: f32, fading: f32, steady: f32, slack: f32, link: u32 }
fn loadCluster(at: u32) -> Cluster { let r0 = row(at + 0u); let r1 = row(at + 1u); let r2 = row(at + 2u); return Cluster(bitcast<vec3f>(r0.xyz), bitcast<f32>(r0.w), bitcast<vec3f>(r1.xyz), bitcast<f32>(r1.w), bitcast<f32>(r2.x), bitcast<f32>(r2.y), bitcast<f32>(r2.z), r2.w); }
fn clusterLink(at: u32) -> u32 { return row(at + 2u).w; }
struct Entry { before: f32, chance: f32, cluster: u32 }
fn loadEntry(at: u32) -> Entry { let r0 = row(at + 0u); return Entry(bitcast<f32>(r0.x), bitcast<f32>(r0.y), r0.z); }
struct Split { threshold: f32, axis: u32, children: u32, cell: u32 }
fn loadSplit(at: u32) -> Split { let r0 = row(at + 0u); return Split(bitcast<f32>(r0.x), r0.y, r0.z, r0.w); }
fn cellTrust(at: u32) -> f32 { return bitcast<f32>(row(at + 0u).x); }
fn cellIndirect(at: u32) -> f32 { return bitcast<f32>(row(at + 0u).y); }
fn cellTotal(at: u32) -> f32 { return bitcast<f32>(row(at + 0u).z); }
fn cellSkyClear(at: u32) -> f32 { return bitcast<f32>(row(at + 0u).w); }
fn cellLightsClear(at: u32) -> vec4f { return bitcast<vec4f>(row(at + 1u).xyzw); }
fn cellLampsClear(at: u32) -> f32 { return bitcast<f32>(row(at + 2u).x); }
struct Item { origin: vec3f, seed: u32, firstSample: u32, samples: u32, firstPatch: u32, patches: u32, corner: vec3f, across: vec3f, down: vec3f }
fn loadItem(at: u32) -> Item { let r0 = workRow(at + 0u); let r1 = workRow(at + 1u); let r2 = workRow(at + 2u); let r3 = workRow(at + 3u); let r4 = workRow(at + 4u); return Item(bitcast<vec3f>(r0.xyz), r0.w, r1.x, r1.y, r1.z, r1.w, bitcast<vec3f>(r2.xyz), bitcast<vec3f>(r3.xyz), bitcast<vec3f>(r4.xyz)); }
struct Patch { corner: vec3f, until: f32, edgeU: vec3f, isTriangle: u32, edgeV: vec3f, flat: vec3f, normal: vec3f, normalU: vec3f, normalV: vec3f }
fn loadPatch(at: u32) -> Patch { let r0 = workRow(at + 0u); let r1 = workRow(at + 1u); let r2 = workRow(at + 2u); let r3 = workRow(at + 3u); let r4 = workRow(at + 4u); let r5 = workRow(at + 5u); let r6 = workRow(at + 6u); return Patch(bitcast<vec3f>(r0.xyz), bitcast<f32>(r0.w), bitcast<vec3f>(r1.xyz), r1.w, bitcast<vec3f>(r2.xyz), bitcast<vec3f>(r3.xyz), bitcast<vec3f>(r4.xyz), bitcast<vec3f>(r5.xyz), bitcast<vec3f>(r6.xyz)); }
fn patchUntil(at: u32) -> f32 { return bitcast<f32>(workRow(at + 0u).w); }
struct Ray { origin: vec3f, near: f32, direction: vec3f, stop: f32, passed: u32, passedInstance: u32, castersOnly: u32, far: f32 }
fn loadRay(at: u32) -> Ray { let r0 = workRow(at + 0u); let r1 = workRow(at + 1u); let r2 = workRow(at + 2u); return Ray(bitcast<vec3f>(r0.xyz), bitcast<f32>(r0.w), bitcast<vec3f>(r1.xyz), bitcast<f32>(r1.w), r2.x, r2.y, r2.z, bitcast<f32>(r2.w)); }
fn storeRay(at: u32, r: Ray) { storeRow(at + 0u, vec4u(bitcast<u32>(r.origin.x), bitcast<u32>(r.origin.y), bitcast<u32>(r.origin.z), bitcast<u32>(r.near))); storeRow(at + 1u, vec4u(bitcast<u32>(r.direction.x), bitcast<u32>(r.direction.y), bitcast<u32>(r.direction.z), bitcast<u32>(r.stop))); storeRow(at + 2u, vec4u(r.passed, r.passedInstance, r.castersOnly, bitcast<u32>(r.far))); }
struct Hit { distance: f32, margin: f32, triangle: u32, instance: u32, weights: vec2f }
fn loadHit(at: u32) -> Hit { let r0 = workRow(at + 0u); let r1 = workRow(at + 1u); return Hit(bitcast<f32>(r0.x), bitcast<f32>(r0.y), r0.z, r0.w, bitcast<vec2f>(r1.xy)); }
fn storeHit(at: u32, r: Hit) { storeRow(at + 0u, vec4u(bitcast<u32>(r.distance), bitcast<u32>(r.margin), r.triangle, r.instance)); storeRow(at + 1u, vec4u(bitcast<u32>(r.weights.x), bitcast<u32>(r.weights.y), 0u, 0u)); }
struct Path { throughput: vec3f, density: f32, normal: vec3f, cell: u32, reversed: u32, seed: u32, left: u32, flags: u32, slot: u32, medium: u32, gain: f32 }
fn loadPath(at: u32) -> Path { let r0 = workRow(at + 0u); let r1 = workRow(at + 1u); let r2 = workRow(at + 2u); let r3 = workRow(at + 3u); return Path(bitcast<vec3f>(r0.xyz), bitcast<f32>(r0.w), bitcast<vec3f>(r1.xyz), r1.w, r2.x, r2.y, r2.z, r2.w, r3.x, r3.y, bitcast<f32>(r3.z)); }
fn storePath(at: u32, r: Path) { storeRow(at + 0u, vec4u(bitcast<u32>(r.throughput.x), bitcast<u32>(r.throughput.y), bitcast<u32>(r.throughput.z), bitcast<u32>(r.density))); storeRow(at + 1u, vec4u(bitcast<u32>(r.normal.x), bitcast<u32>(r.normal.y), bitcast<u32>(r.normal.z), r.cell)); storeRow(at + 2u, vec4u(r.reversed, r.seed, r.left, r.flags)); storeRow(at + 3u, vec4u(r.slot, r.medium, bitcast<u32>(r.gain), 0u)); }
fn pathSlot(at: u32) -> u32 { return workRow(at + 3u).x; }
struct Shadow { light: vec3f, slot: u32, triangle: u32, instance: u32, source: u32, medium: u32 }
struct Outcome { light: vec4f, direction: vec3f, weight: f32 }
fn loadOutcome(at: u32) -> Outcome { let r0 = workRow(at + 0u); let r1 = workRow(at + 1u); return Outcome(bitcast<vec4f>(r0.xyzw), bitcast<vec3f>(r1.xyz), bitcast<f32>(r1.w)); }
fn storeOutcome(at: u32, r: Outcome) { storeRow(at + 0u, vec4u(bitcast<u32>(r.light.x), bitcast<u32>(r.light.y), bitcast<u32>(r.light.z), bitcast<u32>(r.light.w))); storeRow(at + 1u, vec4u(bitcast<u32>(r.direction.x), bitcast<u32>(r.direction.y), bitcast<u32>(r.direction.z), bitcast<u32>(r.weight))); }
fn outcomeLight(at: u32) -> vec4f { return bitcast<vec4f>(workRow(at + 0u).xyzw); }
struct Visit { tally: vec4f, position: vec3f, parent: u32, normal: vec3f, reflected: f32, offered: vec3f, leaving: f32, weight: f32, bin: u32, skyBin: u32, drawn: u32, sawSky: f32, diffuse: f32 }
struct Bsdf {
normal: vec3f,
flat: vec3f,
view: vec3f,
cosine: f32,
alpha: f32,
sharp: bool,
diffuse: vec3f,
f0: vec3f,
f90: f32,
gloss: vec3f,
glass: f32,
tint: vec3f,
eta: f32,
specular: f32,
clear: vec3f,
odds: vec3f,
}
fn matteBsdf(color: vec3f, normal: vec3f, flat: vec3f) -> Bsdf {
var b = Bsdf();
b.normal = normal;
b.flat = flat;
b.cosine = 1.0;
b.alpha = 1.0;
b.diffuse = color;
b.odds.x = 1.0;
return b;
}
fn coatedBsdf(m: Material, normal: vec3f, flat: vec3f, view: vec3f, entering: bool, least: f32) -> Bsdf {
var b = matteBsdf(m.color, normalize(normal + view * max(0.01 - dot(normal, view), 0.0)), flat);
b.view = view;
b.cosine = clamp(dot(b.normal, view), 1e-3, 1.0);
b.alpha = m.roughness * m.roughness;
b.sharp = b.alpha < least;

let albedo = facetAlbedo(b.cosine, m.roughness);
let single = albedo.x + albedo.y;
let through = (1.0 - m.metallic) * m.transmission;
b.glass = select(0.0, through, m.solid);
let coated = 1.0 - m.metallic - b.glass;
let metal = min(m.color, vec3f(1.0));
b.f0 = m.coat * coated + metal * m.metallic;
b.f90 = m.specular * coated + m.metallic;
let metalMean = mix(metal, vec3f(1.0), 1.0 / 21.0);
let metalAgain = metalMean * metalMean * single / (1.0 - metalMean * (1.0 - single));
let coatMean = mix(largest(m.coat), m.specular, 1.0 / 21.0);
let coatAgain = coatMean * coatMean * single / (1.0 - coatMean * (1.0 - single));
let again = (metalAgain * m.metallic + coatAgain * coated) * (1.0 - single);
let spread = saturate(b.alpha * 2.0);
let kept = again * (1.0 - spread);
b.f0 += kept / single;
b.f90 += largest(kept) / single;
b.gloss = b.f0 * albedo.x + b.f90 * albedo.y;

let coat = largest(m.coat) * albedo.x + m.specular * albedo.y + coatAgain * (1.0 - single);
let base = m.color * (1.0 - coat);
b.diffuse = base * (1.0 - m.metallic - through) + again * spread;
b.clear = base * (through - b.glass);
b.tint = metal;
b.eta = select(1.0 / m.ior, m.ior, entering);
b.specular = m.specular;
let shiny = sum(b.gloss) * saturate(1.4 - 1.5 * b.alpha);
let weights = vec3f(sum(b.diffuse) + sum(b.gloss) - shiny, shiny, b.glass * 3.0);
b.odds = weights / max(sum(weights), 1e-30);
return b;
}
fn makeBsdf(m: Material, normal: vec3f, flat: vec3f, view: vec3f, entering: bool, least: f32) -> Bsdf {
var b = matteBsdf(m.color, normal, flat);
if (has(USES_GLOSS)) {
if (m.metallic + m.specular + m.transmission > 0.0) {
b = coatedBsdf(m, normal, flat, view, entering, least);
}
}
return b;
}
fn albedoOf(b: Bsdf) -> vec3f { return b.diffuse + b.gloss + b.glass * mix(b.tint, vec3f(1.0), 0.1); }
fn glassReflects(b: Bsdf, cosine: f32) -> f32 {
let share = fresnel(cosine, b.eta);
return select(share * b.specular, 1.0, share >= 1.0);
}
fn glassDensity(b: Bsdf, direction: vec3f, refracts: bool) -> f32 {
let along = normalize(b.view + direction * select(1.0, b.eta, refracts));
let facet = along * signOf(dot(along, b.normal));
let near = dot(b.view, facet);
let far = dot(direction, facet);
let seen = facetDensity(b.normal, facet, b.alpha) * 2.0 / (b.cosine + stretched(b.cosine, b.alpha));
let reflected = glassReflects(b, near);
let widening = b.eta / max(abs(near + b.eta * far), 1e-9);
let refracted = (1.0 - reflected) * near * max(-far, 0.0) * widening * widening;
return select(0.0, seen * select(reflected * 0.25, refracted, refracts), near > 0.0);
}
struct Scattering { value: vec3f, density: f32, diffuse: f32 }
fn evaluateUnfolded(b: Bsdf, direction: vec3f, refracts: bool) -> Scattering {
let cosine = select(max(dot(b.normal, direction), 0.0), 0.0, refracts);
let diffuse = cosine * (1.0 / PI);
var s = Scattering(b.diffuse * diffuse, b.odds.x * diffuse, diffuse);
if (has(USES_GLOSS)) {
if (!b.sharp && cosine > 0.0 && b.f90 > 0.0) {
let facet = normalize(b.view + direction);
let facets = facetDensity(b.normal, facet, b.alpha);
let seen = stretched(b.cosine, b.alpha);
let unmasked = 0.5 * cosine / (cosine * seen + b.cosine * stretched(cosine, b.alpha));
s.value += mix(b.f0, vec3f(b.f90), schlick(dot(b.view, facet))) * (facets * unmasked);
s.density += b.odds.y * facets * 0.5 / (capBound(b.cosine, b.alpha) * b.cosine + seen);
}
}
if (has(USES_SOLID_GLASS)) {
if (!b.sharp && b.glass > 0.0) {
let density = glassDensity(b, direction, refracts);
s.value += select(vec3f(1.0), b.tint, refracts) * (b.glass * density);
s.density += b.odds.z * density;
}
}
return s;
}
fn evaluate(b: Bsdf, direction: vec3f) -> Scattering {
let refracts = dot(direction, b.flat) <= 0.0;
var s = evaluateUnfolded(b, direction, refracts);
if (has(USES_NORMALS | USES_GLOSS)) {
let folded = mirrored(direction, b.flat);
if ((dot(folded, b.normal) > 0.0 && !refracts) || b.glass > 0.0) {
let more = evaluateUnfolded(b, folded, refracts);
s = Scattering(s.value + more.value, s.density + more.density, s.diffuse + more.diffuse);
}
}
return s;
}
fn folded(b: Bsdf, direction: vec3f, refracts: bool) -> vec3f {
let height = dot(direction, b.flat);
return direction - b.flat * (2.0 * select(min(height, 0.0), max(height, 0.0), refracts));
}
fn refracted(b: Bsdf, facet: vec3f) -> vec3f {
let cosine = dot(b.view, facet);
return facet * (cosine / b.eta - refractedCosine(cosine, b.eta)) - b.view / b.eta;
}
struct Bounce { direction: vec3f, valid: bool, sharp: bool, weight: vec3f }
fn sampleBsdf(b: Bsdf, random: vec2f) -> Bounce {
let frame = frameOf(b.normal);
let lobe = choose(b.odds.x, b.odds.y + b.odds.z, random.x);
let disc = circle(random.y) * sqrt(lobe.rest);
var bounce = Bounce(outOf(frame, vec3f(disc, sqrt(1.0 - lobe.rest))), true, false, vec3f());
var refracts = false;
if (has(USES_GLOSS)) {
if (lobe.second) {
let kind = choose(b.odds.y, b.odds.z, lobe.rest);
let bound = select(capBound(b.cosine, b.alpha), 1.0, kind.second);
let spin = random.y * 4096.0;
let local = sampleFacet(into(frame, b.view), b.alpha, bound, vec2f(kind.rest, random.y));
let facet = outOf(frame, local);
let direction = -mirrored(b.view, facet);
let valid = b.sharp || kind.second || dot(direction, b.normal) > 0.0;
bounce = Bounce(direction, valid, b.sharp, b.gloss / b.odds.y);
if (has(USES_SOLID_GLASS)) {
if (kind.second) {
let pick = select(spin - floor(spin), kind.rest, b.alpha == 0.0);
refracts = pick >= glassReflects(b, dot(b.view, facet));
bounce.direction = select(direction, refracted(b, facet), refracts);
bounce.weight = select(vec3f(1.0), b.tint, refracts) * (b.glass / b.odds.z);
}
}
}
}
bounce.direction = folded(b, bounce.direction, refracts);
return bounce;
}
fn spotlight(axis: vec3f, direction: vec3f, blur: f32) -> f32 {
let area = blur * blur;
return max(1.0 - dot(direction - axis, direction - axis) / area, 0.0) * 2.0 / (PI * area);
}
fn glint(b: Bsdf, direction: vec3f, blur: f32) -> vec3f {
let refracts = dot(direction, b.flat) <= 0.0;
var axis = -mirrored(b.view, b.normal);
var color = select(b.gloss, vec3f(0.0), refracts);
if (has(USES_SOLID_GLASS)) {
let reflected = glassReflects(b, b.cosine);
color += select(vec3f(reflected), b.tint * (1.0 - reflected), refracts) * b.glass;
axis = select(axis, refracted(b, b.normal), refracts && b.glass > 0.0);
}
let centre = folded(b, axis, refracts);
let shape = spotlight(centre, direction, blur) + spotlight(centre, mirrored(direction, b.flat), blur);
return color * shape;
}
fn unabsorbed(medium: u32, distance: f32) -> vec3f {
let depth = surfaceAbsorption(medium) * -distance;
return vec3f(halvings(depth.x), halvings(depth.y), halvings(depth.z));
}
const BINS_PER_STERADIAN = f32(BINS) / (4.0 * PI);
fn findCell(position: vec3f, normal: vec3f) -> u32 {
if (!isGuided()) { return worldCells(WORLD); }
var node = loadSplit(worldCellTree(WORLD));
while (node.children != 0u) {
let v = select(position, normal, node.axis > 3u);
let value = select(select(v.x, v.y, isSet(node.axis, 1u)), v.z, isSet(node.axis, 2u));
node = loadSplit(node.children + u32(value >= node.threshold));
}
return node.cell;
}
fn binOf(point: vec2f) -> u32 {
let cell = cellAt(point, BIN_LEVELS);
return (cell.y << BIN_LEVELS) + cell.x;
}
fn guideDensity(cell: u32, bin: u32) -> f32 {
let place = vec2u(bin & ((1u << BIN_LEVELS) - 1u), bin >> BIN_LEVELS);
return chanceOf(cell + CELL_BOUNCES, place, BIN_LEVELS) * BINS_PER_STERADIAN;
}
fn sampleGuide(cell: u32, random: vec2f) -> vec3f {
let bin = descend(cell + CELL_BOUNCES, Descent(vec2u(), 1.0, random), 0u, BIN_LEVELS);
return fromSquare(pointOf(bin, BIN_LEVELS));
}
fn noHit(ray: Ray) -> Hit { return Hit(ray.far, 0.0, 0u, 0u, vec2f()); }
fn searchStart(ray: Ray) -> f32 { return ray.near * 0.99; }
fn searchLimit(hit: Hit) -> f32 { return hit.distance + hit.margin * 2.0; }
fn cornersAt(at: u32) -> Frame {
return Frame(
vec3f(realAt(at), realAt(at + 12u), realAt(at + 24u)),
vec3f(realAt(at + 4u), realAt(at + 16u), realAt(at + 28u)),
vec3f(realAt(at + 8u), realAt(at + 20u), realAt(at + 32u)),
);
}
struct Layer { normal: vec3f, order: u32 }
fn layerOf(triangle: u32, instance: u32, direction: vec3f) -> Layer {
let spot = spotOf(triangle, instance, vec2f());
let normal = locate(spot).normal;
let smallness = 255u - ((bitcast<u32>(sum(abs(normal))) >> 23u) & 255u);
let isHidden = isSet(spot.corners.surface, TWIN) && dot(normal, direction) > 0.0;
return Layer(unitOf(normal), select((surfaceRank(spot.surface) << 8u) | smallness, 0u, isHidden));
}
fn meet(ray: Ray, best: Hit, corners: Frame, number: u32, instance: u32) -> Hit {
var origin = ray.origin;
var direction = ray.direction;
var filtered = isSet(number, FILTERED);
if (has(USES_INSTANCES)) {
if (instance != 0u) {
origin = outOf(backAxesOf(instance), ray.origin - instanceShift(instance));
direction = outOf(backAxesOf(instance), ray.direction);
filtered = instanceFiltered(instance) != 0u;
}
}
let edgeU = corners.y - corners.x;
let edgeV = corners.z - corners.x;
let normal = areaNormal(edgeU, edgeV, corners.z - corners.y);
let offset = corners.x - origin;
let slope = dot(normal, direction);
let inverse = 1.0 / select(slope, 1e-36, abs(slope) < 1e-36);
let moment = cross(offset, direction);
let u = saturate(dot(edgeV, moment) * inverse);
let weights = vec2f(u, clamp(-dot(edgeU, moment) * inverse, 0.0, 1.0 - u));
let depths = vec3f(dot(offset, direction), dot(edgeU, direction), dot(edgeV, direction)) /
dot(direction, direction);
let distance = clamp(
dot(normal, offset) * inverse,
depths.x + min(min(depths.y, depths.z), 0.0),
depths.x + max(max(depths.y, depths.z), 0.0),
);
let scale = sum(abs(normal));
let magnitude = abs(corners.x) + abs(edgeU) + abs(edgeV) + abs(origin);
let grain = worldGrain(WORLD) * largest(abs(direction));
let thickness = dot(abs(normal), magnitude) * 4e-7 + grain * scale;
let margin = thickness / max(max(abs(slope), 0.005 * scale * largest(abs(direction))), 1e-36);

let hit = Hit(distance, margin, number & ROW_BITS, instance, weights);
let slack = max(margin, best.margin);
let ties = best.triangle != 0u && abs(distance - best.distance) <= slack;
let retraces = ray.passed != 0u && abs(distance - ray.near) <= margin * 2.0;
var isAhead = distance > ray.near || (distance == 0.0 && ray.passed == 0u);
var isBest = distance < best.distance;
if (ties || retraces) {
let own = layerOf(hit.triangle, instance, ray.direction);
for (var i = 0u; i < 2u; i++) {
let isPassed = i == 1u;
if (select(ties, retraces, isPassed)) {
let triangle = select(best.triangle, ray.passed, isPassed);
let other = layerOf(triangle, select(best.instance, ray.passedInstance, isPassed), ray.direction);
let isLevel = abs(dot(own.normal, other.normal)) > 0.9999;
if (isLevel && isPassed) { isAhead = own.order < other.order && own.order != 0u; }
if (isLevel && !isPassed) {
let isFirst = select(hit.triangle < triangle, instance < best.instance, instance != best.instance);
isBest = select(own.order > other.order, isFirst, own.order == other.order);
}
}
}
}
var counts = isAhead && isBest;
var stops = distance + margin < ray.stop;
if (has(USES_FILTER)) {
if (counts && filtered) {
let spot = spotOf(hit.triangle, instance, weights);
var coverage = 1.0;
if (isSet(spot.flags, MASKED | BLENDED)) {
coverage = coverageOf(spot, baseColor(spot, lookupAt(spot, BLEND)).a);
}
counts = coverage > 0.0 && !(ray.castersOnly != 0u && isSet(spot.flags, CASTS_NO_SHADOW));
stops = stops && coverage >= 1.0 && !isSet(spot.flags, GLASS);
}
}
return Hit(
select(best.distance, select(distance, -1.0, stops), counts),
select(best.margin, select(margin, 0.0, stops), counts),
select(best.triangle, hit.triangle, counts),
select(best.instance, instance, counts),
select(best.weights, weights, counts),
);
}
fn beyond(ray: Ray, hit: Hit) -> Ray {
let near = max(hit.distance, ray.near);
return Ray(ray.origin, near, ray.direction, ray.stop, hit.triangle, hit.instance, ray.castersOnly, ray.far);
}
fn rayFrom(origin: vec3f, direction: vec3f, far: f32) -> Ray {
return Ray(origin, 0.0, direction, 0.0, 0u, 0u, 0u, far);
}
fn importance(cluster: u32, point: vec3f, normal: vec3f) -> f32 {
let c = loadCluster(cluster);
let offset = c.center - point;
let squared = max(dot(offset, offset), 1e-30);
let inverse = 1.0 / sqrt(squared);
let sine = c.radius * inverse;
let along = -dot(c.axis, offset) * inverse;
let sent = saturate(select(along, abs(along), c.slack < 0.0) + c.spread + abs(c.slack) * sine);
let taken = saturate(dot(normal, offset) * inverse + sine + 1.0 - dot(normal, normal));
return sent * taken * (c.fading / max(squared, c.radius * c.radius * 0.5) + c.steady);
}
struct Pick { leaf: u32, chance: f32, rest: f32 }
fn descendLamps(start: Pick, goal: u32, point: vec3f, normal: vec3f) -> Pick {
var at = start;
var link = clusterLink(start.leaf);
while (!isSet(link, IS_LAMP)) {
let left = importance(at.leaf + CLUSTER_ROWS, point, normal);
let right = importance(link, point, normal);
let side = choose(left, right, at.rest);
let isRight = select(side.second, goal >= link, goal != 0u);
let chance = select(left, right, isRight) / max(left + right, 1e-36);
at = Pick(select(at.leaf + CLUSTER_ROWS, link, isRight), at.chance * chance, side.rest);
link = clusterLink(at.leaf);
}
return at;
}
fn searchCut(cell: u32, goal: u32, random: f32) -> Pick {
if (!isGuided()) { return Pick(worldLampTree(WORLD), 1.0, random); }
var at = cell + CELL_CUT;
for (var step = (1u << worldCutLevels(WORLD)) >> 1u; step > 0u; step >>= 1u) {
let later = loadEntry(at + step);
at += select(0u, step, select(later.before <= random, later.cluster <= goal, goal != 0u));
}
let entry = loadEntry(at);
let rest = min((random - entry.before) / max(entry.chance, 1e-30), ALMOST_ONE);
return Pick(entry.cluster, entry.chance, rest);
}
fn pickLamp(cell: u32, goal: u32, point: vec3f, normal: vec3f, random: f32) -> Pick {
return descendLamps(searchCut(cell, goal, random), goal, point, normal);
}
struct Aim {
direction: vec3f,
distance: f32,
density: f32,
light: vec3f,
strength: f32,
triangle: u32,
instance: u32,
drawn: u32,
punctual: bool,
}
const LEAST_SOLID_ANGLE = 0.01;
struct Outline { corners: Frame, volume: f32, solidAngle: f32 }
fn outlineOf(place: Place, origin: vec3f) -> Outline {
let a = place.corner - origin;
let middle = a + (place.edgeU + place.edgeV) * (1.0 / 3.0);
var outline = Outline();
if (dot(middle, middle) * 3.0 < dot(place.edgeU, place.edgeU) + dot(place.edgeV, place.edgeV)) {
let t = Frame(unitOf(a), unitOf(a + place.edgeU), unitOf(a + place.edgeV));
let volume = abs(dot(t.x, cross(t.y, t.z)));
let solidAngle = 2.0 * angleOf(volume, 1.0 + dot(t.x, t.y) + dot(t.x + t.y, t.z));
outline = Outline(t, volume, select(0.0, solidAngle, solidAngle > LEAST_SOLID_ANGLE && volume > 1e-5));
}
return outline;
}
fn withinOutline(outline: Outline, random: vec2f) -> vec3f {
let t = outline.corners;
let part = circle(outline.solidAngle * random.x * (0.25 / PI));
let weight = outline.volume * part.x - dot(t.x + t.y, t.z) * part.y;
let mirror = t.x * weight + t.z * (part.y + dot(t.x, t.y) * part.y);
let end = mirror * (dot(t.x, mirror) * 2.0 / dot(mirror, mirror)) - t.x;
let spread = dot(t.y, end);
let height = 1.0 + (spread - 1.0) * random.y;
let ratio = sqrt(max(random.y * (1.0 + height) / (1.0 + spread), 0.0));
return normalize(t.y * (height - ratio * spread) + end * ratio);
}
fn triangleDensity(place: Place, outline: Outline, direction: vec3f, distance: f32) -> f32 {
let byArea = distance * distance * 2.0 / max(abs(dot(place.normal, direction)), 1e-30);
return min(select(byArea, 1.0 / outline.solidAngle, outline.solidAngle > 0.0), FAR);
}
fn emitterDensity(path: Path, ray: Ray, hit: Hit, spot: Spot, place: Place) -> f32 {
let s = spot.surface;
let index = (hit.triangle - surfaceFirstTriangle(s)) / max(surfaceChunk(s), 1u);
let leaf = select(0u, word(surfaceLeaves(s) + index), surfaceLeaves(s) != 0u);
var density = 0.0;
if (leaf != 0u) {
let lamp = clusterLink(leaf) & ROW_BITS;
let at = lampShares(lamp) + hit.triangle - lampFirstTriangle(lamp);
let chance = pickLamp(path.cell, leaf, ray.origin, path.normal, 0.0).chance;
let outline = outlineOf(place, ray.origin);
density = chance * (realAt(at + 1u) - realAt(at)) *
triangleDensity(place, outline, ray.direction, hit.distance);
}
return density;
}
fn aimAtTriangles(lamp: u32, origin: vec3f, random: vec2f) -> Aim {
var at = lampShares(lamp);
var count = lampCount(lamp);
while (count > 1u) {
let step = count >> 1u;
at += select(0u, step, realAt(at + step) <= random.x);
count -= step;
}
let share = realAt(at + 1u) - realAt(at);
let u = saturate((random.x - realAt(at)) / max(share, 1e-30));
let triangle = lampFirstTriangle(lamp) + at - lampShares(lamp);
let place = locate(spotOf(triangle, lampInstance(lamp), vec2f()));
let offset = positionOf(place, vec2f(u, 1.0 - u) * sqrt(random.y)) - origin;
var distance = length(offset);
var direction = offset / max(distance, 1e-30);
let outline = outlineOf(place, origin);
if (outline.solidAngle > 0.0) {
direction = withinOutline(outline, vec2f(u, random.y));
distance = dot(place.normal, place.corner - origin) / dot(place.normal, direction);
}
let density = share * triangleDensity(place, outline, direction, distance);
let strength = lampRadiance(lamp);
return Aim(direction, distance, density, vec3f(1.0), strength, triangle, lampInstance(lamp), 0u, false);
}
fn aimAlong(beam: Beam, chance: f32, drawn: u32) -> Aim {
return Aim(beam.direction, beam.distance, chance, beam.light, sum(beam.light), 0u, 0u, drawn, true);
}
fn sampleLamp(cell: u32, origin: vec3f, normal: vec3f, random: vec2f) -> Aim {
let pick = pickLamp(cell, 0u, origin, normal, random.x);
let lamp = clusterLink(pick.leaf) & ROW_BITS;
var aim = Aim();
if (has(USES_EMITTERS)) { aim = aimAtTriangles(lamp, origin, vec2f(pick.rest, random.y)); }
if (has(USES_TREE_LIGHTS)) {
if (lampLight(lamp) != 0u) { aim = aimAlong(illuminate(loadLight(lampLight(lamp)), origin), 1.0, 0u); }
}
aim.density *= pick.chance;
aim.drawn = pick.leaf;
return aim;
}
fn laneOf(v: vec4f, lane: u32) -> f32 {
let pair = select(v.xy, v.zw, isSet(lane, 2u));
return select(pair.x, pair.y, isSet(lane, 1u));
}
fn sampleLight(cell: u32, origin: vec3f, normal: vec3f, random: f32) -> Aim {
var chosen = Aim();
var total = 0.0;
var rest = random;
for (var i = 0u; i < worldLightCount(WORLD); i++) {
let beam = illuminate(loadLight(worldLights(WORLD) + i * LIGHT_ROWS), origin);
let height = dot(beam.direction, normal) + 1.0 - dot(normal, normal);
let facing = select(0.0, height + 0.1, height > 0.0);
let weight = sum(beam.light) * facing * laneOf(cellLightsClear(cell), i);
let choice = choose(total, weight, rest);
if (choice.second) { chosen = aimAlong(beam, weight, i); }
rest = choice.rest;
total += weight;
}
chosen.density /= max(total, 1e-36);
return chosen;
}
struct Beam { direction: vec3f, distance: f32, light: vec3f }
fn coneShare(light: Light, direction: vec3f) -> f32 {
let cosine = -dot(light.axis, direction);
let root = saturate(cosine * light.ramp.x + light.ramp.y);
if (!isSet(light.flags, VRML_FALLOFF)) { return root * root; }
let angle = angleOf(length(cross(light.axis, direction)), cosine);
let dropped = halvings(logarithm(clamp(cosine, 1e-30, 1.0)) * light.dropOff);
return saturate(angle * light.ramp.x + light.ramp.y) * dropped;
}
fn illuminate(light: Light, point: vec3f) -> Beam {
if (isSet(light.flags, DIRECTIONAL)) { return Beam(-light.axis, FAR, light.color); }
let distance = length(light.position - point);
let direction = (light.position - point) / max(distance, 1e-30);
let divisor = dot(light.attenuation, vec3f(1.0, distance, distance * distance));
let reach = (distance / light.range) * (distance / light.range);
let vrml = 1.0 / max(divisor, 1.0);
var share = select((1.0 - reach * reach) / max(divisor, 1e-30), vrml, isSet(light.flags, VRML_FALLOFF));
if (isSet(light.flags, SPOT)) { share *= coneShare(light, direction); }
let arrives = distance > 0.0 && distance <= light.range;
return Beam(direction, distance * 0.9999, light.color * select(0.0, share, arrives));
}
struct Material {
color: vec3f,
coverage: f32,
metallic: f32,
roughness: f32,
coat: vec3f,
specular: f32,
transmission: f32,
ior: f32,
solid: bool,
}
fn baseColor(spot: Spot, lookup: Lookup) -> vec4f {
let s = spot.surface;
var color = vec4f(surfaceColor(s), surfaceAlpha(s)) * sampleMap(surfaceBaseMap(s), lookup);
if (has(USES_COLORS)) {
if (surfaceColors(s) != 0u) { color *= attributeAt(spot, surfaceColors(s)); }
}
return color;
}
fn coverageOf(spot: Spot, alpha: f32) -> f32 {
let masked = f32(alpha >= surfaceCutoff(spot.surface) || !isSet(spot.flags, MASKED));
return select(masked, saturate(alpha), isSet(spot.flags, BLENDED));
}
fn materialAt(spot: Spot, lookup: Lookup, filters: bool) -> Material {
let s = spot.surface;
let base = baseColor(spot, Lookup(lookup.uvs, select(lookup.jitter, BLEND, filters)));
var m = Material();
m.color = max(base.rgb, vec3f(0.0));
m.coverage = select(1.0, saturate(base.a), isSet(spot.flags, BLENDED));
if (has(USES_GLOSS)) {
let packed = sampleMap(surfaceRoughnessMap(s), lookup);
m.metallic = saturate(surfaceMetallic(s) * packed.b);
m.roughness = saturate(surfaceRoughness(s) * packed.g);
m.coat = surfaceCoat(s);
m.specular = surfaceSpecular(s);
m.transmission = surfaceTransmission(s);
m.ior = surfaceIor(s);
m.solid = isSet(spot.flags, SOLID);
if (has(USES_RARE_MAPS)) {
for (var i = 0u; i < 3u; i++) {
let ofCoat = select(surfaceSpecularMap(s), surfaceCoatMap(s), i == 1u);
let value = saturate(sampleMap(select(ofCoat, surfaceTransmissionMap(s), i == 2u), lookup));
m.specular *= select(1.0, value.a, i == 0u);
m.coat *= select(vec3f(1.0), value.rgb, i == 1u);
m.transmission *= select(1.0, value.r, i == 2u);
}
}
m.coat = min(m.coat, vec3f(1.0)) * m.specular;
}
return m;
}
fn emissionAt(spot: Spot) -> vec3f {
let lookup = lookupAt(spot, BLEND);
var light = surfaceEmission(spot.surface) * sampleMap(surfaceEmissionMap(spot.surface), lookup).rgb;
if (isSet(spot.flags, UNLIT | BLENDED)) {
let base = baseColor(spot, lookup);
light = select(light, base.rgb, isSet(spot.flags, UNLIT)) * coverageOf(spot, base.a);
}
return light;
}
const PI = 3.14159265;
const FAR = 1e30;
const ALMOST_ONE = 0.99999994;
fn sum(v: vec3f) -> f32 { return v.x + v.y + v.z; }
fn largest(v: vec3f) -> f32 { return max(max(v.x, v.y), v.z); }
fn isSet(flags: u32, flag: u32) -> bool { return (flags & flag) != 0u; }
fn signOf(x: f32) -> f32 { return select(1.0, -1.0, x < 0.0); }
fn whole(x: f32) -> u32 { return u32(i32(x)); }
fn real(n: u32) -> f32 { return f32(i32(n)); }
fn unitOf(v: vec3f) -> vec3f {
let scaled = v * (1.0 / max(sum(abs(v)), 1e-36));
return scaled * (1.0 / sqrt(max(dot(scaled, scaled), 0.1)));
}
fn mirrored(v: vec3f, normal: vec3f) -> vec3f { return v - normal * (2.0 * dot(v, normal)); }
fn quarterSine(x: f32) -> f32 {
let x2 = x * x;
let tail = 0.00833290 + x2 * (-0.000198009 + x2 * 2.59049e-6);
return x * (1.0 + x2 * (-0.16666648 + x2 * tail));
}
fn circle(turns: f32) -> vec2f {
let phase = vec2f(turns, turns - 0.25);
let left = (0.25 - abs(phase - round(phase))) * (2.0 * PI);
return vec2f(quarterSine(left.x), quarterSine(left.y));
}
fn angleOf(y: f32, x: f32) -> f32 {
let low = min(abs(x), abs(y));
let high = max(max(abs(x), abs(y)), 1e-30);
let diagonal = low > high * 0.41421356;
let t = select(low, low - high, diagonal) / select(high, high + low, diagonal);
let t2 = t * t;
let series = -0.33332949 + t2 * (0.19977711 + t2 * (-0.13877686 + t2 * 0.08053744));
let eighth = t + t * t2 * series + select(0.0, PI / 4.0, diagonal);
let quarter = select(eighth, PI / 2.0 - eighth, abs(y) > abs(x));
return select(quarter, PI - quarter, x < 0.0) * signOf(y);
}
fn halvings(exponent: f32) -> f32 {
let x = clamp(exponent, -126.0, 0.0);
let f = (x - round(x)) * 0.69314718;
let series = 1.0 + f * (1.0 + f * (0.5 + f * (0.16666667 + f * (0.04166667 + f * 0.00833333))));
return select(0.0, series * bitcast<f32>(whole(round(x) + 127.0) << 23u), x > -126.0);
}
fn logarithm(x: f32) -> f32 {
let bits = bitcast<u32>(x) + 0x004afb0du;
let m = bitcast<f32>((bits & 0x007fffffu) + 0x3f3504f3u);
let t = (m - 1.0) / (m + 1.0);
let t2 = t * t;
let series = t * (2.88539008 + t2 * (0.96179669 + t2 * (0.57707802 + t2 * 0.41219858)));
return real(bits >> 23u) - 127.0 + series;
}
struct Frame { x: vec3f, y: vec3f, z: vec3f }
fn frameOf(n: vec3f) -> Frame {
let side = signOf(n.z);
let a = -1.0 / (side + n.z);
let b = n.x * n.y * a;
let x = vec3f(1.0 + side * n.x * n.x * a, side * b, -side * n.x);
return Frame(x, vec3f(b, side + n.y * n.y * a, -n.y), n);
}
fn outOf(frame: Frame, v: vec3f) -> vec3f { return frame.x * v.x + frame.y * v.y + frame.z * v.z; }
fn into(frame: Frame, v: vec3f) -> vec3f {
return vec3f(dot(frame.x, v), dot(frame.y, v), dot(frame.z, v));
}
fn fromSquare(point: vec2f) -> vec3f {
let p = point * 2.0 - 1.0;
let inside = 1.0 - abs(p.x) - abs(p.y);
let r = 1.0 - abs(inside);
let turn = clamp((abs(p.y) - abs(p.x)) / max(r, 1e-20), -1.0, 1.0) * (PI / 4.0);
let reach = r * sqrt(2.0 - r * r);
return vec3f(
quarterSine(PI / 4.0 - turn) * reach * signOf(p.x),
(1.0 - r * r) * signOf(inside),
quarterSine(PI / 4.0 + turn) * reach * signOf(p.y),
);
}
fn toSquare(d: vec3f) -> vec2f {
let r = sqrt(dot(d.xz, d.xz) / (1.0 + abs(d.y)));
let v = angleOf(abs(d.z), abs(d.x)) * (2.0 / PI) * r;
let p = select(vec2f(r - v, v), vec2f(1.0 - v, 1.0 - r + v), d.y < 0.0);
return clamp(p * vec2f(signOf(d.x), signOf(d.z)) * 0.5 + 0.5, vec2f(0.0), vec2f(ALMOST_ONE));
}
fn reals(at: u32) -> vec4f { return bitcast<vec4f>(row(at)); }
fn realAt(at: u32) -> f32 { return bitcast<f32>(word(at)); }
fn facetDensity(normal: vec3f, facet: vec3f, alpha: f32) -> f32 {
let across = cross(normal, facet);
let cosine = dot(normal, facet);
let root = alpha / max(dot(across, across) + alpha * alpha * cosine * cosine, 1e-15);
return select(0.0, root * root * (1.0 / PI), cosine > 0.0);
}
fn stretched(cosine: f32, alpha: f32) -> f32 {
return sqrt(alpha * alpha + (1.0 - alpha * alpha) * cosine * cosine);
}
fn capBound(cosine: f32, alpha: f32) -> f32 {
let s = 1.0 + sqrt(max(1.0 - cosine * cosine, 0.0));
return (1.0 - alpha * alpha) * s * s / (s * s + alpha * alpha * cosine * cosine);
}
fn sampleFacet(view: vec3f, alpha: f32, bound: f32, random: vec2f) -> vec3f {
let seen = normalize(vec3f(view.xy * alpha, view.z));
let z = 1.0 - random.x * (1.0 + bound * seen.z);
let facet = vec3f(circle(random.y) * sqrt(max(1.0 - z * z, 0.0)), z) + seen;
return normalize(vec3f(facet.xy * alpha, max(facet.z, 1e-6)));
}
fn schlick(cosine: f32) -> f32 {
let x = saturate(1.0 - cosine);
return x * x * x * x * x;
}
fn refractedCosine(cosine: f32, eta: f32) -> f32 {
return sqrt(max(1.0 - (1.0 - cosine * cosine) / (eta * eta), 0.0));
}
fn fresnel(cosine: f32, eta: f32) -> f32 {
let far = refractedCosine(cosine, eta);
let s = (cosine - eta * far) / max(cosine + eta * far, 1e-12);
let p = (eta * cosine - far) / max(eta * cosine + far, 1e-12);
return select(1.0, 0.5 * (s * s + p * p), far > 0.0);
}
fn facetAlbedo(cosine: f32, roughness: f32) -> vec2f {
let at = min(vec2f(sqrt(cosine), roughness), vec2f(0.99999)) * f32(ALBEDO_STEPS);
let entry = ALBEDO_TABLE + whole(at.y) * ALBEDO_STEPS + whole(at.x);
let pair = mix(reals(entry), reals(entry + ALBEDO_STEPS), at.y - floor(at.y));
let grazing = schlick(cosine);
let mirror = vec2f(1.0 - grazing, grazing);
return select(mix(pair.xy, pair.zw, at.x - floor(at.x)), mirror, roughness < 0.03);
}
struct Descent { cell: vec2u, chance: f32, rest: vec2f }
fn levelStart(level: u32) -> u32 { return 0x55555555u & ((1u << (2u * level)) - 1u); }
fn descend(tree: u32, start: Descent, first: u32, end: u32) -> Descent {
var at = start;
for (var level = first; level < end; level++) {
let q = reals(tree + levelStart(level) + (at.cell.y << level) + at.cell.x);
let across = choose(q.x + q.z, q.y + q.w, at.rest.x);
let column = select(q.xz, q.yw, across.second);
let down = choose(column.x, column.y, at.rest.y);
at = Descent(
at.cell + at.cell + vec2u(u32(across.second), u32(down.second)),
select(column.x, column.y, down.second),
vec2f(across.rest, down.rest),
);
}
return at;
}
fn cellAt(point: vec2f, level: u32) -> vec2u {
let scaled = point * real(1u << level);
return vec2u(whole(scaled.x), whole(scaled.y));
}
fn pointOf(at: Descent, level: u32) -> vec2f {
return (vec2f(real(at.cell.x), real(at.cell.y)) + at.rest) / real(1u << level);
}
fn chanceOf(tree: u32, cell: vec2u, level: u32) -> f32 {
let node = tree + levelStart(level - 1u) + ((cell.y >> 1u) << (level - 1u)) + (cell.x >> 1u);
return realAt((node << 2u) + ((cell.y & 1u) << 1u) + (cell.x & 1u));
}
fn hash(value: u32) -> u32 {
let a = (value ^ (value >> 16u)) * 0x7feb352du;
let b = (a ^ (a >> 15u)) * 0x846ca68bu;
return b ^ (b >> 16u);
}
fn nextSeed(seed: u32) -> u32 { return hash(seed + 0x9e3779b9u); }
fn unit(bits: u32) -> f32 { return real(bits >> 8u) * (1.0 / 16777216.0); }
fn scramble(bits: u32, seed: u32) -> u32 {
let a = ((bits ^ (bits * 0x3d20adeau)) + seed) * ((seed >> 16u) | 1u);
let b = a ^ (a * 0x05526c56u);
return b ^ (b * 0x53a22864u);
}
fn sobolCoordinate(bits: u32, seed: u32) -> f32 {
return unit(reverseBits(scramble(bits, seed ^ (seed >> 15u))));
}
fn sobol(reversed: u32, seed: u32) -> vec4f {
let index = scramble(reversed, seed);
let bits = row(SOBOL_TABLE + (index & 255u)) ^
row(SOBOL_TABLE + 256u + ((index >> 8u) & 255u)) ^
row(SOBOL_TABLE + 512u + ((index >> 16u) & 255u)) ^
row(SOBOL_TABLE + 768u + (index >> 24u));
return vec4f(
sobolCoordinate(bits.x, seed * 0x2c1b3c6du),
sobolCoordinate(bits.y, seed * 0x297a2d39u),
sobolCoordinate(bits.z, seed * 0x1b873593u),
sobolCoordinate(bits.w, seed * 0x27d4eb2fu),
);
}
fn spares(reversed: u32, seed: u32) -> vec3f {
let steps = vec3u(0x9e3779b9u, 0xc13fa9a9u, 0x91e10da5u) * reverseBits(reversed);
let bits = steps + vec3u(0x2c1b3c6du, 0x297a2d39u, 0x1b873593u) * seed;
return vec3f(unit(bits.x), unit(bits.y), unit(bits.z));
}
struct Choice { second: bool, rest: f32 }
fn choose(first: f32, second: f32, random: f32) -> Choice {
let at = random * (first + second);
let isSecond = at >= first && second > 0.0;
let rest = select(at, at - first, isSecond) / max(select(first, second, isSecond), 1e-36);
return Choice(isSecond, min(rest, ALMOST_ONE));
}
fn shareOf(own: f32, other: f32) -> f32 {
let ratio = min(other / own, 1e18);
return 1.0 / (1.0 + ratio * ratio);
}
struct Point { above: vec3f, below: vec3f, beneath: u32 }
struct Step {
light: vec3f,
goesOn: bool,
path: Path,
ray: Ray,
atLight: Query,
atLamp: Query,
atSky: Query,
visit: Visit,
}
const PATH_ROULETTE = 4.0;
const SHADOW_ROULETTE = 12.0;
fn blurOf(path: Path) -> f32 {
return select(worldProbeBlur(WORLD), worldCausticBlur(WORLD), isSet(path.flags, SCATTERED));
}
fn sharpDensity(blur: f32) -> f32 { return 1.0 / max(PI * blur * blur, 1e-30); }
fn evaluateGuided(b: Bsdf, cell: u32, direction: vec3f, bin: u32) -> Scattering {
var s = evaluate(b, direction);
if (isGuided()) {
if (cellTrust(cell) > 0.0) {
s.density += b.odds.x * cellTrust(cell) * (guideDensity(cell, bin) - s.diffuse);
}
}
return s;
}
const MOST_WIDENING = 4.0;
const BRIGHTEST_GLINT = 6.0;
fn widenedBlur(path: Path, b: Bsdf, aim: Aim) -> f32 {
var blur = blurOf(path);
if (isGuided()) {
let carried = sum(path.throughput * (b.gloss + b.glass)) * (1.0 / 3.0);
let worth = carried * aim.strength * path.gain / max(aim.density, 1e-30);
let wanted = sqrt(worth * (2.0 / (PI * BRIGHTEST_GLINT)));
let widest = select(blur, min(blur * MOST_WIDENING, 1.0), isSet(path.flags, SCATTERED));
blur = max(blur, min(wanted, widest));
}
return blur;
}
fn connect(path: Path, point: Point, b: Bsdf, aim: Aim, source: u32, clear: f32, random: f32) -> Query {
let widened = widenedBlur(path, b, aim);
var soft = b;
soft.alpha = max(b.alpha, widened / 3.0);
var s = evaluate(soft, aim.direction);
if (source != FROM_LIGHT) {
s = evaluateGuided(b, path.cell, aim.direction, select(binOf(toSquare(aim.direction)), aim.drawn, source == FROM_SKY));
}
var value = s.value * select(shareOf(aim.density, s.density), 1.0, aim.punctual);
if (has(USES_GLOSS)) {
let blur = blurOf(path);
if (b.sharp && blur > 0.0) {
let share = select(shareOf(aim.density, sharpDensity(blur)), 1.0, aim.punctual);
value += glint(b, aim.direction, widened) * share;
}
}
let isBelow = dot(aim.direction, b.flat) <= 0.0;
let isLeftOut = aim.punctual && (isBelow || isSet(path.flags, INDIRECT_ONLY));
var light = select(vec3f(0.0), path.throughput * value / aim.density, aim.density > 0.0 && !isLeftOut);
if (isGuided()) {
let worth = sum(light) * aim.strength * clear * path.gain * (SHADOW_ROULETTE / 3.0);
let survival = select(clamp(worth, 1e-6, 1.0), 1.0, path.gain == 0.0);
light *= select(0.0, 1.0 / survival, random < survival);
}
var query = queryOf(aim, select(point.above, point.below, isBelow), light * aim.light, source, true);
query.shadow.slot = path.slot;
query.shadow.medium = select(path.medium, point.beneath, isBelow);
return query;
}
fn connectAll(path: Path, point: Point, b: Bsdf, random: vec2f, luck: f32) -> Step {
var step = Step();
let cell = path.cell;
if (has(USES_LIGHTS)) {
let aim = sampleLight(cell, point.above, b.flat, random.x);
let clear = laneOf(cellLightsClear(cell), aim.drawn);
step.atLight = connect(path, point, b, aim, FROM_LIGHT, clear, luck);
step.visit.offered.x = sum(step.atLight.shadow.light);
step.visit.drawn = aim.drawn;
}
if (has(USES_EMITTERS | USES_TREE_LIGHTS)) {
let aim = sampleLamp(cell, point.above, path.normal, random);
step.atLamp = connect(path, point, b, aim, FROM_LAMP, cellLampsClear(cell), luck);
step.visit.offered.y = sum(step.atLamp.shadow.light) * select(aim.strength / 3.0, 1.0, aim.punctual);
step.visit.drawn |= aim.drawn << 2u;
}
if (has(USES_SKY)) {
if (cellSkyClear(cell) > 0.0) {
let aim = sampleSky(cell, random);
step.atSky = connect(path, point, b, aim, FROM_SKY, cellSkyClear(cell), luck);
step.visit.offered.z = sum(step.atSky.shadow.light);
step.visit.skyBin = aim.drawn;
}
}
return step;
}
fn scatter(arriving: Path, point: Point, b: Bsdf, random: vec4f, luck: f32, boost: f32, connects: bool) -> Step {
var path = arriving;
let isBroad = b.glass == 0.0 && (!b.sharp || b.odds.x > 0.5);
path.cell = select(worldCells(WORLD), findCell(point.above, b.flat), isBroad);
path.normal = select(b.flat, vec3f(0.0), b.glass > 0.0);
let cell = path.cell;
let carried = path.throughput * albedoOf(b);
if (path.gain == 0.0 && isBroad) {
path.gain = 1.0 / max(sum(carried) * (1.0 / 3.0) * cellTotal(cell) + worldTypical(WORLD), 1e-30);
}
var step = Step();
if (connects) { step = connectAll(path, point, b, random.zw, luck); }
let strength = largest(carried) * boost;
let worth = select(strength * 8.0, strength * cellIndirect(cell) * path.gain * PATH_ROULETTE, isBroad);
let survival = select(clamp(worth, min(strength, 0.05), 1.0), 1.0, !isSet(path.flags, SCATTERED));
let fate = choose(survival, 1.0 - survival, random.x);

let trust = b.odds.x * cellTrust(cell);
let way = choose(1.0 - trust, trust, fate.rest);
var own = b;
own.odds.x -= trust;
var bounce = sampleBsdf(own, vec2f(way.rest, random.y));
if (isGuided()) {
if (way.second) { bounce = Bounce(sampleGuide(cell, vec2f(way.rest, random.y)), true, false, vec3f()); }
}
let s = evaluateGuided(b, cell, bounce.direction, binOf(toSquare(bounce.direction)));
let weight = select(s.value / max(s.density, 1e-30), bounce.weight, bounce.sharp);
let isBelow = dot(bounce.direction, b.flat) <= 0.0;
path.density = select(s.density, sharpDensity(blurOf(path)), bounce.sharp);
path.throughput *= weight * (boost / max(survival, 1e-30));
path.flags = (path.flags & SCATTERED) | select(SCATTERED | REFLECTED, REFLECTED, bounce.sharp) |
select(0u, BLIND, isSet(path.flags, BOUNCED_ONLY));
path.medium = select(path.medium, point.beneath, isBelow);
path.left -= 1u;
step.goesOn = !fate.second && bounce.valid && path.density > 0.0 &&
largest(path.throughput) > 0.0 && (path.left > 0u || has(USES_SKY | USES_EMITTERS));
step.path = path;
step.ray = rayFrom(select(point.above, point.below, isBelow), bounce.direction, worldReach(WORLD));
step.visit.position = point.above;
step.visit.parent = path.slot;
step.visit.normal = b.flat;
step.visit.reflected = select(0.0, sum(carried) / 3.0, isBroad);
step.visit.leaving = select(0.0, sum(path.throughput) / 3.0, step.goesOn && !bounce.sharp);
step.visit.weight = s.diffuse / max(s.density, 1e-30);
step.visit.diffuse = s.diffuse;
step.visit.bin = binOf(toSquare(bounce.direction));
return step;
}
fn probeShare(lightDensity: f32) -> f32 {
let ratio = worldSmallLight(WORLD) / max(lightDensity, worldSmallLight(WORLD));
return ratio * ratio;
}
fn shareOfFound(path: Path, lightDensity: f32) -> f32 {
let share = select(probeShare(lightDensity), shareOf(path.density, lightDensity), path.density > 0.0);
return select(share, 0.0, isSet(path.flags, BLIND));
}
fn escape(path: Path, ray: Ray) -> vec3f {
let share = shareOfFound(path, skyDensity(path.cell, ray.direction));
return path.throughput * skyRadiance(ray.direction) * share;
}
fn pointAt(position: vec3f, flat: vec3f, view: vec3f, lift: f32, beneath: u32) -> Point {
let cosine = dot(view, flat);
let back = 1.0 / max(cosine, 0.1);
let offset = (view * back + flat * (1.0 - cosine * back)) * lift;
return Point(position + offset, position - offset, beneath);
}
fn shade(arriving: Path, ray: Ray, hit: Hit) -> Step {
var path = arriving;
path.seed = nextSeed(arriving.seed);
let spot = spotOf(hit.triangle, hit.instance, hit.weights);
let place = locate(spot);
let front = unitOf(place.normal);
let entering = dot(front, ray.direction) < 0.0;
let flat = select(-front, front, entering);
let isSolid = isSet(spot.flags, SOLID);
if (has(USES_SOLID_GLASS)) {
if (isSolid && !entering && path.medium == 0u && ray.passed == 0u && !isSet(path.flags, REFLECTED)) {
path.medium = spot.surface;
}
path.throughput *= unabsorbed(path.medium, hit.distance - ray.near);
}

var light = vec3f(0.0);
if (has(USES_EMITTERS)) {
if (isSet(spot.flags, EMITS)) {
let share = shareOfFound(path, emitterDensity(path, ray, hit, spot, place));
light = path.throughput * emissionAt(spot) * share;
}
}

let spare = spares(path.reversed, path.seed);
let lookup = lookupAt(spot, spare.yz);
let m = materialAt(spot, lookup, !isSet(path.flags, SCATTERED));
var normal = flat;
if (has(USES_NORMALS)) {
if (isSet(spot.flags, SMOOTH)) { normal = shadingNormal(spot, lookup, flat); }
}
let b = makeBsdf(m, normal, flat, -ray.direction, entering, max(blurOf(path) / 3.0, 1e-3));
let reflects = path.left > 0u && !isSet(spot.flags, UNLIT) && !isSet(path.flags, ONLY_LIGHT) &&
dot(flat, flat) > 0.5;
var random = sobol(path.reversed, path.seed);
var covered = path;
var passing = path;
var boost = 1.0;
var passes = false;
if (has(USES_FILTER)) {
let clear = mix(vec3f(1.0), b.clear, m.coverage);
let reflected = select(0.0, sum(albedoOf(b)) * m.coverage, reflects);
let hides = isSet(spot.flags, CASTS_NO_SHADOW) && isSet(path.flags, REFLECTED);
let behind = select(vec3f(0.0), 1.0 - clear, hides);
let onward = sum(clear) + sum(behind);
let way = choose(reflected, onward, random.x);
let kind = choose(sum(clear), sum(behind), way.rest);
let through = select(clear, behind, kind.second);
passes = way.second;
passing.throughput *= through * ((reflected + onward) / max(sum(through), 1e-30));
passing.flags |= select(0u, ONLY_LIGHT, kind.second);
covered.throughput *= m.coverage;
boost = (reflected + onward) / max(reflected, 1e-30);
random.x = way.rest;
}
covered.throughput *= f32(reflects);
let position = positionOf(place, hit.weights);
let beneath = select(0u, spot.surface, entering);
let point = pointAt(position, flat, -ray.direction, liftOf(place.magnitude, flat), beneath);
var step = scatter(covered, point, b, random, spare.x, boost, true);
step.light = light;
if (passes) {
step.goesOn = true;
step.path = passing;
step.ray = beyond(ray, hit);
step.ray.castersOnly = u32(isSet(passing.flags, ONLY_LIGHT));
step.visit.leaving = 0.0;
}
return step;
}
struct Query { shadow: Shadow, ray: Ray }
fn queryOf(aim: Aim, origin: vec3f, light: vec3f, source: u32, castersOnly: bool) -> Query {
let isEmitter = aim.triangle != 0u;
var ray = rayFrom(origin, aim.direction, aim.distance * select(1.0, 1.01, isEmitter));
ray.stop = aim.distance * select(1.0, 0.999, isEmitter);
ray.castersOnly = u32(castersOnly);
if (has(USES_FILTER)) {
if (isEmitter) {
let flags = spotOf(aim.triangle, aim.instance, vec2f()).flags;
ray.castersOnly = u32(castersOnly && !isSet(flags, CASTS_NO_SHADOW));
}
}
let shines = largest(light) > 0.0;
let kind = select(0u, source | select(0u, UNBENT, aim.punctual), shines);
return Query(Shadow(light, 0u, aim.triangle, aim.instance, kind, 0u), ray);
}
struct Arrival { light: vec3f, next: Query }
fn arrive(query: Query, hit: Hit) -> Arrival {
let shadow = query.shadow;
let ray = query.ray;
var light = shadow.light;
if (has(USES_SOLID_GLASS)) {
light *= unabsorbed(shadow.medium, select(hit.distance - ray.near, 0.0, hit.distance >= FAR));
}
let isThere = hit.distance >= 0.0 && hit.triangle == shadow.triangle && hit.instance == shadow.instance;
var arrival = Arrival(select(vec3f(0.0), light, isThere), Query());
if (has(USES_EMITTERS)) {
if (isThere && hit.triangle != 0u) {
arrival.light *= emissionAt(spotOf(hit.triangle, hit.instance, hit.weights));
}
}
if (has(USES_FILTER)) {
if (!isThere && hit.distance >= 0.0 && hit.triangle != 0u) {
let spot = spotOf(hit.triangle, hit.instance, hit.weights);
let m = materialAt(spot, lookupAt(spot, BLEND), true);
let front = unitOf(locate(spot).normal);
let entering = dot(front, ray.direction) < 0.0;
let flat = select(-front, front, entering);
let b = makeBsdf(m, flat, flat, -ray.direction, true, 0.0);
var through = b.clear;
var next = shadow;
if (has(USES_SOLID_GLASS)) {
if (b.glass > 0.0 && isSet(shadow.source, UNBENT)) {
through = b.tint * (b.glass * (1.0 - glassReflects(b, b.cosine)));
if (!entering && shadow.medium == 0u && ray.passed == 0u) {
through *= unabsorbed(spot.surface, hit.distance);
}
next.medium = select(0u, spot.surface, entering);
}
}
next.light = light * mix(vec3f(1.0), through, m.coverage);
next.source = select(0u, shadow.source, largest(next.light) > 0.0);
arrival.next = Query(next, beyond(ray, hit));
}
}
return arrival;
}
fn skyPixel(index: u32) -> vec3f {
return bitcast<vec3f>(threeWords(worldSkyPixels(WORLD) + index * 3u));
}
fn skyRadiance(d: vec3f) -> vec3f {
if (!has(USES_PANORAMA)) { return worldSkyColor(WORLD); }
let width = worldSkyWidth(WORLD);
let height = worldSkyHeight(WORLD);
let x = saturate(angleOf(d.z, d.x) * (0.5 / PI) + 0.5) * real(width) + 0.5;
let y = saturate(angleOf(length(d.xz), d.y) * (1.0 / PI)) * real(height) + 0.5;
let right = whole(x);
let x0 = min(right - 1u, width - 1u);
let x1 = select(0u, right, right < width);
let y0 = (max(whole(y), 1u) - 1u) * width;
let y1 = min(whole(y), height - 1u) * width;
let top = mix(skyPixel(y0 + x0), skyPixel(y0 + x1), x - floor(x));
return mix(top, mix(skyPixel(y1 + x0), skyPixel(y1 + x1), x - floor(x)), y - floor(y));
}
fn isDetailed(bin: u32) -> bool { return word(worldSkyDetails(WORLD) + bin) != 0u; }
fn withinBin(bin: vec2u, chance: f32) -> f32 {
let squares = real(1u << (2u * (worldSkyLevels(WORLD) - BIN_LEVELS)));
return chance * squares / max(chanceOf(worldSkyTree(WORLD), bin, BIN_LEVELS), 1e-30);
}
fn skyDensity(cell: u32, direction: vec3f) -> f32 {
let point = toSquare(direction);
let bin = cellAt(point, BIN_LEVELS);
var density = chanceOf(cell + CELL_SKY, bin, BIN_LEVELS) * BINS_PER_STERADIAN;
if (has(USES_PANORAMA)) {
if (isDetailed(binOf(point))) {
let levels = worldSkyLevels(WORLD);
density *= withinBin(bin, chanceOf(worldSkyTree(WORLD), cellAt(point, levels), levels));
}
}
return density;
}
fn sampleSky(cell: u32, random: vec2f) -> Aim {
let bin = descend(cell + CELL_SKY, Descent(vec2u(), 1.0, random), 0u, BIN_LEVELS);
var point = pointOf(bin, BIN_LEVELS);
var density = bin.chance * BINS_PER_STERADIAN;
let drawn = (bin.cell.y << BIN_LEVELS) + bin.cell.x;
if (has(USES_PANORAMA)) {
if (isDetailed(drawn)) {
let square = descend(worldSkyTree(WORLD), bin, BIN_LEVELS, worldSkyLevels(WORLD));
point = pointOf(square, worldSkyLevels(WORLD));
density *= withinBin(bin.cell, square.chance);
}
}
let direction = fromSquare(point);
let light = skyRadiance(direction);
return Aim(direction, FAR, density, light, sum(light), 0u, 0u, drawn, false);
}
struct Start { step: Step, direction: vec3f, weight: f32 }
fn pathOf(item: Item, index: u32, slot: u32) -> Path {
let reversed = reverseBits(item.firstSample + index);
let left = worldBounces(WORLD);
return Path(vec3f(1.0), 0.0, vec3f(), worldCells(WORLD), reversed, item.seed, left, 0u, slot, 0u, 0.0);
}
fn startAlong(path: Path, origin: vec3f, direction: vec3f, weight: f32) -> Start {
var step = Step();
step.goesOn = weight > 0.0;
step.path = path;
step.ray = rayFrom(origin, direction, worldReach(WORLD));
return Start(step, direction, weight);
}
fn startView(item: Item, index: u32, slot: u32) -> Start {
let path = pathOf(item, index, slot);
let random = sobol(path.reversed, item.seed);
let towards = item.corner + item.across * random.x + item.down * random.y;
let shrink = 1.0 / length(towards);
let weight = select(0.0, shrink * shrink * shrink, index < item.samples);
return startAlong(path, item.origin, towards * shrink, weight);
}
fn startGlance(item: Item, number: u32, atSky: bool, slot: u32) -> Start {
let random = sobol(reverseBits(number), hash(~item.seed)).xy;
let cell = worldCells(WORLD);
var aim = Aim();
if (has(USES_PANORAMA)) {
if (atSky) { aim = sampleSky(cell, random); }
}
if (has(USES_EMITTERS)) {
if (!atSky) { aim = sampleLamp(cell, item.origin, vec3f(), random); }
}
let weight = (1.0 - probeShare(aim.density)) / max(aim.density, 1e-30);
var step = Step();
step.atLamp = queryOf(aim, item.origin, aim.light * select(weight, 0.0, aim.punctual), FROM_LAMP, false);
step.atLamp.shadow.slot = slot;
return Start(step, aim.direction, 1.0);
}
fn startProbe(item: Item, index: u32, slot: u32) -> Start {
let path = pathOf(item, index, slot);
let random = sobol(path.reversed, item.seed);
let y = 1.0 - 2.0 * random.x;
let around = circle(random.y) * sqrt(max((1.0 - y) * (1.0 + y), 0.0));
var start = startAlong(path, item.origin, vec3f(around.x, y, around.y), f32(index < item.samples));
let glance = index - item.samples;
if (has(USES_PANORAMA | USES_EMITTERS)) {
if (glance < item.samples / PATHS_PER_GLANCE * 2u) {
let number = item.firstSample / PATHS_PER_GLANCE + (glance >> 1u);
let aimed = startGlance(item, number, isSet(glance, 1u), slot);
start.step.atLamp = aimed.step.atLamp;
start.direction = aimed.direction;
start.weight = f32(PATHS_PER_GLANCE) / (4.0 * PI);
}
}
return start;
}
fn startSurface(item: Item, index: u32, slot: u32, patches: u32, flags: u32) -> Start {
var path = pathOf(item, index, slot);
let spread = sobol(path.reversed, item.seed);
var at = patches + item.firstPatch * PATCH_ROWS;
var before = 0.0;
for (var i = 1u; i < item.patches && patchUntil(at) <= spread.x; i++) {
before = patchUntil(at);
at += PATCH_ROWS;
}
let p = loadPatch(at);
let u = saturate((spread.x - before) / max(p.until - before, 1e-30));
let weights = select(vec2f(u, spread.y), vec2f(spread.y, 1.0 - spread.y) * sqrt(u), p.isTriangle != 0u);
let position = p.corner + p.edgeU * weights.x + p.edgeV * weights.y;
let normal = unitOf(p.normal + p.normalU * weights.x + p.normalV * weights.y);
let lift = liftOf(abs(p.corner) + abs(p.edgeU) + abs(p.edgeV) + item.origin, p.flat);
let weight = f32(index < item.samples && item.patches > 0u);
path.throughput = vec3f(PI * weight);
path.left = select(path.left + 1u, 1u, isSet(flags, DIRECT_ONLY));
path.flags = flags;
path.seed = nextSeed(item.seed);
let b = matteBsdf(vec3f(1.0), select(p.flat, normal, dot(normal, p.flat) > 0.0), p.flat);
let point = pointAt(position, p.flat, p.flat, lift, 0u);
let luck = spares(path.reversed, path.seed).x;
let step = scatter(path, point, b, sobol(path.reversed, path.seed), luck, 1.0, !isSet(flags, BOUNCED_ONLY));
return Start(step, p.flat, weight);
}
fn weightedLight(outcome: Outcome) -> vec3f {
let exponents = bitcast<vec3u>(outcome.light.rgb) & vec3u(0x7f800000u);
return select(outcome.light.rgb, vec3f(0.0), exponents == vec3u(0x7f800000u)) * outcome.weight;
}
fn sumHalves(outcomes: u32, count: u32, results: u32) {
let middle = (count + 1u) >> 1u;
for (var part = 0u; part < 2u; part++) {
var total = vec4f(0.0);
for (var i = part * middle; i < min(middle + part * middle, count); i++) {
let outcome = loadOutcome(outcomes + i * OUTCOME_ROWS);
total += vec4f(weightedLight(outcome), outcome.weight);
}
storeRow(results + part, bitcast<vec4u>(total));
}
}
fn sumHarmonics(outcomes: u32, count: u32, results: u32) {
for (var part = 0u; part < 3u; part++) {
var sums = Frame();
for (var i = 0u; i < count; i++) {
let outcome = loadOutcome(outcomes + i * OUTCOME_ROWS);
let d = outcome.direction;
let last = vec3f(3.0 * d.z * d.z - 1.0, d.x * d.z, d.x * d.x - d.y * d.y);
let early = select(vec3f(1.0, d.y, d.z), vec3f(d.x, d.x * d.y, d.y * d.z), part == 1u);
let basis = select(early, last, part == 2u);
let light = weightedLight(outcome);
sums = Frame(sums.x + light * basis.x, sums.y + light * basis.y, sums.z + light * basis.z);
}
storeRow(results + part * 3u, bitcast<vec4u>(vec4f(sums.x, 0.0)));
storeRow(results + part * 3u + 1u, bitcast<vec4u>(vec4f(sums.y, 0.0)));
storeRow(results + part * 3u + 2u, bitcast<vec4u>(vec4f(sums.z, 0.0)));
}
}
struct Spot { corners: Triangle, instance: u32, surface: u32, flags: u32, weights: vec2f }
fn spotOf(triangle: u32, instance: u32, weights: vec2f) -> Spot {
let corners = loadTriangle(triangle);
var surface = corners.surface & ROW_BITS;
if (has(USES_INSTANCES)) { surface += instanceSurface(instance); }
return Spot(corners, instance, surface, surfaceFlags(surface), weights);
}
struct Place { corner: vec3f, edgeU: vec3f, edgeV: vec3f, normal: vec3f, magnitude: vec3f }
fn areaNormal(edgeU: vec3f, edgeV: vec3f, edgeW: vec3f) -> vec3f {
return cross(edgeU, select(edgeV, edgeW, dot(edgeW, edgeW) < dot(edgeV, edgeV)));
}
fn axesOf(instance: u32) -> Frame {
return Frame(instanceX(instance), instanceY(instance), instanceZ(instance));
}
fn backAxesOf(instance: u32) -> Frame {
return Frame(instanceBackX(instance), instanceBackY(instance), instanceBackZ(instance));
}
fn locate(spot: Spot) -> Place {
let a = vertexPosition(spot.corners.a);
let b = vertexPosition(spot.corners.b);
let c = vertexPosition(spot.corners.c);
let normal = areaNormal(b - a, c - a, c - b);
var place = Place(a, b - a, c - a, normal, max(abs(a), max(abs(b), abs(c))));
if (has(USES_INSTANCES)) {
if (spot.instance != 0u) {
let m = axesOf(spot.instance);
let shift = instanceShift(spot.instance);
let cofactors = Frame(cross(m.y, m.z), cross(m.z, m.x), cross(m.x, m.y));
place = Place(
outOf(m, a) + shift,
outOf(m, b - a),
outOf(m, c - a),
outOf(cofactors, normal) * instanceHandedness(spot.instance),
outOf(Frame(abs(m.x), abs(m.y), abs(m.z)), place.magnitude) + abs(shift),
);
}
}
return place;
}
fn positionOf(place: Place, weights: vec2f) -> vec3f {
return place.corner + place.edgeU * weights.x + place.edgeV * weights.y;
}
fn liftOf(magnitude: vec3f, flat: vec3f) -> f32 {
return dot(abs(flat), magnitude) * 1e-6 + largest(magnitude) * 5e-8 + worldGrain(WORLD) * 1.5;
}
fn unfold(bits: u32) -> vec3f {
let x = f32(bitcast<i32>(bits << 16u) >> 16u);
let y = f32(bitcast<i32>(bits) >> 16u);
let z = 32767.0 - abs(x) - abs(y);
let fold = max(-z, 0.0);
return normalize(vec3f(x - fold * signOf(x), y - fold * signOf(y), z));
}
fn blendDirections(a: u32, b: u32, c: u32, weights: vec2f) -> vec3f {
return outOf(Frame(unfold(a), unfold(b), unfold(c)), vec3f(1.0 - weights.x - weights.y, weights));
}
fn interpolate(a: vec4f, b: vec4f, c: vec4f, weights: vec2f) -> vec4f {
return a + (b - a) * weights.x + (c - a) * weights.y;
}
fn attributeAt(spot: Spot, offset: u32) -> vec4f {
let t = spot.corners;
return interpolate(reals(t.a + offset), reals(t.b + offset), reals(t.c + offset), spot.weights);
}
fn lookupAt(spot: Spot, jitter: vec2f) -> Lookup {
if (!has(USES_TEXTURES)) { return Lookup(); }
let t = spot.corners;
var uvs = interpolate(vertexUv(t.a).xyxy, vertexUv(t.b).xyxy, vertexUv(t.c).xyxy, spot.weights);
let second = surfaceSecondUvs(spot.surface);
if (second != 0u) { uvs = vec4f(uvs.xy, attributeAt(spot, second).xy); }
return Lookup(uvs, jitter);
}
fn shadingNormal(spot: Spot, lookup: Lookup, flat: vec3f) -> vec3f {
let t = spot.corners;
let base = blendDirections(vertexNormal(t.a), vertexNormal(t.b), vertexNormal(t.c), spot.weights);
var normal = base;
if (has(USES_NORMAL_MAPS)) {
let map = surfaceNormalMap(spot.surface);
if (map != 0u) {
let bits = vertexTangent(t.a);
let tangent = blendDirections(bits, vertexTangent(t.b), vertexTangent(t.c), spot.weights);
let bitangent = cross(base, tangent) * select(1.0, -1.0, isSet(bits, 1u));
let bump = sampleTexture(map, lookup).xyz * 2.0 - 1.0;
let scaled = vec3f(bump.xy * surfaceNormalScale(spot.surface), max(bump.z, 0.01));
normal = outOf(Frame(tangent, bitangent, base), scaled);
}
}
var side = dot(base, flat);
if (has(USES_INSTANCES)) {
if (spot.instance != 0u) {
normal = into(backAxesOf(spot.instance), normal);
side = dot(into(backAxesOf(spot.instance), base), flat);
}
}
let turned = unitOf(normal) * signOf(side);
return select(flat, turned, abs(side) > 0.0 && dot(turned, turned) > 0.5);
}
fn straddle(coordinate: f32, size: f32, flags: u32) -> vec3f {
let repeats = !isSet(flags, CLAMP_U | MIRROR_U);
let folded = abs(coordinate - 2.0 * round(coordinate * 0.5));
let t = select(coordinate, folded, isSet(flags, MIRROR_U));
let x = saturate(select(t, coordinate - floor(coordinate), repeats)) * size - 0.5;
let before = floor(x);
let wrapped = select(0.0, size - 1.0, repeats);
let after = select(before + 1.0, size - 1.0 - wrapped, before + 1.0 >= size);
return vec3f(select(before, wrapped, before < 0.0), after, x - before);
}
fn texel(texture: u32, x: f32, y: f32) -> vec4f {
let index = whole(y) * textureWidth(texture) + whole(x);
let flags = textureFlags(texture);
let bits = word(textureTexels(texture) + index);
let bytes = vec4u(bits, bits >> 8u, bits >> 16u, bits >> 24u) & vec4u(255u);
var color = vec4f(vec4i(bytes)) * (1.0 / 255.0);
if (isSet(flags, SRGB)) {
let table = SRGB_TABLE * 4u;
let linear = vec3f(realAt(table + bytes.x), realAt(table + bytes.y), realAt(table + bytes.z));
color = vec4f(linear, color.a);
}
if (has(USES_FLOAT_TEXELS)) {
if (isSet(flags, FLOAT_TEXELS)) { color = reals((textureTexels(texture) >> 2u) + index); }
}
return color;
}
struct Lookup { uvs: vec4f, jitter: vec2f }
const BLEND = vec2f(-1.0);
fn sampleTexture(texture: u32, lookup: Lookup) -> vec4f {
let flags = textureFlags(texture);
var uv = select(lookup.uvs.xy, lookup.uvs.zw, isSet(flags, SECOND_UV));
if (isSet(flags, TRANSFORMED)) {
uv = textureMatrix(texture).xy * uv.x + textureMatrix(texture).zw * uv.y + textureShift(texture);
}
let x = straddle(uv.x, real(textureWidth(texture)), flags);
let y = straddle(uv.y, real(textureHeight(texture)), flags >> 2u);
let jitter = select(lookup.jitter, vec2f(0.49999997), isSet(flags, NEAREST));
var color = texel(texture, select(x.x, x.y, x.z > jitter.x), select(y.x, y.y, y.z > jitter.y));
if (jitter.x < 0.0) {
color *= x.z * y.z;
for (var corner = 0u; corner < 3u; corner++) {
let u = select(vec2f(x.x, 1.0 - x.z), x.yz, corner == 1u);
let v = select(vec2f(y.x, 1.0 - y.z), y.yz, corner == 2u);
color += texel(texture, u.x, v.x) * (u.y * v.y);
}
}
return color;
}
fn sampleMap(texture: u32, lookup: Lookup) -> vec4f {
var color = vec4f(1.0);
if (has(USES_TEXTURES)) {
if (texture != 0u) { color = sampleTexture(texture, lookup); }
}
return color;
}
const BVH_LEAF = 1u;
const BVH_MISSED = 0xffffffffu;
const BVH_SLACK = 1.000004;
var<private> bvhStack: array<vec2u, 40>;
struct BvhRay {
origin: vec3f,
inverse: vec3f,
axes: vec3u,
turnedOrigin: vec3f,
shear: vec2f,
}
fn bvhAim(origin: vec3f, direction: vec3f) -> BvhRay {
let size = abs(direction);
let isX = size.x >= size.y && size.x >= size.z;
let isY = size.y >= size.z;
let turned = select(select(direction, direction.zxy, isY), direction.yzx, isX);
let least = max(abs(turned.z) * 1e-18, 1e-36);
return BvhRay(
origin,
1.0 / select(direction, vec3f(least), size < vec3f(least)),
select(select(vec3u(0, 1, 2), vec3u(2, 0, 1), isY), vec3u(1, 2, 0), isX),
select(select(origin, origin.zxy, isY), origin.yzx, isX),
-turned.xy / turned.z,
);
}
fn bvhLane(vector: vec4u, lane: u32) -> u32 {
let pair = select(vector.xy, vector.zw, lane >= 2u);
return select(pair.x, pair.y, (lane & 1u) != 0u);
}
fn bvhChildren(ray: BvhRay, node: u32, references: vec4u, near: f32, far: f32) -> vec4u {
let side = vec3u(ray.inverse < vec3f(0.0));
let enter = max(
max(
(reals(node + side.x) - ray.origin.x) * ray.inverse.x,
(reals(node + 2u + side.y) - ray.origin.y) * ray.inverse.y,
),
max((reals(node + 4u + side.z) - ray.origin.z) * ray.inverse.z, vec4f(near)),
);
let leave = min(
min(
(reals(node + 1u - side.x) - ray.origin.x) * ray.inverse.x,
(reals(node + 3u - side.y) - ray.origin.y) * ray.inverse.y,
),
min((reals(node + 5u - side.z) - ray.origin.z) * ray.inverse.z, vec4f(far)),
);
let met = (enter / BVH_SLACK <= leave) & (references != vec4u(0u));
let keys = (bitcast<vec4u>(enter) & vec4u(0x7ffffffcu)) | vec4u(0, 1, 2, 3);
let unsorted = select(vec4u(BVH_MISSED), keys, met);
let low = min(unsorted.xz, unsorted.yw);
let high = max(unsorted.xz, unsorted.yw);
let a = max(low.x, low.y);
let b = min(high.x, high.y);
return vec4u(min(low.x, low.y), min(a, b), max(a, b), max(high.x, high.y));
}
struct BvhCorners { x: vec4f, y: vec4f }
fn bvhCorners(ray: BvhRay, address: u32) -> BvhCorners {
let depth = reals(address + 3u * ray.axes.z) - ray.turnedOrigin.z;
return BvhCorners(
fma(vec4f(ray.shear.x), depth, reals(address + 3u * ray.axes.x) - ray.turnedOrigin.x),
fma(vec4f(ray.shear.y), depth, reals(address + 3u * ray.axes.y) - ray.turnedOrigin.y),
);
}
fn bvhPacket(ray: BvhRay, packet: u32, numbers: vec4u) -> u32 {
let a = bvhCorners(ray, packet);
let b = bvhCorners(ray, packet + 1u);
let c = bvhCorners(ray, packet + 2u);
let ab = a.x * b.y;
let ba = b.x * a.y;
let bc = b.x * c.y;
let cb = c.x * b.y;
let ca = c.x * a.y;
let ac = a.x * c.y;
let left = (ab <= ba) & (bc <= cb) & (ca <= ac);
let right = (ab >= ba) & (bc >= cb) & (ca >= ac);
let bits = select(vec4u(0u), vec4u(1u, 2u, 4u, 8u), (left != right) & (numbers != vec4u(0x7fffffffu)));
return bits.x | bits.y | bits.z | bits.w;
}
var<private> wasCut: bool;
fn trace(ray: Ray) -> Hit {
var hit = noHit(ray);
var aimed = bvhAim(ray.origin, ray.direction);
var top = 0u;
var instance = 0u;
var outer = 0u;
var reference = worldRoot(WORLD);
var packet = 0u;
var waiting = 0u;
var ended = false;
while (!ended) {
while (waiting == 0u && (reference | top) != 0u) {
if (reference == 0u) {
if (has(USES_INSTANCES) && instance != 0u && top == outer) {
aimed = bvhAim(ray.origin, ray.direction);
instance = 0u;
}
let entry = bvhStack[top - 1u];
let lanes = entry.y & 0xffu;
let reachable = bitcast<f32>(entry.y - lanes) / BVH_SLACK <= searchLimit(hit);
if (reachable) { reference = word((entry.x + 6u) * 4u + (lanes & 3u)); }
if (reachable && lanes >= 16u) {
bvhStack[top - 1u].y = entry.y - lanes + (lanes >> 2u);
} else {
top--;
}
}

if (has(USES_INSTANCES) && (reference & 15u) == ENTER_INSTANCE) {
instance = reference >> 4u;
outer = top;
reference = instanceRoot(instance);
let back = backAxesOf(instance);
aimed = bvhAim(outOf(back, ray.origin - instanceShift(instance)), outOf(back, ray.direction));
}

if (reference != 0u && (reference & BVH_LEAF) == 0u) {
let node = reference >> 4u;
let references = row(node + 6u);
let order = bvhChildren(aimed, node, references, searchStart(ray), searchLimit(hit));
reference = select(bvhLane(references, order.x & 3u), 0u, order.x == BVH_MISSED);
if (order.y != BVH_MISSED) {
var lanes = select(4u | (order.w & 3u), 1u, order.w == BVH_MISSED);
lanes = select((lanes << 2u) | (order.z & 3u), lanes, order.z == BVH_MISSED);
bvhStack[top] = vec2u(node, (order.y & 0xffffff00u) | (lanes << 2u) | (order.y & 3u));
top++;
}
}

if ((reference & 15u) == BVH_LEAF) {
packet = reference >> 4u;
let numbers = row(packet + 9u);
waiting = bvhPacket(aimed, packet, numbers);
reference = select(0u, reference + 160u, numbers.x >= 0x80000000u);
}
}
if (waiting != 0u) {
let at = packet * 4u + firstTrailingBit(waiting);
waiting &= waiting - 1u;
hit = meet(ray, hit, cornersAt(at), word(at + 36u), instance);
}
ended = hit.distance < 0.0 || (reference | waiting | top) == 0u;
}
wasCut = wasCut || !ended;
return hit;
}
struct Batch {
itemCount: u32,
slots: u32,
flags: u32,
lanes: u32,
patches: u32,
entries: u32,
outcomes: u32,
results: u32,
}
struct Counters {
started: atomic<u32>,
ended: atomic<u32>,
steps: atomic<u32>,
longest: atomic<u32>,
cuts: atomic<u32>,
}
@group(0) @binding(0) var<uniform> batch: Batch;
@group(0) @binding(1) var<storage, read_write> work: array<vec4u>;
@group(0) @binding(2) var<storage, read_write> counters: Counters;
fn has(features: u32) -> bool { return (FEATURES & features) != 0u; }
fn isGuided() -> bool { return has(USES_GUIDE); }
fn threeWords(at: u32) -> vec3u { return vec3u(word(at), word(at + 1u), word(at + 2u)); }
fn workRow(at: u32) -> vec4u { return work[at]; }
fn storeRow(at: u32, value: vec4u) { work[at] = value; }
fn startPath(number: u32) -> Step {
let item = loadItem(number / batch.slots * ITEM_ROWS);
let index = number % batch.slots;
let slot = batch.outcomes + number * OUTCOME_ROWS;
var start = Start();
if (KIND == VIEWS) { start = startView(item, index, slot); }
if (KIND == PROBES) { start = startProbe(item, index, slot); }
if (KIND == SURFACES) { start = startSurface(item, index, slot, batch.patches, batch.flags); }
storeOutcome(slot, Outcome(vec4f(), start.direction, start.weight));
start.step.path.slot = slot;
return start.step;
}
fn castRays(step: Step, hit: ptr<function, Hit>) -> vec3f {
var light = vec3f(0.0);
var query = Query();
var turn = 0u;
while (turn < 5u) {
if (query.shadow.source == 0u && turn == 0u) { query = step.atLight; turn++; }
if (query.shadow.source == 0u && turn == 1u) { query = step.atLamp; turn++; }
if (query.shadow.source == 0u && turn == 2u) { query = step.atSky; turn++; }
if (query.shadow.source == 0u) { query.ray = step.ray; turn = 5u; }
if (turn == 5u && !step.goesOn) { break; }
*hit = trace(query.ray);
if (turn < 5u) {
let arrival = arrive(query, *hit);
light += arrival.light;
query = arrival.next;
}
}
wasCut = wasCut || turn < 5u;
return light;
}
@compute @workgroup_size(64)
fn advance(@builtin(global_invocation_id) id: vec3u) {
if (id.x >= batch.lanes) { return; }
let entry = batch.entries + id.x * (PATH_ROWS + RAY_ROWS + HIT_ROWS + 1u);
var step = Step();
if (pathSlot(entry) != 0u) {
step = shade(loadPath(entry), loadRay(entry + PATH_ROWS), loadHit(entry + PATH_ROWS + RAY_ROWS));
} else {
let total = batch.itemCount * batch.slots;
if (atomicLoad(&counters.started) >= total) { return; }
let number = atomicAdd(&counters.started, 1u);
if (number >= total) { return; }
step = startPath(number);
}
var hit = Hit();
var light = step.light + castRays(step, &hit);
if (has(USES_SKY) && step.goesOn && hit.triangle == 0u) { light += escape(step.path, step.ray); }
storeRow(step.path.slot, bitcast<vec4u>(outcomeLight(step.path.slot) + vec4f(light, 0.0)));
if (!step.goesOn || hit.triangle == 0u) {
step.path.slot = 0u;
atomicAdd(&counters.ended, 1u);
}
storePath(entry, step.path);
storeRay(entry + PATH_ROWS, step.ray);
storeHit(entry + PATH_ROWS + RAY_ROWS, hit);
work[entry + PATH_ROWS + RAY_ROWS + HIT_ROWS].x++;
atomicMax(&counters.longest, work[entry + PATH_ROWS + RAY_ROWS + HIT_ROWS].x);
atomicAdd(&counters.steps, 1u);
if (wasCut) { atomicAdd(&counters.cuts, 1u); }
}
@compute @workgroup_size(64)
fn gather(@builtin(global_invocation_id) id: vec3u) {
if (id.x >= batch.itemCount) { return; }
let outcomes = batch.outcomes + id.x * batch.slots * OUTCOME_ROWS;
if (KIND == PROBES) {
sumHarmonics(outcomes, batch.slots, batch.results + id.x * 9u);
} else {
sumHalves(outcomes, batch.slots, batch.results + id.x * 2u);
}
}
`;
