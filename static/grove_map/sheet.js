// Draws outlines on the sheet. Sizes are in screen pixels, so that they hold at any zoom.

const sheet = document.getElementById("sheet");
const { width, height } = sheet.viewBox.baseVal;

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const mean = (corners) => [0, 1].map((axis) => corners.reduce((sum, c) => sum + c[axis], 0) / corners.length);

export const pixel = () => width / sheet.getBoundingClientRect().width;
export const onSheet = ([x, y]) => [Math.round(clamp(x, 0, width)), Math.round(clamp(y, 0, height))];
export const pixelsApart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]) / pixel();

export function pointOf(event) {
  const box = sheet.getBoundingClientRect();
  return onSheet([(event.clientX - box.left) * pixel(), (event.clientY - box.top) * pixel()]);
}

function shape(tag, attributes) {
  const element = document.createElementNS(sheet.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

// As in print, a block's label sits by its highest edge and a stand's in its middle.
function label({ kind, label, corners }, size) {
  const edges = corners.map((corner, n) => mean([corner, corners.at(n - 1)]));
  const top = edges.reduce((best, edge) => (edge[1] < best[1] ? edge : best));
  const [x, y] = kind === "blocks" ? top : mean(corners);
  const half = label.length * size * 0.3;
  const at = { x: clamp(x, half, width - half), y: clamp(y + size / 3, size, height) };
  return Object.assign(shape("text", { ...at, "font-size": size, class: `of-${kind}` }), { textContent: label });
}

export function render({ outlines, chosen, draft, cursor }) {
  const unit = pixel();
  const layers = ["blocks", "stands"].flatMap((kind) => outlines.filter((outline) => outline.kind === kind));
  const line = (tag, { kind, corners }, extra = {}) => [
    shape(tag, { points: corners.join(" "), class: "halo" }),
    shape(tag, { points: corners.join(" "), class: kind, ...extra }),
  ];
  const parts = layers.flatMap((outline) => {
    const [halo, polygon] = line("polygon", outline, { "data-outline": outlines.indexOf(outline) });
    polygon.classList.toggle("chosen", outline === chosen);
    return [halo, polygon];
  });
  parts.push(...layers.map((outline) => label(outline, 13 * unit)));
  if (draft) parts.push(...line("polyline", draft));
  (draft ?? chosen)?.corners.forEach(([cx, cy], n) => {
    parts.push(shape("circle", { cx, cy, r: (draft && !n ? 8 : 4) * unit, class: "corner" }));
    if (!draft) parts.push(shape("circle", { cx, cy, r: 18 * unit, class: "grip" }));
  });
  if (cursor) {
    const arm = 12 * unit;
    const d = `M${cursor}m${-arm} 0h${2 * arm}m${-arm} ${-arm}v${2 * arm}`;
    parts.push(shape("path", { d, class: "halo" }), shape("path", { d, class: "cursor" }));
  }
  document.getElementById("shapes").replaceChildren(...parts);
}
