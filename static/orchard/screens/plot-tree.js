// Describing one tree of a plot: its diameter on the keypad, then its class on the pad.
import { field, Mistake, options, showMistake, typedNumber } from "../dialogs.js";
import { h, show } from "../dom.js";
import { keypad } from "../keypad.js";
import { classify, pad } from "../pad.js";
import { stageByDiameter, stageRow } from "../sampling.js";

const INCHES = { least: 0.1, most: 200, places: 1, required: false };

export const stagesOf = (claim, sheet) =>
  claim.blocks.filter((block) => block.number === sheet.block && block.trees).map((block) => block.stage);

function measureInputs(claim, sheet, tree) {
  const stages = stagesOf(claim, sheet);
  // Only a tree that pruning or dehorning has set back is given a stage of its own.
  const choices = options(
    [["", "By trunk"], ...claim.stages.map(({ stage }) => [stage, stage])],
    tree?.stage,
  );
  const diameter = h("input", {
    name: "diameter",
    value: tree?.diameter,
    inputmode: "none",
    autocomplete: "off",
  });
  const stage = h("select", choices);
  const mirage = h("input", { type: "checkbox", checked: Boolean(tree?.mirage) });
  const row = h(
    "div.measure",
    field(stages.length > 1 ? "13. Inches" : "13. Inches (optional)", diameter),
    stages.length > 1 && field("14. Stage", stage),
    sheet.layout && h("label.check", mirage, "Mirage"),
  );
  return { row, diameter, stage, mirage };
}

export function describePlotTree(claim, sheet, tree, save) {
  const stages = stagesOf(claim, sheet);
  const { row, diameter, stage, mirage } = measureInputs(claim, sheet, tree);
  const holder = h("div");

  // In a block that is one stage-block every tree takes its stage; in any other, the trunk decides.
  // A stage that the PAW lacks is taken all the same: the server holds the tree until the PAW is revised.
  function stageNow() {
    if (stages.length === 1) return stages[0];
    return stage.value || (diameter.value > 0 ? stageByDiameter(claim, Number(diameter.value)) : "");
  }

  const askClass = () =>
    show(holder, [
      pad(stageRow(claim, stageNow() || claim.stages.at(-1).stage), choose, Boolean(claim.lock)),
    ]);
  const askDiameter = () => show(holder, [keypad(diameter, askClass)]);
  const begin = stages.length > 1 && !tree && !claim.lock ? askDiameter : askClass;

  async function choose(condition) {
    try {
      const inches = typedNumber(diameter.value, "diameter", INCHES);
      if (!stageNow() && condition !== "uninsurable")
        throw new Mistake("Enter the diameter first.", "diameter");
      const marks = await classify(
        inches && inches < claim.smallest_native_inches ? "uninsurable" : condition,
      );
      if (!marks) return;
      await save({
        ...marks,
        diameter: inches?.toFixed(1) ?? null,
        stage: stage.value,
        mirage: mirage.checked,
      });
      showMistake(row, null);
      [diameter.value, stage.value, mirage.checked] = ["", "", false];
      begin();
    } catch (error) {
      showMistake(row, error);
    }
  }

  for (const event of ["focus", "click"]) diameter.addEventListener(event, askDiameter);
  // The tenth of an inch is the last digit.
  diameter.addEventListener("input", () => (/\.\d$/.test(diameter.value) ? askClass() : askDiameter()));
  stage.addEventListener("change", askClass);
  begin();
  return h("div.describe", row, holder);
}
