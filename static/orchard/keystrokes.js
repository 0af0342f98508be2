// Release 0.1.0's tally page kept unsent keystrokes in localStorage, as tally:USER:ADDRESS:KEY.
// This hands them to the server, which applies or holds each. What it does not answer for stays.
import { fetchSession } from "./server.js";

const BATCH = 50;
const TIMEOUT_MILLISECONDS = 30_000;

function waitingByAddress(owner) {
  const found = new Map();
  for (const name of Object.keys(localStorage)) {
    const [prefix, user, address] = name.split(":");
    // An address that has failed is left alone for as long as this tab is open.
    if (prefix !== "tally" || user !== owner.key.split("-")[0] || sessionStorage.getItem(address)) continue;
    try {
      found.set(address, [...(found.get(address) ?? []), { ...JSON.parse(localStorage.getItem(name)), name }]);
    } catch {
      // One that cannot be read holds up no other.
    }
  }
  return found;
}

async function send(address, keystrokes, session) {
  while (keystrokes.length) {
    const batch = keystrokes.splice(0, BATCH);
    const response = await fetch(`${address}?hand_over`, {
      method: "POST",
      headers: { Accept: "application/json", "Content-Type": "application/json", "X-CSRFToken": session.csrf },
      body: JSON.stringify(batch),
      signal: AbortSignal.timeout(TIMEOUT_MILLISECONDS),
    });
    if ([400, 404, 500].includes(response.status)) return sessionStorage.setItem(address, "failed");
    const { errors } = await response.json();
    batch.forEach(({ name }, n) => errors[n] === "" && localStorage.removeItem(name));
    if (errors.some(Boolean)) sessionStorage.setItem(address, "failed");
  }
}

// Resolves to whether there were any.
export async function handOverKeystrokes(owner) {
  try {
    const waiting = waitingByAddress(owner);
    const session = waiting.size && (await fetchSession());
    if (!session || session.user.key !== owner.key) return false;
    for (const [address, keystrokes] of waiting) {
      await send(address, keystrokes.sort((a, b) => a.at - b.at), session).catch(() => {});
    }
    return true;
  } catch {
    return false;
  }
}
