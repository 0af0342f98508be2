// When to sync: soon after an entry, when the signal or the page comes back, and again after a failure.
import { fetchClaims } from "./server.js";
import { onChange, reload, state, update } from "./state.js";
import { sync } from "./sync.js";

const SECONDS = { gather: 0.5, firstRetry: 1, longestRetry: 30, refresh: 60 };
let timer,
  running = false,
  again = false,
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
  if (running) return void (again ||= refresh);
  running = true;
  try {
    await sync({ refresh, progress });
    if (refresh && state.owner && !location.hash.startsWith("#/claim/")) await offerClaims();
    failures = 0;
    state.problem = null;
  } catch (error) {
    failures += 1;
    state.problem = error.kind ?? "storage";
  }
  await reload().catch(() => update({ problem: "storage" }));
  running = false;
  if (again) syncIn(0, true);
  else if (failures) syncIn(Math.min(SECONDS.firstRetry * 2 ** (failures - 1), SECONDS.longestRetry), true);
  else if (state.outbox.length) syncIn(SECONDS.gather, false);
  else if (!document.hidden) syncIn(SECONDS.refresh, true);
  again = false;
}

async function offerClaims() {
  const { user, claims } = await fetchClaims();
  if (user.key === state.owner?.key) state.offered = claims;
}

export function startSyncing() {
  let unsent = state.outbox.length;
  onChange(() => {
    if (!unsent && state.outbox.length && !running && !failures) syncIn(SECONDS.gather, false);
    unsent = state.outbox.length;
  });
  addEventListener("online", () => {
    failures = 0;
    syncNow();
  });
  addEventListener("offline", () => update({ problem: "offline" }));
  document.addEventListener("visibilitychange", () => document.hidden || syncNow());
  syncNow();
}
