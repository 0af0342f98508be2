// A stand's or plot's trees as the server last gave them, with this browser's entries laid over them.
// The entries are the orchard app's, and go through its outbox.
import { withEntries } from "../orchard/claim-view.js";
import { handOverKeystrokes } from "../orchard/keystrokes.js";
import { startSyncing } from "../orchard/schedule.js";
import { newId, onChange, reload, state, unsentOf } from "../orchard/state.js";
import * as store from "../orchard/store.js";

const READ = { tries: 3, pause: 2000, timeout: 20_000 };

export class Tally {
  // Entries that `saved` may not show yet, in the order made.
  #entries = [];
  #storing = new Set();
  #reading = false;
  #queue;
  // "unstored" or "stale"; the outbox's own problems come from the orchard app.
  #problem = "";

  // `page` names the claim, its owner and the place; `saved` is what `page.endpoint` answers.
  constructor(page, saved, redraw) {
    Object.assign(this, { page, saved, redraw });
    onChange(() => this.#follow());
    store.onChangeElsewhere(reload);
    this.#queue = store
      .setOwner(page.owner)
      .then(() => handOverKeystrokes(page.owner))
      .then((sent) => sent && this.#read([]))
      .then(reload)
      .then(() => startSyncing({ refresh: false }))
      .catch(() => this.#report("unstored"));
  }

  get trees() {
    const { kind, key } = this.page.place;
    const trees = this.saved.trees.map((tree) => ({ ...tree, key: tree.uid, [kind]: key }));
    const all = withEntries({ aliases: {}, trees }, this.#entries, { unsent: true }).trees;
    return all.filter((tree) => tree[kind] === key);
  }

  // Entries on their way, until the server's figures include them.
  get waiting() {
    return this.#problem === "stale" ? this.#unsent().length : this.#entries.length;
  }

  get problem() {
    if (this.#problem === "unstored") return this.#problem;
    if (state.mark && !this.#isOwner()) return "login";
    return (this.#unsent().length && state.problem) || this.#problem;
  }

  record(values) {
    const { owner, number, warned } = this.page;
    const entry = { id: newId(), at: new Date().toISOString(), warned, ...values };
    this.#entries.push(entry);
    this.#storing.add(entry);
    this.#queue = this.#queue.then(async () => {
      try {
        await store.append(owner.key, number, entry);
        await reload();
        if (this.#problem === "unstored") this.#problem = "";
      } catch {
        this.#entries = this.#entries.filter((other) => other !== entry);
        this.#problem = "unstored";
      }
      this.#storing.delete(entry);
      this.#follow();
    });
    return entry;
  }

  #isOwner() {
    return state.owner?.key === this.page.owner.key;
  }

  // While the browser is someone else's, this user's outbox cannot be read, and nothing counts as sent.
  #unsent() {
    const ids = new Set(unsentOf(this.page.number).map(({ id }) => id));
    return this.#entries.filter((entry) => !this.#isOwner() || ids.has(entry.id) || this.#storing.has(entry));
  }

  #follow() {
    // Those of another tab or an earlier visit come before any that is still being stored.
    const known = new Set(this.#entries.map(({ id }) => id));
    const others = this.#isOwner() ? unsentOf(this.page.number).filter(({ id }) => !known.has(id)) : [];
    this.#entries.splice(this.#entries.length - this.#storing.size, 0, ...others);
    const unsent = new Set(this.#unsent());
    const sent = this.#entries.filter((entry) => !unsent.has(entry));
    if (sent.length && !this.#reading) this.#read(sent);
    this.redraw();
  }

  async #read(sent) {
    this.#reading = true;
    const saved = await this.#fetch();
    this.#reading = false;
    if (!saved) return this.#report("stale");
    this.saved = saved;
    this.#entries = this.#entries.filter((entry) => !sent.includes(entry));
    if (this.#problem === "stale") this.#problem = "";
    this.#follow();
  }

  async #fetch(tries = READ.tries) {
    const options = { headers: { Accept: "application/json" }, signal: AbortSignal.timeout(READ.timeout) };
    const saved = await fetch(this.page.endpoint, options)
      .then((response) => response.json())
      .catch(() => null);
    if (saved?.user === this.saved.user) return saved;
    if (tries === 1) return null;
    await new Promise((resume) => setTimeout(resume, READ.pause));
    return this.#fetch(tries - 1);
  }

  #report(problem) {
    this.#problem = problem;
    this.redraw();
  }
}
