// The tally of one plot: a tree's diameter, then its class.
import { find, inSample } from "../claim-view.js";
import { field, Mistake, options, saving, showMistake, typedNumber } from "../dialogs.js";
import { button, count, h, show } from "../dom.js";
import { classify, pad } from "../pad.js";
import { conditionsAllowed, stageByDiameter } from "../sampling.js";
import { record, viewOf } from "../state.js";
import { claimLink, claimNotices } from "./parts.js";
import { askCentre } from "./plot-centre.js";
import { tallyParts, treesAt } from "./tally.js";

const INCHES = { least: 0.1, most: 200, places: 1, required: false };

// In a block that is one stage-block every tree takes its stage; in any other, the trunk decides.
// A stage that the PAW lacks is taken all the same: the server keeps the tree until the PAW is revised.
const stageOf = (claim, stages, inches, chosen) =>
  stages.length === 1 ? stages[0] : chosen || (inches > 0 ? stageByDiameter(claim, inches) : "");

// The diameter, stage and mirage inputs with the pad below them.
function treeInputs(claim, sheet, stages, tree) {
  const byTrunk = tree?.diameter && stageByDiameter(claim, Number(tree.diameter));
  const choices = options([["", "By trunk"], ...stages.map((stage) => [stage, stage])], tree?.stage === byTrunk ? "" : tree?.stage);
  return h(
    "div.measure",
    field(stages.length > 1 ? "13. Inches" : "13. Inches (optional)", h("input", { name: "diameter", value: tree?.diameter, inputmode: "decimal", autocomplete: "off" })),
    stages.length > 1 && field("14. Stage", h("select", { name: "stage" }, choices)),
    h("label.check", { hidden: !sheet.layout }, h("input", { type: "checkbox", name: "mirage", checked: Boolean(tree?.mirage) }), "Mirage"),
  );
}

function describer(claim, sheet, stages) {
  return (tree, save) => {
    const inputs = treeInputs(claim, sheet, stages, tree);
    const input = (name) => inputs.querySelector(`[name=${name}]`);
    const measured = () => {
      const inches = typedNumber(input("diameter").value, "diameter", INCHES);
      const stage = stageOf(claim, stages, inches, input("stage")?.value);
      return { diameter: inches?.toFixed(1) ?? null, stage, mirage: input("mirage").checked };
    };
    const choose = async (condition) => {
      try {
        const measures = measured();
        const tooSmall = measures.diameter && measures.diameter < claim.smallest_native_inches;
        if (!measures.stage && condition !== "uninsurable") throw new Mistake("Enter the diameter first.", "diameter");
        const marks = await classify(tooSmall ? "uninsurable" : condition);
        if (!marks) return;
        await save({ ...marks, ...measures });
        showMistake(inputs, null);
        [input("diameter").value, input("mirage").checked] = ["", false];
        if (input("stage")) input("stage").value = "";
        offer();
      } catch (error) {
        showMistake(inputs, error);
      }
    };
    const holder = h("div.pad-holder");
    const offer = (stage) => show(holder, [pad(conditionsAllowed(claim, stage || stages.at(-1) || "I"), choose, Boolean(claim.lock))]);
    inputs.addEventListener("input", () => offer(stageOf(claim, stages, Number(input("diameter").value), input("stage")?.value)));
    offer(tree?.stage);
    return h("div.describe", inputs, holder);
  };
}

function changePlot(place) {
  const claim = viewOf(place.number);
  const plot = find(claim, "plots", place.key);
  const was = { latitude: plot.latitude, longitude: plot.longitude };
  const remove = saving(async () => {
    await record(place.number, { kind: "plot_removal", plot: place.key });
    location.hash = claimLink(claim, "sheet", plot.sheet);
  });
  const removeButton = () => !treesAt(claim, place).length && h("div.tools", button(".danger", "Remove this empty plot", remove));
  askCentre(`Plot ${plot.number}`, plot, (centre) => record(place.number, { kind: "plot_centre", plot: place.key, was, ...centre }), removeButton);
}

export function plotScreen(claim, plot) {
  const { number } = claim;
  const sheet = find(claim, "sheets", plot.sheet);
  const stages = claim.blocks.filter((block) => block.number === sheet.block && block.trees).map((block) => block.stage);
  const place = { number, kind: "plot", key: plot.key, describe: describer(claim, sheet, stages) };
  const form = place.describe(null, (marks) => record(number, { kind: "plot_tree", plot: plot.key, ...marks }));
  // A redraw must not wipe a diameter that is being typed.
  form.dataset.keep = JSON.stringify([claim.stages, stages, claim.lock]);
  const parts = [
    claimNotices(claim),
    h(
      "div.row.guide",
      h("span", h("b", `${count(treesAt(claim, place).filter(inSample).length, "tree")}.`), sheet.layout ? ` Take every trunk within ${claim.plot_radius} feet.` : " Take every tree."),
      sheet.layout && button("", plot.latitude ? "Center ✎" : "Set center", () => changePlot(place), { disabled: Boolean(claim.lock) }),
    ),
    tallyParts(claim, place),
    form,
  ];
  const title = sheet.layout ? `Plot ${plot.number} · block ${sheet.block}` : `Block ${sheet.block} · ${sheet.name}`;
  return { title, back: claimLink(claim, "sheet", sheet.key), parts, layout: "tally" };
}
