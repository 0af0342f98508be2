// The first screen: the claims on this device, and those that can be taken along.
import { Mistake, saving } from "../dialogs.js";
import { button, count, h } from "../dom.js";
import { matches } from "../search.js";
import { reload, state, unsentOf, update } from "../state.js";
import { logInLink, PROBLEMS } from "../status.js";
import { takeAlong } from "../sync.js";
import { card, claimLink } from "./parts.js";

const SHOWN = 30;
const INSTALL = {
  installing: "Getting ready to work offline…",
  ready: "✓ Ready to work offline. Add this page to your home screen from the browser’s menu.",
  upgraded: "✓ Ready to work offline.",
  unavailable:
    "This app cannot reopen without a connection here, because the site is not on HTTPS or the browser forbids it. Keep this page open.",
};
let sought = "";

export function loggedOutScreen() {
  const offline = ["offline", "portal"].includes(state.problem);
  const words = offline
    ? "Nobody is logged in on this device, and logging in needs a connection."
    : "Log in to take claims along.";
  return {
    title: "Orchard",
    parts: [
      h("p", words),
      h("p.hint", "Work that you left unsent here is kept, and is sent when you log in."),
      logInLink(),
    ],
  };
}

export async function take(number) {
  try {
    await takeAlong(state.owner, number);
  } catch (error) {
    throw error.kind
      ? new Mistake(`Claim ${number} could not be fetched. ${PROBLEMS[error.kind][0]}.`)
      : error;
  }
  await reload();
}

function taken({ number, pack }) {
  const unsent = unsentOf(number).length;
  return card(
    claimLink({ number }),
    pack?.insured || `Claim ${number}`,
    h(
      "span",
      pack?.unit ? `Claim ${number} · unit ${pack.unit}` : (pack?.lock ?? "Needs a connection to open."),
    ),
    unsent > 0 && h("span.tag", `${count(unsent, "entry", "entries")} not sent`),
    pack?.held_count > 0 && h("span.tag", `${pack.held_count} held for a decision`),
  );
}

function offer({ number, insured, unit }) {
  const action = button(
    ".primary",
    "Take along",
    saving(() => take(number)),
    { "aria-label": `Take along ${number}` },
  );
  return h("li.row", h("span", h("b", insured), h("br"), `Claim ${number} · unit ${unit}`), action);
}

// One press for each grower with several claims to take.
function offerTogether(claims) {
  const growers = [...new Set(claims.map(({ insured }) => insured))];
  return growers.flatMap((name) => {
    const own = claims.filter(({ insured }) => insured === name);
    const all = () => takeAll(own.map(({ number }) => number));
    const action = button(".primary", `Take all ${own.length}`, saving(all), {
      "aria-label": `Take all ${own.length} of ${name}`,
    });
    const heading = own.length > 1 ? [h("li.row", h("b", name), action)] : [];
    return [...heading, ...own.map(offer)];
  });
}

async function takeAll(numbers) {
  // One at a time, so that a weak signal brings whole claims.
  await numbers.reduce((before, number) => before.then(() => take(number)), Promise.resolve());
}

let together = {};

// Fetches each claim that the address lists, then shows the list.
export function takingAllScreen(listed) {
  const attempt = async () => {
    together = { listed };
    try {
      await takeAll(listed.split(","));
      location.replace("#/");
      together = {};
    } catch (error) {
      together = { listed, failure: error.message };
      update({});
    }
  };
  if (together.listed !== listed) attempt();
  const retry = state.problem === "login" ? logInLink() : button(".primary.wide", "Try again", attempt);
  const parts = together.failure
    ? [h("p.notice", together.failure), retry]
    : [h("p", "Taking these claims along…")];
  return { title: "Orchard", back: "#/", parts };
}

function search(event) {
  sought = event.target.value;
  update({});
}

export function claimsScreen() {
  const others = (state.offered ?? []).filter(
    ({ number }) => !state.claims.some((claim) => claim.number === number),
  );
  const found = others.filter((claim) => matches(Object.values(claim), sought));
  const none = state.offered
    ? "No other open claim."
    : state.problem
      ? "This list needs a connection."
      : "Loading…";
  const parts = [
    h("div", h("h2", "On this device"), h("p.hint", `${state.owner.name}’s work`)),
    state.claims.length
      ? h("ul.list", state.claims.map(taken))
      : h("p.empty", "Before you lose the signal, take along the claims you will inspect."),
    h("h2", "Open claims"),
    h(
      "div",
      (others.length > 8 || sought) &&
        h("input", {
          type: "search",
          "aria-label": "Find a claim",
          placeholder: "Find by name or number",
          oninput: search,
        }),
    ),
    found.length ? h("ul.list", offerTogether(found.slice(0, SHOWN))) : h("p.empty", none),
    h(
      "div",
      found.length > SHOWN &&
        h("p.hint", `${count(found.length - SHOWN, "more claim")}: search to find one.`),
    ),
    h("p.hint.readiness", INSTALL[state.install]),
  ];
  return { title: "Orchard", parts };
}
