// The page's script is the source of its functions, which the runtime gives with the types removed.
// So it needs no build step and no file, wherever the command line was loaded from. The price is a
// rule for the modules below: export every declaration, and import values only from each other,
// under their own names.
import * as camera from "./_camera.ts";
import * as gl from "./_gl.ts";
import * as main from "./_main.ts";
import * as navigation from "./_navigation.ts";
import * as panel from "./_panel.ts";
import * as renderer from "./_renderer.ts";
import * as sceneShaders from "./_scene_shaders.ts";
import * as scenery from "./_scenery.ts";
import * as shaders from "./_shaders.ts";
import * as transfer from "./_unpack_view.ts";

/** The JavaScript module that runs the page. */
export function pageScript(): string {
  const modules = [
    camera,
    gl,
    main,
    navigation,
    panel,
    renderer,
    sceneShaders,
    scenery,
    shaders,
    transfer,
  ];
  const declarations = modules.flatMap((module) => Object.entries(module)).map(([name, value]) =>
    typeof value === "function" ? String(value) : `const ${name} = ${JSON.stringify(value)};`
  );
  return `${declarations.join("\n\n")}\n\nawait ${main.startPage.name}(window);\n`;
}
