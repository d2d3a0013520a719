// @internal Shared between modules; no part of the public API.
// The page is the same for every bake: its script fills it in.

/**
 * What the page may load and run. The decoders and the path tracer are WebAssembly in workers, and
 * three.js's transcoder of Basis textures makes functions from text.
 */
export const POLICY = "default-src 'none'; script-src 'self' blob: 'unsafe-eval'; " +
  "worker-src 'self' blob:; style-src 'self'; connect-src 'self' blob: data:; " +
  "img-src blob: data:; base-uri 'none'; form-action 'none'";

function toggle(id: string, label: string): string {
  return `<label id="${id}-row"><input id="${id}" type="checkbox"> ${label}</label>`;
}

function slider(id: string, label: string, range: string): string {
  return `<div id="${id}-row" class="slider"><label for="${id}">${label}</label>
    <span id="${id}-value" aria-hidden="true"></span><input id="${id}" type="range" ${range}></div>`;
}

function menu(id: string, label: string, options: Record<string, string> = {}): string {
  const items = Object.entries(options).map(([value, text]) =>
    `<option value="${value}">${text}</option>`
  );
  return `<div id="${id}-row" class="menu"><label for="${id}">${label}</label>
    <select id="${id}">${items.join("")}</select></div>`;
}

const TONES = { Linear: "None", Neutral: "Neutral", AgX: "AgX", ACESFilmic: "ACES" };

/** The page's HTML. `modules` are the addresses of its script and of all that this imports. */
export function pageMarkup([script, ...modules]: string[]): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="content-security-policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Cubelight</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="viewer.css">
<script type="module" src="${script}"></script>
${modules.map((module) => `<link rel="modulepreload" href="${module}">`).join("\n")}
<body id="body" data-state="loading">
<div id="problems" role="alert"></div>
<main>
  <canvas id="canvas" tabindex="0" role="application" aria-label="The baked scene" aria-describedby="keys"></canvas>
  <div id="crosshair"></div>
  <div id="panorama" hidden><span id="panorama-name"></span></div>
  <div id="divider" hidden>
    <span id="left-name"></span><span id="right-name"></span>
    <input id="split" type="range" min="0" max="100" aria-label="Where the two pictures meet">
  </div>
  <div id="notes">
    <p id="status" role="status">Loading… This page needs a web server; it does not work as a file.</p>
    <div id="legend" hidden><span id="legend-name"></span><div id="legend-steps"></div></div>
    <div id="message" role="status"><dl id="chosen"></dl><dl id="pointed"></dl></div>
  </div>
  <div id="stick" aria-hidden="true"></div>
</main>
<aside>
  <h1 id="title">Cubelight</h1>
  <div id="controls" hidden>
    <fieldset>
      <legend>Camera</legend>
      ${menu("place", "Place")} ${menu("mode", "Move")}
      ${slider("cut", "Cut away the top", 'min="0" max="100"')}
    </fieldset>
    <fieldset>
      <legend>Picture</legend>
      ${menu("view", "View")} ${menu("page", "Atlas")} ${menu("compare", "Compare")}
      ${menu("tone", "Tone map", TONES)} ${slider("stops", "Exposure", 'step="0.1"')}
      <div class="row" role="group" aria-label="Light from">
        ${toggle("lightmaps", "Lightmaps")} ${toggle("baked", "Probe light")}
        ${toggle("reflections", "Reflections")} ${toggle("lights", "Scene's lights")}
      </div>
    </fieldset>
    <fieldset>
      <legend>Show</legend>
      <div class="row">
        ${toggle("scene", "Scene")} ${toggle("cube", "Cube map")}
        ${toggle("probes", "Probes")} ${toggle("invalid", "All invalid <b>⊗</b>")}
        ${toggle("rooms", "Room boxes")}
      </div>
      ${menu("which", "Cube map")} ${slider("roughness", "Roughness", 'min="0"')}
      <form id="finder" class="menu">
        <label for="find">Find probe</label>
        <input id="find" type="text" placeholder="number, or x, y, z" enterkeyhint="go" autocomplete="off">
        <p id="find-error" role="alert"></p>
      </form>
    </fieldset>
  </div>
  <dl id="facts"></dl>
  <details id="warnings" hidden>
    <summary id="warning-count"></summary><ul id="warning-list"></ul>
  </details>
  <footer>
    <p class="mouse">Drag to turn, right-drag to pan, scroll to go. Point at a surface or click a probe for its light.</p>
    <p class="mouse" id="keys">W A S D move, Q E sink and rise, arrows turn, Home is the overview.
      Enter picks the middle, and [ ] step through the probes.</p>
    <p class="touch">Swipe to turn, pinch to go, and pan with two fingers. The stick walks. Tap a surface or a probe for its light.</p>
  </footer>
</aside>
</body>
</html>
`;
}
