// The tally of a planted stand.
import { blockOf, find, inSample, standName } from "../claim-view.js";
import { Mistake, saving } from "../dialogs.js";
import { button, count, h } from "../dom.js";
import { classify, pad } from "../pad.js";
import { minimumSample, pickingPattern, stageRow } from "../sampling.js";
import { record } from "../state.js";
import { claimLink, claimNotices, progress } from "./parts.js";
import { changeStand } from "./stand-form.js";
import { tallyParts, treesAt } from "./tally.js";

function newTree(claim, place, marks) {
  const { trees } = find(claim, "stands", place.key);
  if (inSample(marks) && treesAt(claim, place).filter(inSample).length >= trees) {
    throw new Mistake(
      `All ${count(trees, "tree")} of this stand are in the sample. If it has more, change the stand first.`,
    );
  }
  return { kind: "tree", stand: place.key, ...marks };
}

export function standScreen(claim, stand) {
  const { number } = claim;
  const { stage } = blockOf(claim, stand);
  const disabled = Boolean(claim.lock);
  const describe = (_tree, save) => {
    const choose = saving(async (condition) => {
      const marks = await classify(condition);
      if (marks) await save(marks);
    });
    return pad(stageRow(claim, stage), choose, disabled);
  };
  const place = { number, kind: "stand", key: stand.key, describe };
  const parts = [
    claimNotices(claim),
    progress(treesAt(claim, place).filter(inSample).length, minimumSample(claim, stand.trees), "tree"),
    h(
      "div.row.guide",
      h("span", h("b", `${pickingPattern(claim, stand.trees)}.`), ` Stage ${stage} trees only.`),
      button("", `${count(stand.trees, "tree")} ✎`, () => changeStand(number, stand.key), {
        disabled,
        "aria-haspopup": "dialog",
      }),
    ),
    tallyParts(claim, place),
    describe(null, (marks) => record(number, (now) => newTree(now, place, marks))),
  ];
  return { title: standName(claim, stand), back: claimLink(claim), parts, layout: "tally" };
}
