// The app's copy of the store, and the one way to add to it: on disk first, on the screen after.
import { claimView } from "./claim-view.js";
import * as store from "./store.js";

export const state = {
  owner: null,
  mark: "",
  claims: [],
  outbox: [],
  // The claims that could be taken along; null until the server has said.
  offered: null,
  // Why the last sync failed, as a key of PROBLEMS.
  problem: null,
  // "installing", "ready", "upgraded" or "unavailable".
  install: "installing",
};
const listeners = [];
let queue = Promise.resolve();

export const onChange = (listener) => listeners.push(listener);

export function update(values) {
  Object.assign(state, values);
  for (const listener of listeners) listener();
}

// Quick taps are stored in the order made, and each sees those before it.
function inTurn(work) {
  const turn = queue.then(work);
  queue = turn.catch(() => {});
  return turn;
}

export const reload = () =>
  inTurn(async () => {
    const device = await store.load();
    update(device.owner?.key === state.owner?.key ? device : { ...device, offered: null });
  });

export const unsentOf = (number) =>
  state.outbox.filter((row) => row.number === number).map((row) => row.entry);

export function viewOf(number) {
  const pack = state.claims.find((claim) => claim.number === number)?.pack;
  return pack ? claimView(pack, unsentOf(number)) : null;
}

// Differs by device and by user, so that Undo never takes somebody else's tree, even on a shared phone.
const ownMark = () =>
  ((parseInt(state.mark, 16) + parseInt(state.owner.key)) % 2 ** 32).toString(16).padStart(8, "0");

export function newId(mark = store.randomHex(4)) {
  const hex = store.randomHex(11);
  return `${mark}-${hex.slice(0, 4)}-8${hex.slice(4, 7)}-8${hex.slice(7, 10)}-${hex.slice(10)}`;
}

export const madeHere = (row) => row.key.startsWith(ownMark());

// `values` may be a function of the claim as it is when its turn comes. Resolves to the entry's id.
export function record(number, values, bytes) {
  const { owner } = state;
  return inTurn(async () => {
    const chosen = typeof values === "function" ? values(viewOf(number)) : values;
    if (!chosen) return null;
    const entry = { id: newId(ownMark()), at: new Date().toISOString(), ...chosen };
    const row = await store.append(owner.key, number, entry, bytes);
    if (state.owner?.key === owner.key) update({ outbox: [...state.outbox, row] });
    navigator.vibrate?.(20);
    return entry.id;
  });
}
