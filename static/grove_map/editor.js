// Drawing, reshaping, naming and deleting outlines. The form's hidden fields always hold the drawing.
import { onSheet, pixelsApart, pointOf, render } from "./sheet.js";

const byId = (id) => document.getElementById(id);
const form = byId("grove-map");
const sheet = byId("sheet");
const frame = sheet.parentElement;
const { limits, labels, editable } = JSON.parse(byId("map-setup").textContent);

const NOUNS = { blocks: "Block", stands: "Stand" };
const KINDS = Object.keys(NOUNS);
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
// In screen pixels: between the corners of a traced line, and how near the first corner closes it.
const TRACE_STEP = 16;
const NEAR = 14;
const HINTS = {
  idle: editable ? "Choose what to draw. To reshape an outline, tap it and drag its corners." : "",
  drawing: "Tap each corner, or trace the edge; then Finish. By keyboard: arrows move, Space marks a corner, Enter finishes.",
  short: "An outline needs at least three corners.",
};

const read = (kind) => JSON.parse(form.elements[kind].value).map((outline) => ({ ...outline, kind }));
const state = { outlines: KINDS.flatMap(read), chosen: null, draft: null, cursor: null };
const ofKind = (kind) => state.outlines.filter((outline) => outline.kind === kind);
const rows = new Map();
// What the pointer that is down does as it moves, and when it lifts.
let gesture = null;

function paint(hint = HINTS[state.draft ? "drawing" : "idle"]) {
  render(state);
  if (byId("map-hint").textContent !== hint) byId("map-hint").textContent = hint;
  sheet.classList.toggle("drawing", Boolean(state.draft));
  for (const [outline, row] of rows) row.classList.toggle("chosen", outline === state.chosen);
  if (!editable) return;
  byId("start-tools").hidden = Boolean(state.draft);
  byId("drawing-tools").hidden = !state.draft;
}

function changed(hint) {
  for (const kind of KINDS) {
    form.elements[kind].value = JSON.stringify(ofKind(kind).map(({ label, corners }) => ({ label, corners })));
  }
  form.toggleAttribute("data-unsaved", true);
  paint(hint);
}

function choose(outline) {
  state.chosen = editable ? outline : null;
  paint();
}

function addRow(outline) {
  const row = byId("outline-row").content.firstElementChild.cloneNode(true);
  const [input, button] = row.children;
  const name = () => button?.setAttribute("aria-label", `Delete ${NOUNS[outline.kind].toLowerCase()} ${outline.label}`);
  input.value = outline.label;
  input.setAttribute("aria-label", `${NOUNS[outline.kind]} label`);
  input.setAttribute("list", `${outline.kind}-labels`);
  input.addEventListener("focus", () => choose(outline));
  input.addEventListener("input", () => {
    outline.label = input.value;
    name();
    changed();
  });
  button?.addEventListener("click", () => remove(outline));
  name();
  rows.set(outline, row);
  byId(`${outline.kind}-list`)?.append(row);
}

function remove(outline) {
  const row = rows.get(outline);
  ((row.nextElementSibling ?? row.previousElementSibling)?.firstElementChild ?? frame).focus();
  row.remove();
  rows.delete(outline);
  state.outlines = state.outlines.filter((other) => other !== outline);
  state.chosen = null;
  changed(`${outline.label} is deleted.`);
}

function nextLabel(kind) {
  const taken = ofKind(kind).map((outline) => outline.label);
  const numbered = [...taken, ""].map((_, n) => `${NOUNS[kind]} ${n + 1}`);
  return [...labels[kind], ...numbered].find((label) => !taken.includes(label));
}

function start(kind) {
  Object.assign(state, { draft: { kind, corners: [] }, chosen: null });
  paint();
  frame.focus();
}

function addCorner(point) {
  const { corners } = state.draft;
  if (corners.length < limits.corners && String(corners.at(-1)) !== String(point)) corners.push(point);
  paint();
}

function stopDrawing() {
  const { kind } = state.draft;
  Object.assign(state, { draft: null, cursor: null });
  gesture = null;
  paint();
  form.querySelector(`[data-draw="${kind}"]`).focus({ preventScroll: true });
}

function finish() {
  if (state.draft.corners.length < 3) return paint(HINTS.short);
  const outline = { ...state.draft, label: nextLabel(state.draft.kind) };
  state.outlines.push(outline);
  addRow(outline);
  stopDrawing();
  changed(`Added ${outline.label}. Rename it in the list if you need to, and save the map.`);
}

function undo() {
  state.draft.corners.pop();
  paint();
}

// A corner is placed when the pointer lifts, so that a pinch to zoom leaves none.
function tracing(from) {
  const { corners } = state.draft;
  let traced = false;
  const closes = (point, near) => corners.length > 2 && pixelsApart(point, corners[0]) < near;
  return {
    move(point) {
      if (pixelsApart(point, traced ? corners.at(-1) : from) < TRACE_STEP) return;
      if (!traced) addCorner(from);
      traced = true;
      addCorner(point);
    },
    lift: (point) => (closes(point, traced ? 2 * NEAR : NEAR) ? finish() : addCorner(point)),
  };
}

function reshaping(from) {
  const { corners } = state.chosen;
  const distances = corners.map((corner) => pixelsApart(corner, from));
  const nearest = distances.indexOf(Math.min(...distances));
  return {
    move(point) {
      corners[nearest] = point;
      changed();
    },
  };
}

function press(event) {
  if (event.button || !event.isPrimary) return;
  const point = pointOf(event);
  if (state.draft) gesture = tracing(point);
  else if (event.target.matches(".grip")) gesture = reshaping(point);
  else return choose(state.outlines[event.target.dataset.outline] ?? null);
  sheet.setPointerCapture(event.pointerId);
}

function drawByKey(event) {
  if (!state.draft) return;
  const actions = { " ": () => addCorner(state.cursor), Enter: finish, Backspace: undo, Escape: stopDrawing };
  if (!(event.key in ARROWS || event.key in actions)) return;
  event.preventDefault();
  const [x, y] = state.cursor ?? [limits.width / 2, limits.height / 2];
  const [right, down] = (ARROWS[event.key] ?? [0, 0]).map((sign) => sign * (event.shiftKey ? 5 : 25));
  state.cursor = onSheet([x + right, y + down]);
  (actions[event.key] ?? paint)();
}

function zoom(times) {
  frame.dataset.zoom = times;
  sheet.style.setProperty("--zoom", times);
  byId("zoom").textContent = `Zoom ${times}×`;
  frame.scrollTo((frame.scrollWidth - frame.clientWidth) / 2, (frame.scrollHeight - frame.clientHeight) / 2);
}

function previewPicture() {
  const image = sheet.querySelector("image");
  const [file] = form.elements.picture.files;
  if (file) image.setAttribute("href", URL.createObjectURL(file));
  image.setAttribute("visibility", form.elements.blank_sheet?.checked && !file ? "hidden" : "visible");
}

function allowEditing() {
  for (const button of form.querySelectorAll("[data-draw]")) button.onclick = () => start(button.dataset.draw);
  byId("finish").onclick = finish;
  byId("undo").onclick = undo;
  byId("cancel").onclick = stopDrawing;
  frame.addEventListener("keydown", drawByKey);
  sheet.addEventListener("pointerdown", press);
  sheet.addEventListener("pointermove", (event) => event.isPrimary && gesture?.move(pointOf(event)));
  sheet.addEventListener("pointerup", (event) => event.isPrimary && gesture?.lift?.(pointOf(event)));
  for (const end of ["pointerup", "pointercancel"]) sheet.addEventListener(end, () => (gesture = null));
  // Or the browser takes a finger on a corner for the start of a scroll.
  sheet.addEventListener("touchstart", (event) => event.target.matches(".grip") && event.preventDefault(), { passive: false });
  form.addEventListener("input", () => form.toggleAttribute("data-unsaved", true));
  for (const name of ["picture", "blank_sheet"]) form.elements[name]?.addEventListener("change", previewPicture);
  form.addEventListener("submit", () => {
    if (state.draft) finish();
    form.toggleAttribute("data-unsaved", false);
  });
  window.addEventListener("beforeunload", (event) => form.hasAttribute("data-unsaved") && event.preventDefault());
}

state.outlines.forEach(addRow);
byId("zoom").onclick = () => zoom((frame.dataset.zoom % 3) + 1);
zoom(1);
new ResizeObserver(() => render(state)).observe(sheet);
if (editable) allowEditing();
paint();
