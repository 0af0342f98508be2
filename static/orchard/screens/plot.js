// The tally of one plot.
import { find, inSample } from "../claim-view.js";
import { saving } from "../dialogs.js";
import { button, count, h } from "../dom.js";
import { record, viewOf } from "../state.js";
import { claimLink, claimNotices } from "./parts.js";
import { askCentre } from "./plot-centre.js";
import { describePlotTree, stagesOf } from "./plot-tree.js";
import { tallyParts, treesAt } from "./tally.js";

function changePlot(place) {
  const claim = viewOf(place.number);
  const plot = find(claim, "plots", place.key);
  const was = { latitude: plot.latitude, longitude: plot.longitude };
  const remove = saving(async () => {
    await record(place.number, { kind: "plot_removal", plot: place.key });
    location.hash = claimLink(claim, "sheet", plot.sheet);
  });
  const removeButton = () =>
    !treesAt(claim, place).length && h("div.tools", button(".danger", "Remove this empty plot", remove));
  askCentre(
    claim,
    `Plot ${plot.number}`,
    plot,
    (centre) => record(place.number, { kind: "plot_centre", plot: place.key, was, ...centre }),
    removeButton,
  );
}

export function plotScreen(claim, plot) {
  const { number } = claim;
  const sheet = find(claim, "sheets", plot.sheet);
  const place = {
    number,
    kind: "plot",
    key: plot.key,
    describe: (tree, save) => describePlotTree(claim, sheet, tree, save),
  };
  const form = place.describe(null, (marks) =>
    record(number, { kind: "plot_tree", plot: plot.key, ...marks }),
  );
  // A redraw must not wipe a diameter that is being typed.
  form.dataset.keep = JSON.stringify([claim.stages, stagesOf(claim, sheet), claim.lock]);
  const parts = [
    claimNotices(claim),
    h(
      "div.row.guide",
      h(
        "span",
        h("b", `${count(treesAt(claim, place).filter(inSample).length, "tree")}.`),
        sheet.layout ? ` Take every trunk within ${claim.plot_radius} feet.` : " Take every tree.",
      ),
      sheet.layout &&
        button("", plot.latitude ? "Center ✎" : "Set center", () => changePlot(place), {
          disabled: Boolean(claim.lock),
        }),
    ),
    tallyParts(claim, place),
    form,
  ];
  const title = sheet.layout
    ? `Plot ${plot.number} · block ${sheet.block}`
    : `Block ${sheet.block} · ${sheet.name}`;
  const back = sheet.layout ? claimLink(claim, "sheet", sheet.key) : claimLink(claim);
  return { title, back, parts, layout: "tally" };
}
