/** In pixels throughout, because a page may change what `rem` means. */
export const STYLES = `
:host { all: initial !important }
* { box-sizing: border-box; margin: 0 }
[hidden] { display: none !important }
section {
  --width: min(400px, 100vw - 16px); --min-room: 240px; --top: clamp(8px, var(--y, 0px), 100dvh - var(--min-room));
  position: fixed; top: var(--top); left: clamp(8px, var(--x, 0px), 100vw - var(--width) - 8px);
  z-index: 2147483647; display: flex; flex-direction: column;
  width: var(--width); max-height: min(760px, 100dvh - var(--top) - 8px); direction: ltr; color-scheme: dark;
  font: 12px/1.4 system-ui, sans-serif; font-variant-numeric: tabular-nums; color: #e6e9f7;
  background: #10132a; border: 1px solid #343a66; border-radius: 10px; box-shadow: 0 8px 32px #0008;
}
section:has(.body[hidden]) { --min-room: 48px }
header { display: flex; gap: 8px; align-items: center; padding: 7px 10px; cursor: move; touch-action: none; user-select: none }
header span { flex: 1 }
header span, p, th, figcaption, label span { color: #a0a8d0 }
.body { overflow-y: auto; overscroll-behavior: contain; scrollbar-width: thin }
details { padding: 7px 10px; border-top: 1px solid #272c55 }
details > :not(summary) { margin-top: 4px }
summary { font-weight: 700; cursor: pointer }
button, [type=search] {
  padding: 3px 8px; font: inherit; color: inherit; background: #1d2245; border: 1px solid #343a66; border-radius: 6px;
}
button { cursor: pointer }
[type=search] { width: 100% }
article { display: grid; grid-template-columns: 1fr 1fr; gap: 4px }
h2 { display: flex; grid-column: span 2; gap: 8px; justify-content: space-between; font: inherit }
h2 bdi { overflow: hidden; text-overflow: ellipsis; white-space: nowrap }
h2, figure { min-width: 0 }
.path { flex: none; color: #5cf2b8 }
figure { overflow: hidden; background: #181c3b; border-radius: 6px }
figcaption { display: flex; justify-content: space-between; padding: 3px 7px 0 }
figcaption b { color: var(--ink) }
svg { display: block; width: 100%; height: 26px }
polyline { fill: none; stroke: var(--ink); stroke-width: 1.5px; vector-effect: non-scaling-stroke }
polygon { fill: var(--ink); opacity: .18 }
.ping { --ink: #ffd45c }
.loss { --ink: #ff7b7b }
.sent { --ink: #35e6ff }
.received { --ink: #b3a4ff }
label { display: grid; grid-template-columns: 72px 1fr 62px; gap: 8px; align-items: center }
label input { min-width: 0; accent-color: #35e6ff }
label span { text-align: right }
table { width: 100%; border-collapse: collapse; font: inherit; color: inherit }
th, td { padding: 1px 0 1px 6px; font-weight: 400; text-align: right; vertical-align: top; white-space: nowrap }
tr > :first-child { padding-left: 0 }
tr > :first-child, .entity-list tr > * { text-align: left }
td:first-child, .entity-list td:last-child { white-space: normal; overflow-wrap: anywhere }
th:nth-child(n + 3) { width: 58px }
.entity-list th { width: auto; min-width: 48px }
`;
