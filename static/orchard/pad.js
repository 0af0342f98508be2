// The buttons that class a tree: one tap, and a second for a pruned tree's canopy loss.
import { field, form, sheet, typedNumber } from "./dialogs.js";
import { button, h } from "./dom.js";

// Each with its look. The key of a kind of damage is its code on the forms; any other has a mark.
export const CONDITIONS = {
  uninsured: { label: "Uninsured cause", mark: "U", look: "aside" },
  uninsurable: { label: "Uninsurable", mark: "Skip", look: "aside" },
  DDM: { label: "Dead or missing", look: "destroyed" },
  DDY: { label: "Dying", look: "destroyed" },
  DO: { label: "Otherwise destroyed", look: "destroyed" },
  FDDH: { label: "Dehorn", look: "fully" },
  FDR: { label: "Reset", look: "fully" },
  PDP: { label: "Prune", look: "partly" },
  undamaged: { label: "Undamaged", mark: "✓", look: "sound" },
};
const ROWS = [["uninsured", "uninsurable"], ["DDM", "DDY", "DO"], ["FDDH", "FDR", "PDP"], ["undamaged"]];
const CANOPY_STEPS = Array.from({ length: 16 }, (_, step) => 15 + 5 * step);

export const canopyPercent = (tree) =>
  tree.canopy_loss ? `${Number((tree.canopy_loss * 100).toFixed(1))}%` : "";

export const withCode = (condition) =>
  CONDITIONS[condition].label + (CONDITIONS[condition].mark ? "" : ` (${condition})`);

export const inWords = (tree) =>
  [withCode(tree.condition), canopyPercent(tree), tree.diameter && `· ${tree.diameter} in`]
    .filter(Boolean)
    .join(" ");

// `stage` is a row of the claim's stages. A class that is not offered keeps its place, and says why.
export function pad(stage, choose, disabled = false) {
  const key = (condition) => {
    const { label, look, mark } = CONDITIONS[condition];
    const why = stage.not_offered?.[condition] ?? "This class is not offered for this stage and cause.";
    const offered = stage.conditions.includes(condition);
    const note = offered ? !mark && condition : "not offered";
    const tapped = () => (offered ? choose(condition) : sheet(label, () => h("p", why), "Close"));
    return button(offered ? `.${look}` : ".not-offered", [label, note && h("small", ` ${note}`)], tapped, {
      "data-condition": condition,
      disabled,
    });
  };
  return h(
    "div.pad",
    { role: "group", "aria-label": "Class of the tree" },
    ROWS.map((row) => h("div", row.map(key))),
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
