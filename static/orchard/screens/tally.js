// What tallying a stand and tallying a plot share: the last trees, undo, and correcting any tree.
// A `place` is { number, kind: "stand" or "plot", key }; see stand.js and plot.js for `describe`.
import { keyOf, marksOf, treesOf } from "../claim-view.js";
import { saving, sheet } from "../dialogs.js";
import { button, h } from "../dom.js";
import { canopyPercent, CONDITIONS, inWords, withCode } from "../pad.js";
import { madeHere, record, viewOf } from "../state.js";
import { addEvidence } from "./evidence.js";

const RECENT = 5;

export const treesAt = (claim, place) => treesOf(claim, place.kind, keyOf(claim, place.key));
const treeName = (tree) => (tree.number ? `Tree ${tree.number}` : "Skipped");
const removal = (tree) => tree && { kind: "removal", tree: tree.key, was: marksOf(tree) };
const undo = (place) => record(place.number, (claim) => removal(treesAt(claim, place).findLast(madeHere)));

function subjects(place, tree) {
  const stand = place.kind === "stand" ? place.key : null;
  return [
    tree && { label: treeName(tree), stand, tree: tree.key },
    stand && { label: "This stand", stand },
  ].filter(Boolean);
}

function correct(place, key) {
  const claim = viewOf(place.number);
  const tree = treesAt(claim, place).find((row) => row.key === key);
  if (!tree || claim.lock) return;
  sheet(`${treeName(tree)}: ${inWords(tree)}`, (done) => [
    h(
      "div.tools",
      button(
        ".danger",
        "Remove this tree",
        saving(async () => done(await record(place.number, removal(tree)))),
      ),
      button("", "Photo or note", () => done(void addEvidence(place.number, subjects(place, tree)))),
    ),
    h("p.hint", "Or change it to:"),
    place.describe(tree, async (marks) => {
      done(
        await record(place.number, {
          kind: "correction",
          tree: key,
          [place.kind]: place.key,
          was: marksOf(tree),
          ...marks,
        }),
      );
    }),
  ]);
}

function chip(tree, onclick) {
  const { look, mark = tree.condition } = CONDITIONS[tree.condition];
  const face = [h("small", tree.number ?? "–"), canopyPercent(tree) || mark];
  return button(`.chip.${look}`, face, onclick, {
    "aria-label": `${treeName(tree)}: ${inWords(tree)}`,
    "data-key": tree.key,
  });
}

function showAll(place) {
  const trees = treesAt(viewOf(place.number), place);
  const chips = (done) => trees.map((tree) => chip(tree, () => done(void correct(place, tree.key))));
  const totals = Object.keys(CONDITIONS).flatMap((condition) => {
    const { length } = trees.filter((tree) => tree.condition === condition);
    return length ? `${withCode(condition)}: ${length}` : [];
  });
  sheet(
    "All trees",
    (done) => [h("p", totals.join(" · ")), h("p.hint", "Tap a tree to correct it."), h("div.chips", chips(done))],
    "Close",
  );
}

export function tallyParts(claim, place) {
  const trees = treesAt(claim, place);
  const last = trees.at(-1);
  const disabled = Boolean(claim.lock);
  const evidence = () =>
    addEvidence(place.number, subjects(place, treesAt(viewOf(place.number), place).at(-1)));
  return [
    h("p.last", last ? `${treeName(last)}: ${inWords(last)}` : "Ready for the first tree."),
    h(
      "div.chips.recent",
      trees.slice(-RECENT).map((tree) => chip(tree, () => correct(place, tree.key))),
    ),
    h(
      "div.tools",
      button(
        "",
        "↶ Undo",
        saving(() => undo(place)),
        { disabled: disabled || !trees.some(madeHere) },
      ),
      button("", "All trees", () => showAll(place), { disabled: !last }),
      button("", "Photo or note", evidence, { disabled }),
    ),
  ];
}
