function wall(center: string, size: string, color: string): string {
  return `Transform { translation ${center} children Shape {
    appearance Appearance { material Material { diffuseColor 0 0 0 emissiveColor ${color} } }
    geometry Box { size ${size} } } }`;
}

/** A room of glowing walls, each of its own colour. The red one is at −X. */
export const RED_ROOM = `#VRML V2.0 utf8
Viewpoint { position -1.2 1.5 0.9 }
${wall("-2.1 1.5 0.5", "0.2 3.4 4.4", "1 0.05 0.05")}
${wall("2.1 1.5 0.5", "0.2 3.4 4.4", "0.3 0.4 0.4")}
${wall("0 -0.1 0.5", "4.4 0.2 4.4", "0.1 0.15 0.1")}
${wall("0 3.1 0.5", "4.4 0.2 4.4", "0.9 0.9 0.8")}
${wall("0 1.5 -1.6", "4.4 3.4 0.2", "0.1 0.2 0.8")}
${wall("0 1.5 2.6", "4.4 3.4 0.2", "0.2 0.7 0.2")}
`;
