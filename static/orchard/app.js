// Starts the app, and draws the screen that the address names.
import { find } from "./claim-view.js";
import { closeSheets, sheet } from "./dialogs.js";
import { button, h, show } from "./dom.js";
import { install } from "./install.js";
import { startSyncing, syncNow } from "./schedule.js";
import { claimScreen, takingScreen } from "./screens/claim.js";
import { claimsScreen, loggedOutScreen, takingAllScreen } from "./screens/claims.js";
import { plotScreen } from "./screens/plot.js";
import { sheetScreen } from "./screens/sheet.js";
import { standScreen } from "./screens/stand.js";
import { onChange, reload, state, update, viewOf } from "./state.js";
import { statusLine } from "./status.js";
import { onChangeElsewhere } from "./store.js";
import { identify } from "./sync.js";

const PLACES = {
  stand: ["stands", standScreen],
  sheet: ["sheets", sheetScreen],
  plot: ["plots", plotScreen],
};
const [bar, notices, said, main] = ["#bar", "#notices", "#said", "main"].map((selector) =>
  document.querySelector(selector),
);
let drawnFor;

// #/take/NUMBER,NUMBER; or #/claim/NUMBER, then perhaps /stand/KEY, /sheet/KEY or /plot/KEY
function screen() {
  if (!state.owner) return loggedOutScreen();
  const [, action, number, place, key] = location.hash.split("/");
  if (!number) return claimsScreen();
  if (action === "take") return takingAllScreen(number);
  const claim = viewOf(number);
  if (!claim) return takingScreen(number);
  const [list, draw] = PLACES[place] ?? [];
  const row = list && find(claim, list, key);
  return row ? draw(claim, row) : claimScreen(claim);
}

function draw() {
  const { title, back, parts, layout = "page" } = screen();
  const drawing = [state.owner?.key, location.hash, layout].join();
  if (drawing !== drawnFor) {
    closeSheets();
    main.replaceChildren();
    main.scrollTop = 0;
  }
  drawnFor = drawing;
  document.title = `${title} · Pecan Claims`;
  main.className = layout;
  show(bar, [
    h("a.button", { href: back ?? "/", "aria-label": back ? "Back" : "Leave the orchard app" }, "‹"),
    h("h1", title),
    button("", "Help", showHelp),
  ]);
  show(notices, [
    state.owner && statusLine(),
    state.install === "upgraded" &&
      button(".upgrade", "A new version is ready. Tap to use it; your work is kept.", () =>
        location.reload(),
      ),
  ]);
  show(main, parts);
  // A screen reader announces a change of text, but not a replaced element.
  const last = main.querySelector(".last")?.textContent ?? "";
  if (said.textContent !== last) said.textContent = last;
}

function showHelp() {
  sheet("Help", () => document.querySelector("#help").content.cloneNode(true), "Close");
}

async function start() {
  await reload();
  // Straight after a log-in, the device may still be its last user's.
  if (!state.owner || location.search) {
    await identify().catch((error) => update({ problem: error.kind ?? "storage" }));
    await reload();
    history.replaceState(null, "", location.pathname + location.hash);
  }
  onChange(draw);
  onChangeElsewhere(reload);
  addEventListener("hashchange", () => {
    draw();
    if (!location.hash.startsWith("#/claim/")) syncNow();
  });
  draw();
  startSyncing();
  install();
}

start().catch(() =>
  show(main, [
    h(
      "p.alarm",
      "This browser does not let the app store anything. Leave private browsing, or allow this site to store data.",
    ),
  ]),
);
