// A native stand's Sample Plot Worksheet: how to lay out its plots, and the plots so far.
import { inSample, sheetName, treesOf } from "../claim-view.js";
import { field, form, options, sheet as openSheet, typedNumber } from "../dialogs.js";
import { button, count, h } from "../dom.js";
import { record, viewOf } from "../state.js";
import { card, claimLink, claimNotices, progress } from "./parts.js";
import { plotScreen } from "./plot.js";
import { askCentre, centreInWords } from "./plot-centre.js";
import { nameField, typedName } from "./stand-form.js";

const plotsOf = (claim, sheet) => claim.plots.filter((plot) => plot.sheet === sheet.key);

const treesIn = (claim, plot) => treesOf(claim, "plot", plot.key).filter(inSample);

export function sheetProgress(claim, sheet) {
  const plots = plotsOf(claim, sheet);
  if (sheet.layout) return progress(plots.length, sheet.layout.plots, "plot");
  return h("b", `${count(plots.flatMap((plot) => treesIn(claim, plot)).length, "tree")} counted`);
}

export function addSheet(number) {
  const claim = viewOf(number);
  const blocks = [...new Set(claim.blocks.filter((block) => block.native).map((block) => block.number))];
  const fields = [
    field("8. Block number", h("select", { name: "block" }, options(blocks.map((block) => [block, block])))),
    field(
      "9. Measured acreage",
      h("input", { name: "acres", inputmode: "decimal" }),
      "Of the stand of damaged trees, to the nearest tenth.",
    ),
    field(
      "Method",
      h(
        "select",
        { name: "count_all" },
        options([
          ["", "Plots"],
          ["yes", "Count every tree"],
        ]),
      ),
      `Under ${claim.fewest_plot_acres} acres, every tree is counted.`,
    ),
    nameField(),
  ];
  openSheet("Sample by plots, or count", () =>
    form(fields, "Start", async (typed) => {
      const acres = typedNumber(typed.acres, "acres", {
        least: 0.1,
        most: claim.table_c.at(-1).up_to_acres,
        places: 1,
      });
      const name = typedName(
        typed.name,
        claim.sheets.filter((other) => other.block === typed.block),
      );
      const id = await record(number, {
        kind: "sheet",
        block: typed.block,
        name,
        acres: acres.toFixed(1),
        count_all: Boolean(typed.count_all),
      });
      location.hash = claimLink(claim, "sheet", id);
    }),
  );
}

function addPlot(claim, sheet) {
  askCentre(claim, "Add a plot", {}, async (centre) => {
    const id = await record(claim.number, { kind: "plot", sheet: sheet.key, ...centre });
    location.hash = claimLink(claim, "plot", id);
  });
}

function layoutFacts(claim, layout) {
  const fact = (term, value) => h("div", h("dt", term), h("dd", value));
  return h(
    "dl.facts",
    fact("Between plots", layout.between_plots),
    fact("Between lines", layout.between_lines),
    fact("Plot radius", `${claim.plot_radius} feet`),
  );
}

export function sheetScreen(claim, sheet) {
  const { layout } = sheet;
  const plots = plotsOf(claim, sheet);
  // A stand that is counted whole has one plot.
  if (!layout && plots.length) return plotScreen(claim, plots[0]);
  const plotCard = (plot) =>
    card(
      claimLink(claim, "plot", plot.key),
      `Plot ${plot.number}`,
      h("span", count(treesIn(claim, plot).length, "tree")),
      h("span", centreInWords(plot)),
    );
  const parts = [
    claimNotices(claim),
    sheetProgress(claim, sheet),
    layout && layoutFacts(claim, layout),
    plots.length
      ? h("ul.list", plots.map(plotCard))
      : h(
          "p.empty",
          "From a corner, go 2 chains along the edge and 2 chains in. That is the first plot’s center.",
        ),
    layout &&
      h(
        "div.tools",
        button(".primary", "Add a plot here", () => addPlot(claim, sheet), { disabled: Boolean(claim.lock) }),
      ),
  ];
  return { title: sheetName(sheet), back: claimLink(claim), parts };
}
