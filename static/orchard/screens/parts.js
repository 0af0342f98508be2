// Pieces that several screens show.
import { count, figure, h } from "../dom.js";

export const claimLink = (claim, ...rest) => ["#/claim", claim.number, ...rest].join("/");

// Why the claim takes no entries, or holds them, and how many it holds.
export function claimNotices(claim) {
  const waiting =
    claim.held_count &&
    `${count(claim.held_count, "entry is", "entries are")} kept on the server for a decision.`;
  const decide =
    waiting && !claim.reassigned && h("a", { href: `/claims/${claim.number}/orchard/` }, "Decide");
  const held = claim.hold && `${claim.hold} New trees are kept for a decision.`;
  const sentences = [claim.lock || held, waiting].filter(Boolean);
  return h("div", sentences.length > 0 && h("p.notice", sentences.join(" "), " ", decide || null));
}

export function progress(done, minimum, noun) {
  const met = done >= minimum;
  const words = met
    ? `✓ ${count(done, noun)}: minimum of ${figure(minimum)} met`
    : `${figure(done)} of ${count(minimum, noun)}`;
  return h(
    `span.progress${met ? ".met" : ""}`,
    h("b", words),
    h("progress", {
      value: Math.min(done, minimum),
      max: minimum,
      "aria-label": "Toward the minimum sample",
    }),
  );
}

export const card = (href, title, ...rest) => h("li", h("a.card", { href }, h("strong", title), rest));

export const unsentTag = (row) =>
  row.held ? h("span.tag", "Held") : row.unsent ? h("span.tag", "Not sent") : null;
