// Sends the outbox in order. An entry leaves the device only against the server's receipt for it.
import { withEntries } from "./claim-view.js";
import { fetchSession, Problem, sendBatch } from "./server.js";
import * as store from "./store.js";

const BATCH = 100;
// After this many rejections an entry is sent alone. If that fails too, it waits for the user or a reload.
const TRIES = 3;
// By entry: how often the server has rejected it, and the last time as what kind of Problem.
const rejections = new Map();
let lastSession = null;

const timesRejected = ({ entry }) => rejections.get(entry.id)?.times ?? 0;
export const tryRejectedAgain = () => rejections.clear();

// The kind of Problem for which some of these rows are no longer sent, or null.
export const whyGivenUp = (rows) =>
  rejections.get(rows.find((row) => timesRejected(row) > TRIES)?.entry.id)?.kind ?? null;

// Leaves out what was given up, and the entries that build on it.
export function sendable(rows) {
  const waiting = new Set();
  return rows.filter((row) => {
    const { id, uid, kind, stand, sheet, plot, tree } = row.entry;
    if (timesRejected(row) <= TRIES && ![stand, sheet, plot, tree].some((name) => waiting.has(name))) return true;
    waiting.add(uid ?? id);
    if (["correction", "removal"].includes(kind)) waiting.add(tree);
    return false;
  });
}

// One tab at a time, so that an older pack never overwrites a newer one.
const alone = (work) => (navigator.locks ? navigator.locks.request("orchard-sync", work) : work());

// Asks the server who is logged in, and hands the device to them.
export async function identify() {
  await store.setOwner((await fetchSession()).user);
}

// Sends all that is unsent; with `refresh`, also fetches what others have changed.
export const sync = ({ refresh = false, progress = () => {} } = {}) =>
  alone(async () => {
    const { owner } = await store.load();
    if (!owner) return;
    if (refresh) lastSession = null;
    await withSession(owner, async (session) => {
      await sendOutbox(session, progress);
      if (refresh) await refreshClaims(session);
    });
  });

export const takeAlong = (owner, number) =>
  withSession(owner, async (session) => {
    const { pack } = await sendBatch(session, number, { revision: null, entries: [] });
    await store.keepClaim(owner.key, pack);
  });

async function withSession(owner, work) {
  const reused = lastSession?.user.key === owner.key;
  try {
    const session = reused ? lastSession : (lastSession = await fetchSession());
    if (session.user.key === owner.key) await work(session);
    else await store.setOwner(session.user);
  } catch (error) {
    lastSession = null;
    // A token from before the last log-in is refused, though the user is logged in.
    if (reused && error.kind === "login") await withSession(owner, work);
    else throw error;
  }
}

// Trees go before photos, which are slow on a weak signal. What cannot be sent holds up nothing else.
async function sendOutbox(session, progress) {
  const stuck = { claims: new Set(), photos: new Set(), problem: null };
  for (;;) {
    const device = await store.load();
    if (device.owner?.key !== session.user.key) return;
    const rows = nextBatch(sendable(device.outbox), stuck);
    if (!rows.length) break;
    const { number, entry } = rows[0];
    try {
      await exchange(session, number, device.claims.find((claim) => claim.number === number), rows);
    } catch (error) {
      if (!["large", "rejected", "server", "unknown"].includes(error.kind)) throw error;
      if (["large", "rejected"].includes(error.kind)) {
        for (const row of rows) rejections.set(row.entry.id, { times: timesRejected(row) + 1, kind: error.kind });
        if (timesRejected(rows[0]) >= TRIES) continue;
      }
      // It will be tried again, so for now it is only trouble.
      stuck.problem = error.kind === "rejected" ? new Problem("server") : error;
      if (entry.kind === "photo") stuck.photos.add(entry.id);
      else stuck.claims.add(number);
    }
    await progress(!stuck.problem);
  }
  if (stuck.problem) throw stuck.problem;
}

function nextBatch(outbox, stuck) {
  const free = outbox.filter(({ number, entry }) => !stuck.claims.has(number) && !stuck.photos.has(entry.id));
  const light = free.filter(({ entry }) => entry.kind !== "photo");
  if (!light.length) return free.slice(0, 1);
  if (timesRejected(light[0]) >= TRIES) return [light[0]];
  return light.filter(({ number }) => number === light[0].number).slice(0, BATCH);
}

async function refreshClaims(session) {
  const { claims, outbox } = await store.load();
  for (const claim of claims.filter(({ number }) => !outbox.some((row) => row.number === number))) {
    try {
      await exchange(session, claim.number, claim, []);
    } catch (error) {
      if (error.kind !== "unknown") throw error.kind === "rejected" ? new Problem("server") : error;
    }
  }
}

// `kept` is the device's copy of the claim, if it was taken along.
async function exchange(session, number, kept, rows) {
  // A pack from release 0.1.0 lacks the county, and is fetched again.
  const revision = kept?.pack?.county === undefined ? null : kept.pack.revision;
  const entries = rows.map((row) => row.entry);
  const bytes = entries[0]?.kind === "photo" ? await store.fileOf(entries[0].id) : null;
  const reply = await sendBatch(session, number, { revision, entries, wants_pack: Boolean(kept) }, bytes);
  if (!entries.every(({ id }) => id in reply.receipts)) throw new Problem("rejected");
  if (!rows.length && !reply.pack) return;
  // The server sends no pack when these entries are all that has changed.
  const latest = kept && (reply.pack ?? { ...withEntries(kept.pack, entries), revision: reply.revision });
  try {
    await store.settle(session.user.key, rows, latest);
  } catch {
    // On a full device, first make room by dropping what the server now has.
    await store.settle(session.user.key, rows, null);
    await store.settle(session.user.key, [], latest);
  }
}
