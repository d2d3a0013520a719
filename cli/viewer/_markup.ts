// The page is the same for every bake: its script fills it in.

function toggle(id: string, label: string): string {
  return `<label id="${id}-switch"><input id="${id}" type="checkbox" checked> ${label}</label>`;
}

function slider(id: string, label: string, range: string): string {
  return `<label class="slider">${label} <span id="${id}-value"></span>
    <input id="${id}" type="range" ${range}></label>`;
}

/** The page's HTML. */
export function pageMarkup(): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Cubelight</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="viewer.css">
<script type="module" src="viewer.js"></script>
<body>
<aside>
  <header><p>Cubelight</p><h1 id="title"></h1><dl id="facts"></dl></header>
  <form id="controls" autocomplete="off" hidden>
    <fieldset>
      <legend>Show</legend>
      <div class="row">
        ${toggle("scene", "Scene")} ${toggle("probes", "Probes")} ${toggle("cube", "Cube map")}
      </div>
      ${slider("stops", "Exposure", 'step="0.1"')}
      <div id="cube-controls">
        ${slider("roughness", "Roughness", 'min="0" max="1" step="0.01" value="0"')}
      </div>
    </fieldset>
    <fieldset id="scene-controls">
      <legend>Scene</legend>
      ${toggle("lighting", "Lighting")}
      <div class="nested">
        ${toggle("baked", "From the probes")} ${toggle("lights", "Direct, from its lights")}
      </div>
      ${slider("cut", "Cut away the top", 'min="0" max="100" value="0"')}
      <label class="slider">Camera <select id="place"><option>Overview</option></select></label>
    </fieldset>
  </form>
  <details id="warnings" hidden>
    <summary id="warning-count"></summary><ul id="warning-list"></ul>
  </details>
  <footer>
    <p><b>⊗</b> marks an invalid probe. Click any probe for its values.</p>
    <p>Drag to turn, right-drag to pan, scroll to zoom. Arrows and WASD work too.</p>
  </footer>
</aside>
<main>
  <canvas id="canvas" tabindex="0" aria-label="The baked scene"></canvas>
  <p id="message" role="status">Loading…</p>
  <div id="panorama" hidden><span>Cube map</span></div>
</main>
</body>
</html>
`;
}

/** The page's CSS. */
export const PAGE_STYLE = `
:root { color-scheme: dark; accent-color: #f2b35e; font: 13px/1.45 system-ui, sans-serif; }
* { box-sizing: border-box; margin: 0; }
[hidden], #message:empty { display: none !important; }
body { display: flex; height: 100dvh; background: #15171c; color: #e4e6eb; }
aside {
  display: flex; flex: 0 0 272px; flex-direction: column; gap: 18px; min-width: 0; padding: 20px;
  overflow: auto; overflow-wrap: anywhere; border-right: 1px solid #2b2f38;
}
header p, legend { font-size: 11px; font-weight: 600; letter-spacing: 0.1em; text-transform: uppercase; }
header p { color: #f2b35e; }
h1 { margin: 2px 0 10px; font-size: 19px; font-weight: 600; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 2px 14px; }
dt, legend, footer, .slider span { color: #99a0ad; }
form, fieldset, .nested, footer { display: grid; gap: 8px; }
form { gap: 18px; }
fieldset { min-width: 0; padding: 10px 0 0; border: 0; border-top: 1px solid #2b2f38; }
legend { padding: 0 10px 0 0; }
label { display: flex; align-items: center; gap: 6px; cursor: pointer; }
label:has(:disabled) { opacity: 0.45; cursor: default; }
.row { display: flex; flex-wrap: wrap; gap: 6px 12px; margin-bottom: 4px; }
.nested { margin: 0 0 4px 19px; }
.slider { flex-wrap: wrap; justify-content: space-between; gap: 4px; }
.slider span { font-variant-numeric: tabular-nums; }
.slider input, select { width: 100%; }
select { padding: 5px; border: 1px solid #3a3f4b; border-radius: 5px; background: #20232b; font: inherit; }
summary { color: #f2b35e; cursor: pointer; }
ul { padding: 6px 0 0 16px; }
footer { margin-top: auto; font-size: 12px; }
footer b { color: #ff299e; }
main { position: relative; flex: 1; min-width: 0; min-height: 0; }
canvas { position: absolute; width: 100%; height: 100%; cursor: grab; touch-action: none; outline-offset: -2px; }
canvas:active { cursor: grabbing; }
#message, #panorama span { position: absolute; border-radius: 5px; background: #15171ccc; }
#message { top: 16px; left: 16px; max-width: 80%; padding: 8px 12px; white-space: pre-line; }
#panorama {
  position: absolute; right: 16px; bottom: 16px; width: min(30%, 480px); aspect-ratio: 2;
  outline: 2px solid #15171c; box-shadow: 0 4px 18px #0008; pointer-events: none;
}
#panorama span { top: 6px; left: 6px; padding: 1px 7px; font-size: 11px; }
@media (max-width: 640px) {
  body { flex-direction: column-reverse; }
  aside { flex-basis: 42%; border: 0; }
}
`;
