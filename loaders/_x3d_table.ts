// The one table of node types, for VRML 1.0, VRML97 and both encodings of X3D.
//
// A row is [role, fields]. The role is the field of a parent that the node belongs in. Fields are
// groups of `kind name name…`; the kind `skip` marks those that are valid but do not bear on light
// or shape. `old>new` gives a field's name in another version.

/** A node type's role and its fields. */
export type TypeRow = readonly [role: string, fields: string];

const BOUNDED = "bool visible; skip bboxCenter bboxSize bboxDisplay";
const GROUP = `${BOUNDED}; nodes children; bool render>visible; skip addChildren removeChildren`;
const TRANSFORM = `${GROUP}; vec3 center scale translation; rotation rotation scaleOrientation`;
const FETCHED = "strings url; bool load; skip description autoRefresh autoRefreshTimeLimit";
const VERTICES = "nodes coord color; skip normal attrib fogCoord tangent lit";
const SURFACE = "bool ccw solid colorPerVertex normalPerVertex; nodes color normal texCoord; " +
  "skip attrib fogCoord tangent lit radianceTransfer normalUpdateMode useGeoCache";
const COMPOSED = `${SURFACE}; nodes coord`;
const PRIMITIVE = "bool solid; skip texCoord slices stacks divisions subdivision lit ccw";
const SHADOWS = "shadows shadowIntensity shadowVolumes shadowVolumesMain kambiShadows " +
  "kambiShadowsMain defaultShadowMap projectionNear projectionFar projectionRectangle " +
  "projectionLocation projectionAngle up effects showProxyGeometry";
const LIGHT = `bool on global; vec3 color; float intensity; skip ambientIntensity ${SHADOWS}`;
const POINT_LIGHT = `${LIGHT}; vec3 location attenuation; float radius`;
const VIEWPOINT = "vec3 position; rotation orientation; string description; skip fieldOfView " +
  "jump centerOfRotation retainUserOffsets farDistance nearDistance navigationInfo viewAll " +
  "direction up gravityUp gravityTransform fieldOfViewForceVertical autoCenterOfRotation zNear zFar";
const SKY = "floats skyColor skyAngle groundColor groundAngle; skip transparency effects";
const TEXTURE =
  "bool repeatS repeatT; nodes textureProperties; string alphaChannel; skip description effects";
const EMISSIVE = "vec3 emissiveColor; float transparency; nodes emissiveTexture; " +
  "string emissiveTextureMapping; skip normalScale normalTexture normalTextureMapping";
const OCCLUDED = `${EMISSIVE}; skip occlusionStrength occlusionTexture occlusionTextureMapping`;
const RAY_TRACED = "skip mirror fogImmune reflSpecular reflDiffuse transSpecular transDiffuse " +
  "reflSpecularExp transSpecularExp";
const SHAPE = `${BOUNDED}; nodes appearance geometry; bool castShadow render>visible; ` +
  "string shading; skip collision isPickable";
const APPEARANCE = "nodes material texture textureTransform shaders; float alphaCutoff; " +
  "string alphaMode alphaChannel; bool shadowCaster; skip backMaterial fillProperties " +
  "lineProperties pointProperties acousticProperties blendMode effects receiveShadows " +
  "normalMap heightMap heightMapScale sortType sortKey";
const HUMANOID = `${TRANSFORM}; nodes skeleton skin; skip name description info version joints ` +
  "segments sites viewpoints skinCoord skinNormal loa motions motionsEnabled " +
  "skeletalConfiguration jointBindingPositions jointBindingRotations jointBindingScales " +
  "skinBindingCoords skinBindingNormals";
const JOINT = `${TRANSFORM}; skip name description displacers limitOrientation llimit ulimit ` +
  "skinCoordIndex skinCoordWeight stiffness";
const SEGMENT = `${GROUP}; skip name description centerOfMass coord displacers mass ` +
  "momentsOfInertia";

/** The nodes of VRML97 and X3D that are read, with the extensions that are common in files. */
export const X3D_TYPES: Readonly<Record<string, TypeRow>> = {
  Group: ["children", GROUP],
  StaticGroup: ["children", GROUP],
  Anchor: ["children", `${GROUP}; ${FETCHED}; skip parameter`],
  Billboard: ["children", `${GROUP}; skip axisOfRotation`],
  Collision: ["children", `${GROUP}; bool enabled collide>enabled; nodes proxy; skip description`],
  Switch: ["children", `${GROUP}; nodes choice>children; float whichChoice`],
  LOD: ["children", `${GROUP}; nodes level>children; skip center range forceTransitions`],
  Transform: ["children", TRANSFORM],
  MatrixTransform: ["children", `${GROUP}; matrix matrix`],
  CADAssembly: ["children", `${GROUP}; string name`],
  CADLayer: ["children", `${GROUP}; string name; bools visible>shown`],
  CADPart: ["children", `${TRANSFORM}; string name`],
  CADFace: ["children", `${GROUP}; string name; nodes shape>children`],
  LayerSet: ["children", "nodes layers>children; skip activeLayer order"],
  Layer: ["layers", `${GROUP}; skip isPickable pickable objectType viewport`],
  Viewport: ["children", `${GROUP}; skip clipBoundary`],
  PickableGroup: ["children", `${GROUP}; skip description objectType pickable`],
  HAnimHumanoid: ["children", HUMANOID],
  HAnimJoint: ["children", JOINT],
  HAnimSegment: ["children", SEGMENT],
  HAnimSite: ["children", `${TRANSFORM}; skip name description`],
  Inline: ["children", `${BOUNDED}; ${FETCHED}; skip global nameSpaceName mapDEFToID`],
  InlineLoadControl: ["children", `${BOUNDED}; ${FETCHED}`],
  Shape: ["children", SHAPE],

  IndexedFaceSet: [
    "geometry",
    `${COMPOSED}; ints coordIndex colorIndex normalIndex texCoordIndex; float creaseAngle; ` +
    "skip convex",
  ],
  IndexedTriangleSet: ["geometry", `${COMPOSED}; ints index`],
  IndexedTriangleStripSet: ["geometry", `${COMPOSED}; ints index`],
  IndexedTriangleFanSet: ["geometry", `${COMPOSED}; ints index`],
  IndexedQuadSet: ["geometry", `${COMPOSED}; ints index`],
  TriangleSet: ["geometry", COMPOSED],
  TriangleStripSet: ["geometry", `${COMPOSED}; ints stripCount`],
  TriangleFanSet: ["geometry", `${COMPOSED}; ints fanCount`],
  QuadSet: ["geometry", COMPOSED],
  IndexedLineSet: ["geometry", `${VERTICES}; ints coordIndex colorIndex; bool colorPerVertex`],
  LineSet: ["geometry", `${VERTICES}; ints vertexCount`],
  PointSet: ["geometry", VERTICES],
  ElevationGrid: [
    "geometry",
    `${SURFACE}; floats height; float creaseAngle xDimension xSpacing zDimension zSpacing`,
  ],
  Extrusion: [
    "geometry",
    "bool beginCap endCap ccw solid; float creaseAngle; floats crossSection orientation scale " +
    "spine; skip convex texCoord",
  ],
  Box: ["geometry", `${PRIMITIVE}; vec3 size`],
  Sphere: ["geometry", `${PRIMITIVE}; float radius`],
  Cone: ["geometry", `${PRIMITIVE}; float bottomRadius height; bool side bottom`],
  Cylinder: ["geometry", `${PRIMITIVE}; float radius height; bool side bottom top`],
  Arc2D: ["geometry", "float radius startAngle endAngle"],
  ArcClose2D: ["geometry", `${PRIMITIVE}; float radius startAngle endAngle; string closureType`],
  Circle2D: ["geometry", "float radius"],
  Disk2D: ["geometry", `${PRIMITIVE}; float innerRadius outerRadius`],
  Polyline2D: ["geometry", "floats lineSegments"],
  Polypoint2D: ["geometry", "floats point"],
  Rectangle2D: ["geometry", `${PRIMITIVE}; vec2 size`],
  TriangleSet2D: ["geometry", `${PRIMITIVE}; floats vertices`],

  Coordinate: ["coord", "floats point"],
  CoordinateDouble: ["coord", "floats point"],
  Normal: ["normal", "floats vector"],
  Color: ["color", "floats color; skip mode"],
  ColorRGBA: ["color", "floats color; skip mode"],
  TextureCoordinate: ["texCoord", "floats point; string mapping"],
  MultiTextureCoordinate: ["texCoord", "nodes texCoord"],

  Appearance: ["appearance", APPEARANCE],
  KambiAppearance: ["appearance", APPEARANCE],
  Material: [
    "material",
    `${OCCLUDED}; ${RAY_TRACED}; vec3 diffuseColor; nodes diffuseTexture; ` +
    "string diffuseTextureMapping; skip ambientIntensity ambientTexture ambientTextureMapping " +
    "shininess shininessTexture shininessTextureMapping specularColor specularTexture " +
    "specularTextureMapping",
  ],
  TwoSidedMaterial: [
    "material",
    `${EMISSIVE}; vec3 diffuseColor; skip ambientIntensity shininess specularColor ` +
    "separateBackColor backAmbientIntensity backDiffuseColor backEmissiveColor backShininess " +
    "backSpecularColor backTransparency",
  ],
  PhysicalMaterial: [
    "material",
    `${OCCLUDED}; vec3 baseColor>diffuseColor; float metallic roughness normalScale; ` +
    "nodes baseTexture metallicRoughnessTexture normalTexture; " +
    "string baseTextureMapping metallicRoughnessTextureMapping normalTextureMapping",
  ],
  UnlitMaterial: ["material", EMISSIVE],
  CommonSurfaceShader: [
    "shaders",
    "vec3 diffuseFactor>diffuseColor emissiveFactor>emissiveColor; " +
    "float alphaFactor; nodes diffuseTexture " +
    "multiDiffuseAlphaTexture>diffuseTexture emissiveTexture; skip *",
  ],
  SurfaceShaderTexture: ["texture", "nodes texture; skip *"],
  ImageTexture: ["texture", `${TEXTURE}; ${FETCHED}; bool flipVertically; skip crossOrigin`],
  PixelTexture: ["texture", `${TEXTURE}; ints image`],
  MultiTexture: ["texture", "nodes texture; skip alpha color function mode source description"],
  TextureProperties: [
    "textureProperties",
    "string boundaryModeS boundaryModeT magnificationFilter; skip anisotropicDegree borderColor " +
    "borderWidth boundaryModeR generateMipMaps minificationFilter textureCompression " +
    "texturePriority guiTexture",
  ],
  TextureTransform: [
    "textureTransform",
    "vec2 center scale translation; float rotation; string mapping",
  ],
  MultiTextureTransform: ["textureTransform", "nodes textureTransform"],

  DirectionalLight: ["children", `${LIGHT}; vec3 direction`],
  PointLight: ["children", POINT_LIGHT],
  SpotLight: ["children", `${POINT_LIGHT}; vec3 direction; float beamWidth cutOffAngle`],
  Viewpoint: ["children", VIEWPOINT],
  OrthoViewpoint: ["children", VIEWPOINT],
  Background: ["children", `${SKY}; strings backUrl bottomUrl frontUrl leftUrl rightUrl topUrl`],
  TextureBackground: [
    "children",
    `${SKY}; nodes backTexture bottomTexture frontTexture leftTexture rightTexture topTexture`,
  ],
};

const INDEXED = "ints coordIndex materialIndex normalIndex textureCoordIndex; " +
  "skip radianceTransfer";
const CAMERA = `${VIEWPOINT}; skip focalDistance heightAngle height aspectRatio viewportMapping`;
const SEPARATOR = "skip renderCulling renderCaching boundingBoxCaching pickCulling";

/** The fields of the nodes of VRML 1.0, whose types get `_1` after their names. */
export const VRML1_TYPES: Readonly<Record<string, string>> = {
  Separator: SEPARATOR,
  TransformSeparator: SEPARATOR,
  Group: "",
  Switch: "float whichChild",
  LOD: "skip range center",
  WWWAnchor: `${SEPARATOR}; skip name description map`,
  WWWInline: "strings name>url; bool separate; skip bboxSize bboxCenter",
  Transform: "vec3 translation center scaleFactor>scale; rotation rotation scaleOrientation",
  Translation: "vec3 translation",
  Rotation: "rotation rotation",
  Scale: "vec3 scaleFactor>scale",
  MatrixTransform: "matrix matrix",
  Coordinate3: "floats point",
  Normal: "floats vector",
  TextureCoordinate2: "floats point",
  Material: `floats ambientColor diffuseColor emissiveColor transparency; ${RAY_TRACED}; ` +
    "skip specularColor shininess",
  MaterialBinding: "words value",
  NormalBinding: "words value",
  ShapeHints: "words vertexOrdering shapeType hints; float creaseAngle; skip faceType",
  Texture2:
    "strings filename>url; ints image; words wrapS wrapT; skip model blendColor alphaChannel",
  Texture2Transform: "vec2 center translation scaleFactor>scale; float rotation",
  Cube: "float width height depth",
  Sphere: "float radius",
  Cone: "words parts; float bottomRadius height",
  Cylinder: "words parts; float radius height",
  IndexedFaceSet: INDEXED,
  IndexedLineSet: INDEXED,
  PointSet: "float startIndex numPoints",
  DirectionalLight: `${LIGHT}; vec3 direction`,
  PointLight: POINT_LIGHT,
  SpotLight: `${POINT_LIGHT}; vec3 direction; float dropOffRate cutOffAngle`,
  PerspectiveCamera: CAMERA,
  OrthographicCamera: CAMERA,
};

/** Nodes for behaviour, sound, text and rendering hints, which are passed over in silence. */
export const SILENT_TYPES = new RegExp(
  "(Sensor|Interpolator(2D)?|Trigger|Sequencer|Chaser|Damper)$|^(Metadata|Boolean)|^(" +
    "Info|WorldInfo|NavigationInfo|KambiNavigationInfo|" +
    "Script|EaseInEaseOut|Logger|Toggler|Sound|SpatialSound|AudioClip|AcousticProperties|" +
    "Text|Text3D|AsciiText|FontStyle|ScreenFontStyle|Fog|LocalFog|FogCoordinate|ViewpointGroup|" +
    "FillProperties|LineProperties|PointProperties|BlendMode|Tangent|HAnimDisplacer|HAnimMotion|" +
    "GeneratedShadowMap|KambiTriangulation|Label)$",
);
