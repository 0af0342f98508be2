// The tally page's keys and buttons: one for each tree.

import { Outbox, newId } from "./outbox.js";
import { byId, draw, inWords, state, treeNumbers } from "./tally-view.js";

const page = byId("tally");
const [diameter, stage, mirage, canopy] = ["diameter", "stage", "mirage", "canopy-loss"].map(byId);
const outbox = new Outbox(page.dataset.endpoint, state, () => draw(outbox, selected?.uid));
// The entries that would take back what was done on this page, the latest last.
const undoing = [];
let selected = null;

function complain(sentence, input) {
  byId("problem").textContent = sentence;
  input?.focus();
  input?.select();
}

function select(tree) {
  selected = tree ?? null;
  complain("");
  if (document.activeElement === canopy) canopy.blur();
  byId("canopy").hidden = true;
  if (tree?.canopy_loss) canopy.value = tree.canopy_loss;
  if (stage) stage.value = tree?.stage ?? "";
  if (mirage) mirage.checked = Boolean(tree?.mirage);
  if (diameter) diameter.value = tree?.diameter ?? "";
  if ("staged" in page.dataset) diameter.focus({ preventScroll: true });
  if (tree) byId("spoken").textContent = `Selected: ${inWords(tree)}`;
  draw(outbox, selected?.uid);
}

function enter(entry, opposite) {
  if (opposite) undoing.push(opposite);
  byId("spoken").textContent = `${entry.action === "remove" ? "Removed: " : ""}${inWords(entry)}`;
  outbox.add(entry);
  select(null);
}

function measuresAreGood(condition) {
  const typed = diameter?.value.trim() ?? "";
  const needed = "staged" in page.dataset && condition !== "uninsurable" && !stage.value;
  if (typed ? /^\d{1,3}(\.\d)?$/.test(typed) : !needed) return true;
  complain("First give the diameter in inches, to a tenth, such as 24.5.", diameter);
  return false;
}

function record(condition, canopyLoss = "") {
  const values = { condition, canopy_loss: canopyLoss };
  if (diameter) Object.assign(values, { diameter: diameter.value.trim(), stage: stage?.value, mirage: mirage?.checked });
  const tree = { ...values, uid: selected?.uid ?? newId() };
  if (selected) enter({ ...tree, action: "correct" }, { ...selected, action: "correct" });
  else enter({ ...tree, action: "add" }, { ...tree, action: "remove" });
}

function choose(condition) {
  if (!measuresAreGood(condition)) return;
  if (condition !== "PDP") return record(condition);
  byId("canopy").hidden = false;
  complain("", canopy);
}

function recordPruned() {
  const typed = canopy.value.replace(/\s/g, "");
  const percent = /^\d{1,3}(\.\d)?%?$/.test(typed) && parseFloat(typed) <= 100 && !/^1(\.0)?$/.test(typed);
  if (!measuresAreGood("PDP")) return;
  if (/^0?\.\d{1,3}$/.test(typed)) record("PDP", typed);
  else if (percent) record("PDP", `${parseFloat(typed)}%`);
  else complain("Give the canopy loss as a percent up to 100, such as 40, 40% or .400.", canopy);
}

function undo() {
  const last = outbox.trees.at(-1);
  const entry = undoing.pop() ?? (last && { ...last, action: "remove" });
  if (entry) enter(entry);
}

function remove() {
  if (selected) enter({ ...selected, action: "remove" }, { ...selected, action: "add" });
}

function step(by) {
  const { trees } = outbox;
  const at = selected ? trees.findIndex((tree) => tree.uid === selected.uid) : trees.length;
  select(trees[Math.max(at + by, 0)]);
}

function find() {
  const input = byId("find-tree");
  const tree = outbox.trees[treeNumbers(outbox).indexOf(Number(input.value.replace(",", "")))];
  if (!tree) return complain(`There is no tree ${input.value}${diameter ? " in this plot" : ""}.`, input);
  input.value = "";
  input.blur();
  select(tree);
}

function actionFor({ key, target }) {
  if (key === "Escape") return () => select(null);
  if (target === canopy && /^[a-z]$/i.test(key)) return () => complain("First enter the canopy loss.", canopy);
  if (target.matches("#find-tree, #canopy-loss, textarea")) return null;
  const button = page.querySelector(`.pad [aria-keyshortcuts="${CSS.escape(key.toUpperCase())}"]`);
  if (button) return () => choose(button.dataset.condition);
  if (key.toUpperCase() === "Z") return undo;
  const typing = target === diameter && diameter.value !== (selected?.diameter ?? "");
  if (typing || target.matches("select, .scroll")) return null;
  return { ArrowLeft: () => step(-1), ArrowRight: () => step(1), Delete: remove }[key];
}

function onKey(event) {
  if (!byId("use-keys").checked || event.ctrlKey || event.metaKey || event.altKey) return;
  if (diameter && /^\d$/.test(event.key) && !event.target.matches("input[inputmode]")) complain("", diameter);
  const action = actionFor(event);
  if (!action) return;
  event.preventDefault();
  // A key held down must not tally a row of trees.
  if (!event.repeat || event.key.startsWith("Arrow")) action();
}

function listen() {
  document.addEventListener("keydown", onKey);
  for (const button of page.querySelectorAll(".pad button")) {
    button.addEventListener("click", () => choose(button.dataset.condition));
  }
  for (const [id, action] of Object.entries({ undo, remove, cancel: () => select(null) })) {
    byId(id).addEventListener("click", action);
  }
  for (const [id, action] of Object.entries({ canopy: recordPruned, find })) {
    byId(id).addEventListener("submit", (event) => {
      event.preventDefault();
      action();
    });
  }
  byId("trees").addEventListener("click", ({ target, currentTarget }) => {
    select(outbox.trees[[...currentTarget.children].indexOf(target.closest("li"))]);
  });
}

// Leaving by a link waits for the last trees, so that the next page shows them.
async function leave(event) {
  const link = event.target.closest("a[href]:not([target])");
  if (!link || !outbox.waiting.length || outbox.trouble) return;
  event.preventDefault();
  const refused = outbox.refused.length;
  while (outbox.waiting.length && !outbox.trouble) await new Promise((resume) => setTimeout(resume, 50));
  if (!outbox.trouble && outbox.refused.length === refused) location.assign(link.href);
}

document.addEventListener("click", leave);
// A refused tree shows only on this page, so leaving it behind would lose it from the sample.
addEventListener("beforeunload", (event) => outbox.waiting.length + outbox.refused.length && event.preventDefault());
byId("retry").addEventListener("click", () => outbox.clearRefused({ retry: true }));
byId("discard").addEventListener("click", () => outbox.clearRefused({ retry: false }));
if ("locked" in page.dataset) {
  draw(outbox);
} else {
  listen();
  select(null);
}
outbox.send();
