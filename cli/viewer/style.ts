// @internal Shared between modules; no part of the public API.

/** The page's CSS. */
export const PAGE_STYLE = `
:root { color-scheme: dark; accent-color: #f2b35e; font: 13px/1.45 system-ui, sans-serif; }
* { box-sizing: border-box; margin: 0; }
[hidden], #status:empty, #message dl:empty, #find-error:empty, .touch { display: none !important; }
:focus-visible { outline: 2px solid #f2b35e; }
body {
  display: grid; grid-template: "problems problems" auto "panel picture" minmax(0, 1fr) / 272px minmax(0, 1fr);
  height: 100dvh; background: #15171c; color: #e4e6eb; overflow-wrap: anywhere;
}
#problems { grid-area: problems; max-height: 30dvh; overflow: auto; background: #f2b35e; color: #15171c; }
#problems p { padding: 8px 16px; font-weight: 600; }
#problems p + p { border-top: 1px solid #15171c40; }

aside { grid-area: panel; display: flex; flex-direction: column; gap: 14px; padding: 16px 18px; overflow: auto; }
h1 { font-size: 18px; font-weight: 600; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 1px 12px; font-variant-numeric: tabular-nums; }
dt, legend, footer, .slider span { color: #a3aab7; }
#controls, fieldset, footer { display: grid; gap: 6px; }
#controls { gap: 12px; }
fieldset { min-width: 0; padding: 6px 0 0; border: 0; border-top: 1px solid #2b2f38; }
legend { padding: 0 10px 0 0; font-size: 11px; font-weight: 600; letter-spacing: 0.1em; text-transform: uppercase; }
.row { display: grid; grid-template-columns: 1fr 1fr; }
.row label { display: flex; align-items: center; gap: 6px; min-height: 24px; cursor: pointer; }
.menu { display: grid; grid-template-columns: 5.8em minmax(0, 1fr); align-items: center; }
.slider { display: grid; grid-template-columns: 1fr auto; font-variant-numeric: tabular-nums; }
.slider input { grid-column: span 2; }
:is(.menu, .slider, .row label):has(> :disabled) { opacity: 0.45; cursor: default; }
input[type=range] { width: 100%; height: 24px; }
select, #find { height: 28px; padding: 0 5px; border: 1px solid #3a3f4b; border-radius: 5px; background: #20232b; font: inherit; }
#find-error { grid-column: span 2; }
summary, #find-error { color: #f2b35e; }
summary { cursor: pointer; }
b { color: #ff5cb5; }
ul { padding: 6px 0 0 16px; }
footer { margin-top: auto; font-size: 12px; }

main { grid-area: picture; position: relative; overflow: hidden; background: #000; }
main > * { position: absolute; pointer-events: none; }
canvas { width: 100%; height: 100%; cursor: grab; outline-offset: -2px; }
canvas, #stick, #split { pointer-events: auto; touch-action: none; }
canvas[data-over=probe] { cursor: pointer; }
canvas:active { cursor: grabbing; }
canvas:focus-visible + #crosshair {
  inset: calc(50% - 5px); border: 2px solid #fff; border-radius: 50%; box-shadow: 0 0 0 1px #000;
}
#notes { top: 10px; left: 10px; right: 10px; display: grid; justify-items: start; gap: 6px; }
#status, #legend, #message dl, #divider span, #panorama span { padding: 5px 9px; border-radius: 5px; background: #15171cdd; }
[data-state=drawing]:not([data-frames]) #notes::before { content: "Drawing…"; padding: 5px 9px; }
#message { display: grid; gap: 6px; }
#legend-steps { display: flex; flex-wrap: wrap; font-size: 11px; }
#legend-steps span { min-width: 30px; padding-right: 5px; border-top: 10px solid; }
#panorama { right: 10px; bottom: 10px; width: min(26%, 360px); aspect-ratio: 2; outline: 2px solid #15171c; }
#panorama span { position: absolute; right: -2px; bottom: 100%; padding: 1px 7px; font-size: 11px; white-space: nowrap; }
#divider { inset: 0; }
#divider::before { content: ""; position: absolute; inset: 0 auto 0 calc(var(--split) - 1px); border-left: 2px solid #fff; }
#divider span { position: absolute; top: calc(70% + 28px); padding: 2px 7px; white-space: nowrap; }
#left-name { right: calc(100% - var(--split) + 6px); }
#right-name { left: calc(var(--split) + 6px); }
#split {
  position: absolute; top: calc(70% - 22px); left: -22px; width: calc(100% + 44px); height: 44px;
  appearance: none; background: none; outline: none; pointer-events: none;
}
${
  ["-webkit-slider-thumb", "-moz-range-thumb"].map((thumb) =>
    `#split::${thumb} {
  appearance: none; box-sizing: border-box; width: 44px; height: 44px; border: 8px solid transparent; border-radius: 50%;
  background: #fff padding-box; filter: drop-shadow(0 0 2px #000); cursor: ew-resize; pointer-events: auto;
}
#split:focus-visible::${thumb} { border-color: #f2b35e; }`
  ).join("\n")
}
#stick { display: none; left: 14px; bottom: 14px; width: 96px; height: 96px; border: 2px solid #fff8; border-radius: 50%; background: #15171c66; }
#stick::after {
  content: ""; position: absolute; inset: 26px; border-radius: 50%; background: #fffc;
  translate: calc(var(--x, 0) * 30px) calc(var(--y, 0) * 30px);
}

@media (pointer: coarse) {
  :root { font-size: 15px; }
  .mouse { display: none; }
  .touch, :is([data-mode=walk], [data-mode=fly]) #stick { display: block !important; }
  input[type=range], select, #find, .row label, summary { height: 44px; font-size: 16px; }
  input[type=checkbox] { width: 22px; height: 22px; }
  summary { line-height: 44px; }
  .slider input { touch-action: pan-y; }
  #notes, #divider, #problems { font-size: 13px; }
}
@media (max-width: 640px) and (orientation: portrait) {
  body { grid-template: "problems" auto "picture" minmax(0, 3fr) "panel" minmax(0, 2fr) / minmax(0, 1fr); }
  aside { padding-top: 10px; }
  input[type=range] { height: 44px; }
}
`;
