// Adding a stand in the field, and changing its name or its number of trees.
import { blockOf, find, inSample, treesOf } from "../claim-view.js";
import { field, form, Mistake, options, sheet, typedNumber } from "../dialogs.js";
import { count, figure, h } from "../dom.js";
import { record, viewOf } from "../state.js";
import { claimLink } from "./parts.js";

export const nameField = (value) =>
  field(
    "Name of the stand",
    h("input", { name: "name", value, maxlength: 40, placeholder: "Optional, such as North end" }),
  );

// A blank name becomes the first free "Stand N".
export function typedName(text, others) {
  const taken = (name) => others.some((other) => other.name.toLowerCase() === name.toLowerCase());
  const name = text.trim().replace(/\s+/g, " ");
  if (taken(name)) throw new Mistake("This block already has a stand of that name.", "name");
  let free = 1;
  while (taken(`Stand ${free}`)) free += 1;
  return name || `Stand ${free}`;
}

const treesField = (value) =>
  field(
    "8a. Insurable trees in the stand",
    h("input", { name: "trees", value, inputmode: "numeric" }),
    "Damaged or not. If there are more than the PAW shows, enter its number now and revise the PAW later.",
  );

function typedStand(claim, block, typed, own) {
  const others = claim.stands.filter((stand) => stand.block === block.id && stand.key !== own?.key);
  const most = block.trees - others.reduce((sum, stand) => sum + stand.trees, 0);
  if (most < 1)
    throw new Mistake(
      `All ${figure(block.trees)} trees of ${block.field_id} are in its other stands.`,
      "trees",
    );
  const least = Math.max(1, own ? treesOf(claim, "stand", own.key).filter(inSample).length : 0);
  return { trees: typedNumber(typed.trees, "trees", { least, most }), name: typedName(typed.name, others) };
}

export function addStand(number) {
  const blocks = viewOf(number).blocks.filter((block) => block.trees);
  const choices = blocks.map((block) => [
    block.id,
    `${block.field_id} · stage ${block.stage} · ${count(block.trees, "tree")}`,
  ]);
  const unused = blocks.find((block) => !viewOf(number).stands.some((stand) => stand.block === block.id));
  const fields = [
    field("Stage-block", h("select", { name: "block" }, options(choices, unused?.id))),
    treesField(),
    nameField(),
  ];
  sheet("Add a stand", () =>
    form(fields, "Start the tally", async (typed) => {
      const block = blocks.find(({ id }) => id === Number(typed.block));
      const id = await record(number, (claim) => ({
        kind: "stand",
        block: block.id,
        ...typedStand(claim, block, typed),
      }));
      location.hash = claimLink({ number }, "stand", id);
    }),
  );
}

export function changeStand(number, key) {
  const claim = viewOf(number);
  const stand = find(claim, "stands", key);
  const was = { name: stand.name, trees: stand.trees };
  sheet("Change the stand", (done) =>
    form([treesField(stand.trees), nameField(stand.name)], "Save", async (typed) => {
      done(
        await record(number, {
          kind: "stand_change",
          stand: key,
          was,
          ...typedStand(claim, blockOf(claim, stand), typed, stand),
        }),
      );
    }),
  );
}
