// Sends the outbox in order. An entry leaves the device only against the server's receipt for it.
import { withEntries } from "./claim-view.js";
import { fetchSession, Problem, sendBatch } from "./server.js";
import * as store from "./store.js";

const BATCH = 100;
let session = null;

// One tab at a time, so that an older pack never overwrites a newer one.
const alone = (work) => (navigator.locks ? navigator.locks.request("orchard-sync", work) : work());

// Asks the server who is logged in, and hands the device to them.
export async function identify() {
  session = await fetchSession();
  await store.setOwner(session.user);
}

// Sends all that is unsent; with `refresh`, also fetches what others have changed.
export const sync = ({ refresh = false, progress = () => {} } = {}) =>
  alone(async () => {
    const { owner } = await store.load();
    if (!owner) return;
    await withSession(owner, async () => {
      await sendOutbox(owner, progress);
      if (refresh) await refreshClaims(owner);
    });
  });

export const takeAlong = (owner, number) =>
  alone(() => withSession(owner, () => exchange(owner, { number }, [])));

async function withSession(owner, work) {
  const reused = session?.user.key === owner.key;
  try {
    if (!reused) session = await fetchSession();
    if (session.user.key === owner.key) await work();
    else await store.setOwner(session.user);
  } catch (error) {
    session = null;
    // A token from before the last log-in is refused, though the user is logged in.
    if (reused && error.kind === "login") await withSession(owner, work);
    else throw error;
  }
}

// Trees go before photos, which are slow on a weak signal. What cannot be sent holds up nothing else.
async function sendOutbox(owner, progress) {
  const stuck = { claims: new Set(), photos: new Set(), problem: null };
  for (;;) {
    const device = await store.load();
    if (device.owner?.key !== owner.key) return;
    const rows = nextBatch(device.outbox, stuck);
    if (!rows.length) break;
    const { number, entry } = rows[0];
    try {
      await exchange(owner, device.claims.find((claim) => claim.number === number) ?? { number }, rows);
    } catch (error) {
      if (!["large", "server", "unknown"].includes(error.kind)) throw error;
      stuck.problem = error;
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
  return light.filter(({ number }) => number === light[0].number).slice(0, BATCH);
}

async function refreshClaims(owner) {
  const { claims, outbox } = await store.load();
  for (const claim of claims.filter(({ number }) => !outbox.some((row) => row.number === number))) {
    try {
      await exchange(owner, claim, []);
    } catch (error) {
      if (error.kind !== "unknown") throw error;
    }
  }
  if (!claims.length) session = await fetchSession();
}

async function exchange(owner, { number, pack }, rows) {
  const entries = rows.map((row) => row.entry);
  const bytes = entries[0]?.kind === "photo" ? await store.fileOf(entries[0].id) : null;
  const reply = await sendBatch(session, number, { revision: pack?.revision ?? null, entries }, bytes);
  if (reply.problem) throw new Problem(reply.problem);
  if (!entries.every(({ id }) => id in reply.receipts)) throw new Problem("server");
  if (!rows.length && !reply.pack) return;
  // The server sends no pack when these entries are all that has changed.
  const latest = reply.pack ?? { ...withEntries(pack, entries), revision: reply.revision };
  try {
    await store.settle(owner.key, rows, latest);
  } catch {
    // On a full device, first make room by dropping what the server now has.
    await store.settle(owner.key, rows, null);
    await store.settle(owner.key, [], latest);
  }
}
