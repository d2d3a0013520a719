// Scenes that use most of what the VRML and X3D readers know, in few bytes.
const POINTS = "coord Coordinate { point [0 0 0, 1 0 0, 1 1 0, 0 1 0, 0.5 0.5 1, 2 2 2] }";
const COLORS = "color Color { color [1 0 0, 0 1 0, 0 0 1, 1 1 0, 0 1 1, 1 0 1] }";
const shapes = (...geometries: string[]) =>
  geometries.map((geometry) => `Shape { geometry ${geometry} }`).join("\n");

export const VRML1_SAMPLE = `#VRML V1.0 ascii
Separator {
  PerspectiveCamera { position 0 1 5 orientation 0 1 0 0.2 }
  SpotLight { location 0 3 0 direction 0 -1 0 cutOffAngle 0.7 dropOffRate 0.1 intensity 0.8 }
  ShapeHints { vertexOrdering CLOCKWISE shapeType SOLID faceType CONVEX creaseAngle 0.5 }
  Material { diffuseColor [1 0 0, 0 1 0] emissiveColor 0.1 0.1 0.1 transparency [0, 0.5] }
  MaterialBinding { value PER_FACE_INDEXED } NormalBinding { value PER_VERTEX }
  Texture2 { image 2 1 3 0xff0000 0x00ff00 wrapS CLAMP } Texture2Transform { rotation 1 }
  Coordinate3 { point [0 0 0, 1 0 0, 1 1 0, 0 1 0] } Normal { vector [0 0 1, 0 0 1, 0 1 1, 1 0 1] }
  TextureCoordinate2 { point [0 0, 1 0, 1 1, 0 1] }
  DEF Faces IndexedFaceSet { coordIndex [0 1 2 -1 0 2 3] materialIndex [1 0] }
  TransformSeparator { Rotation { rotation 1 0 0 1 } Scale { scaleFactor 1 2 3 } USE Faces }
  MatrixTransform { matrix 1 0 0 0 0 1 0 0 0 0 1 0 2 0 0 1 }
  Switch { whichChild 1 Cube { width 2 } Cone { parts (SIDES | BOTTOM) height 3 } }
  LOD { range [5] Sphere { radius 0.5 } Cylinder { parts TOP } }
  IndexedLineSet { coordIndex [0 1 2 -1] } PointSet { startIndex 1 numPoints 2 }
  Own { fields [SFFloat size] size 2 } WWWInline { name "part.wrl" }
}`;

export const VRML97_SAMPLES = [
  `#VRML V2.0 utf8
PROTO Lamp [ field SFColor tint 1 1 0 exposedField MFNode parts [] eventIn SFBool on ] {
  Transform { scale 1 2 1 center 0 1 0 scaleOrientation 1 0 0 1 children IS parts }
  PointLight { color IS tint }
}
EXTERNPROTO Part [ field SFFloat size ] [ "part.wrl#Part" ]
Viewpoint { position 0 1 4 orientation 0 1 0 0.1 }
Background { skyColor [0 0 1, 1 1 1] skyAngle [1.5] groundColor [0 1 0, 1 1 0] groundAngle 1 }
SpotLight { location 0 3 0 direction 0 -1 0 beamWidth 0.4 cutOffAngle 1 radius 9 attenuation 1 0 1 }
DirectionalLight { direction 1 -1 0 intensity 0.5 }
DEF Thing Shape {
  appearance Appearance {
    material Material { diffuseColor 1 0.5 0 emissiveColor 0.2 0.1 0 transparency 0.25 }
    texture PixelTexture { image 2 2 4 0xff0000ff 0x00ff0080 0 0xffffffff repeatS FALSE }
    textureTransform TextureTransform { scale 2 2 rotation 1 center 0.5 0.5 }
  }
  geometry Box { size 1 2 3 }
}
DEF Moved Transform { translation 2 0 0 rotation 0 1 0 1 children Lamp { parts USE Thing } }
Switch { whichChoice 1 choice [ USE Moved Part { size 2 } ] }
LOD { range [3] level [ Inline { url "part.wrl" } Collision { proxy USE Thing } ] }
DEF Clock TimeSensor { loop TRUE } Script { field SFInt32 n 1 url "javascript: f() { }" }
ROUTE Clock.time TO Moved.set_rotation`,
  `#VRML V2.0 utf8\n` + shapes(
    `IndexedFaceSet { ${POINTS} ${COLORS} coordIndex [0 1 2 4 3 -1 0 4 1 -1] creaseAngle 1
      convex FALSE texCoord TextureCoordinate { point [0 0, 1 1] } texCoordIndex [0 1 0 1 0 -1 1 1 0] }`,
    `IndexedFaceSet { ${POINTS} coordIndex [0 1 2] normal Normal { vector 0 0 1 } normalIndex 0
      normalPerVertex FALSE ccw FALSE }`,
    `ElevationGrid { xDimension 3 zDimension 2 xSpacing 0.5 height [0 1 0 1 2 1] ${COLORS} }`,
    `Extrusion { spine [0 0 0, 0 1 0, 1 2 0] crossSection [1 1, 1 -1, -1 0, 1 1] scale [1 1, 2 1]
      orientation [0 1 0 1] creaseAngle 2 }`,
    `IndexedLineSet { ${POINTS} ${COLORS} coordIndex [0 1 2 -1 3 4] colorIndex [0 1 2 -1 3 4] }`,
    `PointSet { ${POINTS} }`,
    "Cone { bottomRadius 2 height 1 side TRUE }",
    "Cylinder { radius 0.5 height 3 top FALSE }",
  ),
];

export const X3D_CLASSIC_SAMPLE = `#X3D V4.0 utf8
PROFILE Full COMPONENT Shape:2 UNIT length centimetre 0.01 UNIT angle degree 0.01745 META "a" "b"
Shape {
  appearance Appearance {
    alphaMode "MASK" alphaCutoff 0.3
    material PhysicalMaterial {
      baseColor 1 1 0 emissiveColor 1 2 3 baseTexture ImageTexture { url ["none.png" "a.png"] }
    }
  }
  geometry Sphere { radius 20 }
}
MatrixTransform { matrix 1 0 0 0 0 2 0 0 0 0 1 0 0 0 3 1 children PointLight { radius 500 } }
` + shapes(
  `IndexedTriangleSet { ${POINTS} ${COLORS} index [0 1 2 2 3 4] }`,
  `IndexedTriangleStripSet { ${POINTS} index [0 1 2 3 -1 3 4 5] }`,
  `TriangleFanSet { ${POINTS} ${COLORS} fanCount [3 3] colorPerVertex FALSE }`,
  `QuadSet { ${POINTS} }`,
  `LineSet { ${POINTS} vertexCount [2 4] }`,
  "Disk2D { innerRadius 1 outerRadius 2 }",
  `ArcClose2D { startAngle 10 endAngle 200 radius 3 closureType "CHORD" }`,
  "Rectangle2D { size 2 1 }",
  "TriangleSet2D { vertices [0 0, 1 0, 0 1] }",
);

export const X3D_XML_SAMPLE = `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE X3D [ <!ENTITY red "1 0 0"> <!ENTITY two "&red; &red;"> ]>
<X3D version="3.3"><head><unit category="length" name="foot" conversionFactor="0.3"/></head><Scene>
<ProtoDeclare name="Tile">
  <ProtoInterface><field name="tint" type="SFColor" accessType="inputOutput" value="1 1 1"/>
  </ProtoInterface>
  <ProtoBody><Shape>
    <Appearance><Material><IS><connect nodeField="emissiveColor" protoField="tint"/></IS></Material>
      <PixelTexture image="1 2 1 0 255"/></Appearance>
    <IndexedFaceSet coordIndex="0 1 2 3 -1" solid="false"><Color color="&two; &two;"/>
      <Coordinate point="0 0 0, 1 0 0, 1 1 0, 0 1 0"/></IndexedFaceSet>
  </Shape></ProtoBody>
</ProtoDeclare>
<ExternProtoDeclare name="Part" url='"part.wrl#Part"'/><ProtoInstance name="Part"/>
<Transform DEF="A&#x41;" translation="1 2 3"><!-- a comment -->
  <ProtoInstance name="Tile"><fieldValue name="tint" value="&red;"/></ProtoInstance></Transform>
<Collision><Transform USE="AA" containerField="proxy"/><Inline url='"part.wrl" "b"'/></Collision>
<Script><![CDATA[ a < b ]]></Script><DirectionalLight direction="0 -1 0" global="true"/>
</Scene></X3D>`;

/** The file that the others name. */
export const PART = `#VRML V2.0 utf8
PROTO Part [ field SFFloat size 1 ] { Shape { geometry Cone { height IS size } } } Part {}`;
