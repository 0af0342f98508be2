// When to sync: soon after an entry, when the signal or the page comes back, and again after a failure.
import { fetchClaims } from "./server.js";
import { onChange, reload, state, update } from "./state.js";
import { sendable, sync, tryRejectedAgain, whyGivenUp } from "./sync.js";

const SECONDS = { gather: 0.5, firstRetry: 1, longestRetry: 30, refresh: 60 };
let timer,
  running = false,
  again = false,
  refreshes = true,
  failures = 0;

function syncIn(seconds, refresh) {
  clearTimeout(timer);
  timer = setTimeout(() => syncNow(refresh), seconds * 1000);
}

function progress(sent) {
  if (sent) [failures, state.problem] = [0, null];
  return reload();
}

export async function syncNow(refresh = true) {
  refresh &&= refreshes;
  if (running) return void (again ||= refresh);
  running = true;
  try {
    await sync({ refresh, progress });
    if (refresh && state.owner && !location.hash.startsWith("#/claim/")) await offerClaims();
    failures = 0;
    state.problem = whyGivenUp(state.outbox);
  } catch (error) {
    failures += 1;
    state.problem = error.kind ?? "storage";
  }
  await reload().catch(() => update({ problem: "storage" }));
  running = false;
  if (again) syncIn(0, true);
  else if (failures) syncIn(Math.min(SECONDS.firstRetry * 2 ** (failures - 1), SECONDS.longestRetry), true);
  else if (sendable(state.outbox).length) syncIn(SECONDS.gather, false);
  else if (!document.hidden) syncIn(SECONDS.refresh, true);
  again = false;
}

async function offerClaims() {
  const { user, claims } = await fetchClaims();
  if (user.key === state.owner?.key) state.offered = claims;
}

// At the user's word, also what was given up.
export function sendAgain() {
  tryRejectedAgain();
  failures = 0;
  syncNow();
}

// Without `refresh` it only sends, for a page that does not show the claims taken along.
export function startSyncing({ refresh = true } = {}) {
  refreshes = refresh;
  let unsent = state.outbox.length;
  onChange(() => {
    const before = unsent;
    unsent = sendable(state.outbox).length;
    if (!before && unsent && !running && !failures) syncIn(SECONDS.gather, false);
  });
  addEventListener("online", () => {
    failures = 0;
    syncNow();
  });
  addEventListener("offline", () => update({ problem: "offline" }));
  document.addEventListener("visibilitychange", () => document.hidden || syncNow());
  syncNow();
}
