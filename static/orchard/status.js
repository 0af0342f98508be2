// The line that always says what is not yet sent and why, and the sheet behind it.
import { saving, sheet } from "./dialogs.js";
import { button, count, h } from "./dom.js";
import { saveWork } from "./saved-work.js";
import { sendAgain } from "./schedule.js";
import { state, unsentOf } from "./state.js";

export const PROBLEMS = {
  offline: [
    "No connection",
    "There is no connection. Entries are sent as soon as there is one and this app is open.",
  ],
  login: [
    "Log in to send",
    "Your log-in has expired. Log in again and your entries are sent; until then, carry on.",
  ],
  portal: [
    "Wi-Fi wants a sign-in",
    "Something other than the server answered, such as a Wi-Fi sign-in page. Sign in to it, or change network.",
  ],
  server: ["Server trouble", "The server answered with an error. The app keeps trying."],
  rejected: [
    "Server rejected an entry",
    "The server keeps failing on these entries, so they are no longer sent by themselves. Tell your administrator, then send them again.",
  ],
  large: ["Photo too large to send", "The server turned a photo away for its size. Tell your administrator."],
  unknown: [
    "Claim not found",
    "The server has no such claim for you. Save any unsent work to a file for your supervisor.",
  ],
  storage: [
    "Storage trouble",
    "This device could not store the server’s answer. Its storage may be full: free some space.",
  ],
};

export const logInLink = () =>
  h("a.button.primary.wide", { href: `/login/?next=${encodeURIComponent("/orchard/?login")}` }, "Log in");

export function statusLine() {
  const unsent = state.outbox.length;
  const look = unsent || ![null, "offline"].includes(state.problem) ? ".waiting" : "";
  const words = [
    h("b", unsent ? `${count(unsent, "entry", "entries")} not sent` : "✓ All sent"),
    h("span", PROBLEMS[state.problem]?.[0] ?? (unsent ? "Sending…" : "")),
  ];
  return button(`.status${look}`, words, showDetails, { "aria-haspopup": "dialog" });
}

function showDetails() {
  const numbers = [...new Set(state.outbox.map((row) => row.number))];
  const unsentWork = (number) =>
    h(
      "li.row",
      h("span", h("b", `Claim ${number}`), h("br"), count(unsentOf(number).length, "entry", "entries")),
      button(
        "",
        "Save to a file",
        saving(() => saveWork(number)),
      ),
    );
  sheet(
    "Sending",
    (done) => [
      h(
        "p",
        numbers.length
          ? "These entries are stored on this device and nowhere else yet."
          : "The server has every entry made here.",
      ),
      state.problem && h("p.notice", PROBLEMS[state.problem][1]),
      h("ul.list", numbers.map(unsentWork)),
      numbers.length > 0 &&
        h(
          "p.hint",
          "A saved file is loaded from the claim’s page, on any computer. Nothing is counted twice.",
        ),
      state.problem === "login"
        ? logInLink()
        : button(".primary.wide", "Send now", () => done(void sendAgain())),
    ],
    "Close",
  );
}
