// One claim: its stands and plot sheets with their progress, and its notes and photos.
import { inSample, sheetName, standName } from "../claim-view.js";
import { saving } from "../dialogs.js";
import { button, count, h } from "../dom.js";
import { minimumSample } from "../sampling.js";
import { reload, state, unsentOf, update } from "../state.js";
import { logInLink } from "../status.js";
import { forgetClaim } from "../store.js";
import { take } from "./claims.js";
import { addEvidence, evidenceList } from "./evidence.js";
import { card, claimLink, claimNotices, progress } from "./parts.js";
import { addSheet, sheetProgress } from "./sheet.js";
import { addStand } from "./stand-form.js";

let taking = {};

// A link from the claim's own pages names a claim that is not on the device yet.
export function takingScreen(number) {
  const attempt = async () => {
    taking = { number };
    try {
      await take(number);
      taking = {};
    } catch (error) {
      taking = { number, failure: error.message };
      update({});
    }
  };
  if (taking.number !== number) attempt();
  const retry = state.problem === "login" ? logInLink() : button(".primary.wide", "Try again", attempt);
  const parts = taking.failure
    ? [h("p.notice", taking.failure), retry]
    : [h("p", "Taking this claim along…")];
  return { title: `Claim ${number}`, back: "#/", parts };
}

function standCard(claim, stand) {
  const sampled = claim.trees.filter((tree) => tree.stand === stand.key && inSample(tree)).length;
  const size = h("span", `${count(stand.trees, "tree")} in the stand`);
  return card(
    claimLink(claim, "stand", stand.key),
    standName(claim, stand),
    size,
    progress(sampled, minimumSample(claim, stand.trees), "tree"),
  );
}

const sheetCard = (claim, sheet) =>
  card(
    claimLink(claim, "sheet", sheet.key),
    sheetName(sheet),
    h("span", `${sheet.acres} acres`),
    sheetProgress(claim, sheet),
  );

async function leaveBehind(number) {
  location.hash = "#/";
  await forgetClaim(state.owner.key, number);
  await reload();
}

export function claimScreen(claim) {
  const { number } = claim;
  const disabled = Boolean(claim.lock);
  const cards = [
    ...claim.stands.map((stand) => standCard(claim, stand)),
    ...claim.sheets.map((sheet) => sheetCard(claim, sheet)),
  ];
  const native = claim.blocks.some((block) => block.native);
  const how = native
    ? "Where trees are not in rows, sample by plots or count every one. Elsewhere, add a stand."
    : "Add a stand for each stage-block that has damaged trees.";
  const start = claim.blocks.length ? how : "This unit has no stage-blocks yet. Enter its PAW first.";
  const work = [
    h(
      "div",
      h("h2", claim.insured),
      h("p.hint", [`Unit ${claim.unit}`, claim.location, claim.causes].filter(Boolean).join(" · ")),
    ),
    cards.length ? h("ul.list", cards) : h("p.empty", start),
    h(
      "div.tools",
      button(cards.length || native ? "" : ".primary", "Add a stand", () => addStand(number), {
        disabled: disabled || !claim.blocks.length,
      }),
      native &&
        button(cards.length ? "" : ".primary", "Sample by plots, or count", () => addSheet(number), { disabled }),
    ),
    h("h2", "Photos and notes"),
    evidenceList(claim),
    h(
      "div.tools",
      button("", "Photo or note", () => addEvidence(number, []), { disabled }),
    ),
  ];
  const leave = h(
    "div.tools.apart",
    !claim.reassigned && h("a.button", { href: `/claims/${number}/` }, "Claim’s page"),
    button(
      "",
      "Remove from device",
      saving(() => leaveBehind(number)),
      { disabled: unsentOf(number).length > 0 },
    ),
  );
  return {
    title: `Claim ${number}`,
    back: "#/",
    parts: [claimNotices(claim), !claim.reassigned && work, leave],
  };
}
