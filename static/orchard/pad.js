// The buttons that class a tree: one tap, and a second for a pruned tree's canopy loss.
import { field, form, sheet, typedNumber } from "./dialogs.js";
import { button, h } from "./dom.js";

// Each with its mark on the Appraisal Worksheet and its look.
export const CONDITIONS = {
  uninsured: { label: "Uninsured cause", mark: "U", look: "aside" },
  uninsurable: { label: "Uninsurable", mark: "Skip", look: "aside" },
  DDM: { label: "Dead or missing", mark: "DDM", look: "destroyed" },
  DDY: { label: "Dying", mark: "DDY", look: "destroyed" },
  DO: { label: "Otherwise destroyed", mark: "DO", look: "destroyed" },
  FDDH: { label: "Dehorn", mark: "DH", look: "fully" },
  FDR: { label: "Reset", mark: "R", look: "fully" },
  PDP: { label: "Prune", mark: "PDP", look: "partly" },
  undamaged: { label: "Undamaged", mark: "✓", look: "sound" },
};
const ROWS = [["uninsured", "uninsurable"], ["DDM", "DDY", "DO"], ["FDDH", "FDR", "PDP"], ["undamaged"]];
const CANOPY_STEPS = Array.from({ length: 16 }, (_, step) => 15 + 5 * step);

export const canopyPercent = (tree) =>
  tree.canopy_loss ? `${Number((tree.canopy_loss * 100).toFixed(1))}%` : "";

export const inWords = (tree) =>
  [CONDITIONS[tree.condition].label, canopyPercent(tree), tree.diameter && `· ${tree.diameter} in`]
    .filter(Boolean)
    .join(" ");

export function pad(allowed, choose, disabled = false) {
  const key = (condition) => {
    const { label, look } = CONDITIONS[condition];
    return button(`.${look}`, label, () => choose(condition), { "data-condition": condition, disabled });
  };
  const rows = ROWS.map((row) => row.filter((condition) => allowed.includes(condition))).filter(
    (row) => row.length,
  );
  return h(
    "div.pad",
    { role: "group", "aria-label": "Class of the tree" },
    rows.map((row) => h("div", row.map(key))),
  );
}

// Resolves to the tree's condition and canopy loss, or to undefined if the adjuster backs out.
export async function classify(condition) {
  if (condition !== "PDP") return { condition, canopy_loss: null };
  const percent = await sheet("Canopy loss", (done) => [
    h("p", "A tree that lost 10% or less is undamaged."),
    h(
      "details",
      h("summary", "Another percent"),
      form(field("Percent lost", h("input", { name: "percent", inputmode: "decimal" })), "Save", (typed) =>
        done(typedNumber(typed.percent, "percent", { least: 10.1, most: 100, places: 1 })),
      ),
    ),
    h(
      "div.canopy",
      CANOPY_STEPS.map((step) => button(".partly", `${step}%`, () => done(step))),
    ),
  ]);
  return percent && { condition, canopy_loss: (percent / 100).toFixed(3) };
}
