// The tally page's keys and buttons: one for each tree.

import { stageByDiameter, stageRow } from "../orchard/sampling.js";
import { saveWork } from "../orchard/saved-work.js";
import { sendAgain, syncNow } from "../orchard/schedule.js";
import { Tally } from "./tally-model.js";
import { byId, draw, inWords, page, treeNumbers } from "./tally-view.js";

const root = byId("tally");
const [diameter, stage, mirage, canopy] = ["diameter", "stage", "mirage", "canopy-loss"].map(byId);
const tally = new Tally(page, JSON.parse(byId("tally-state").textContent), () => draw(tally, selected?.key));
// What was done on this page, the latest last: a tree's key, and its marks before and after. Undo reaches no further.
const done = [];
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
  if ("staged" in root.dataset) diameter.focus({ preventScroll: true });
  if (tree) byId("spoken").textContent = `Selected: ${inWords(tree)}`;
  draw(tally, selected?.key);
}

// Undefined for a tree that is not there. Numbers are written as the server writes them, so that they compare.
const marksOf = (tree) =>
  tree && {
    condition: tree.condition,
    canopy_loss: tree.canopy_loss ? Number(tree.canopy_loss).toFixed(3) : null,
    diameter: tree.diameter ? Number(tree.diameter).toFixed(1) : null,
    stage: tree.stage ?? "",
    mirage: Boolean(tree.mirage),
  };

// Takes a tree from one set of marks to another, and gives its key.
function change(key, was, marks) {
  const place = { [page.place.kind]: page.place.key };
  const addition = { kind: diameter ? "plot_tree" : "tree", uid: key };
  const other = { kind: marks ? "correction" : "removal", tree: key, was };
  const entry = tally.record({ ...(was ? other : addition), ...place, ...marks });
  byId("spoken").textContent = marks ? inWords(marks) : `Removed: ${inWords(was)}`;
  select(null);
  return key ?? entry.id;
}

function enter(marks) {
  const was = marksOf(selected ?? undefined);
  done.push({ key: change(selected?.key, was, marks), was, marks });
}

// What the server would hold is better said at once.
function whyNot(condition) {
  const { classes, place, stages_here: stages } = page;
  const [typed, here] = [diameter?.value.trim() ?? "", stages.length === 1 && stages[0]];
  if (!classes[condition].allowed) return classes[condition].why_not;
  const isMeasure = /^\d{1,3}(\.\d)?$/.test(typed) && typed > 0 && typed <= page.inches.most;
  if (typed ? !isMeasure : !here && condition !== "uninsurable" && !stage.value)
    return "First give the diameter in inches, to a tenth, such as 24.5.";
  if (condition === "uninsurable" || isTooSmall()) return "";
  const staged = here || stage.value || stageByDiameter(page, Number(typed));
  if (!stages.includes(staged)) return `The PAW has no stage ${staged} trees in this block. Revise it first.`;
  const others = tally.trees.filter((tree) => tree.condition !== "uninsurable" && tree.key !== selected?.key);
  if (others.length >= place.trees) return "Every tree of this stand is in the sample. If it has more, change the stand.";
  return stageRow(page, staged).not_offered[condition] ?? "";
}

const isTooSmall = () => Boolean(diameter?.value.trim()) && Number(diameter.value) < Number(page.inches.least);

function isAllowed(condition) {
  const why = whyNot(condition);
  if (why) complain(why, diameter);
  return !why;
}

function record(condition, loss) {
  const measures = { diameter: diameter?.value.trim(), stage: stage?.value, mirage: mirage?.checked };
  const [instead, why] = overruled(condition, loss);
  enter(marksOf({ ...measures, ...(instead ? { condition: instead } : { condition, canopy_loss: loss }) }));
  if (instead) complain(`That tree is ${page.classes[instead].name}: ${why}.`);
}

// The class that a measurement gives in place of the one chosen, and why.
function overruled(condition, loss) {
  const [inches, slight] = [page.inches.least, page.undamaged_loss].map(Number);
  if (isTooSmall() && condition !== "uninsurable") return ["uninsurable", `its trunk is under ${inches} inches`];
  if (condition === "PDP" && loss <= slight) return ["undamaged", `it lost ${slight * 100}% of its canopy or less`];
  return [];
}

function choose(condition) {
  if (!isAllowed(condition)) return;
  if (condition !== "PDP") return record(condition);
  byId("canopy").hidden = false;
  complain("", canopy);
}

function recordPruned() {
  const typed = canopy.value.replace(/\s/g, "");
  const percent = /^\d{1,3}(\.\d)?%?$/.test(typed) && parseFloat(typed) <= 100 && !/^1(\.0)?$/.test(typed);
  if (!isAllowed("PDP")) return;
  if (/^(0?\.\d{1,3}|1\.000)$/.test(typed)) record("PDP", Number(typed));
  else if (percent) record("PDP", parseFloat(typed) / 100);
  else complain("Give the canopy loss as a percent up to 100, such as 40, 40% or .400.", canopy);
}

function undo() {
  if (!done.length) return complain("Nothing done on this page is left to undo. To remove a tree, select it first.");
  const { key, was, marks } = done.pop();
  const now = marksOf(tally.trees.find((tree) => tree.key === key));
  if (JSON.stringify(now) === JSON.stringify(marks)) change(key, marks, was);
  else complain("That was not undone: the tree has been changed since, or its entry awaits a decision.");
}

function remove() {
  if (selected) enter(undefined);
  else complain("First select the tree to remove. To take back the last one, press Z.");
}

function step(by) {
  const { trees } = tally;
  const at = selected ? trees.findIndex((tree) => tree.key === selected.key) : trees.length;
  select(trees[Math.max(at + by, 0)]);
}

function find() {
  const input = byId("find-tree");
  const tree = tally.trees[treeNumbers(tally.trees, tally.saved).indexOf(Number(input.value.replace(",", "")))];
  if (!tree) return complain(`There is no tree ${input.value}${diameter ? " in this plot" : ""}.`, input);
  input.value = "";
  input.blur();
  select(tree);
}

function actionFor({ key, target }) {
  if (key === "Escape") return () => select(null);
  if (target === canopy && /^[a-z]$/i.test(key)) return () => complain("First enter the canopy loss.", canopy);
  if (target.matches("#find-tree, #canopy-loss, textarea")) return null;
  if (classOf(key)) return () => choose(classOf(key));
  if (key.toUpperCase() === "Z") return undo;
  if (target === diameter && key === "Enter") return () => complain("Now give the tree’s class.");
  if (target.matches("select")) return null;
  if (/^[a-z]$/i.test(key)) return () => complain(`No class has the key ${key.toUpperCase()}. Each button shows its own.`);
  if (!diameter && /^\d$/.test(key)) return () => complain("For a canopy loss, press P first.");
  const typing = target === diameter && diameter.value !== (selected?.diameter ?? "");
  if (typing || target.matches(".scroll")) return null;
  return { ArrowLeft: () => step(-1), ArrowRight: () => step(1), Delete: remove }[key];
}

const classOf = (key) => Object.keys(page.classes).find((name) => page.classes[name].key === key.toUpperCase());

function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (!byId("use-keys").checked) {
    if (classOf(event.key)) complain("Keys are off. Check “Use keys”, or use the buttons.");
    return;
  }
  if (diameter && /^\d$/.test(event.key) && !event.target.matches("input[inputmode]")) complain("", diameter);
  const action = actionFor(event);
  if (!action) return;
  event.preventDefault();
  // A key held down must not tally a row of trees.
  if (!event.repeat || event.key.startsWith("Arrow")) action();
}

function listen() {
  document.addEventListener("keydown", onKey);
  for (const button of root.querySelectorAll(".pad button")) {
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
    select(tally.trees[[...currentTarget.children].indexOf(target.closest("li"))]);
  });
}

// Leaving by a link waits for the last trees, so that the next page shows them.
async function leave(event) {
  const link = event.target.closest("a[href]:not([target], [download])");
  if (!link || !tally.waiting || tally.problem) return;
  event.preventDefault();
  const held = tally.saved.held.length;
  syncNow();
  while (tally.waiting && !tally.problem) await new Promise((resume) => setTimeout(resume, 50));
  if (!tally.problem && tally.saved.held.length <= held) location.assign(link.href);
}

document.addEventListener("click", leave);
addEventListener("beforeunload", (event) => tally.waiting && event.preventDefault());
byId("retry").addEventListener("click", sendAgain);
byId("save-work").addEventListener("click", () => saveWork(page.number));
if ("locked" in root.dataset) {
  draw(tally);
} else {
  listen();
  select(null);
}
