// Keeps each entry in the browser until the server has answered for it, and sends them in order.

const BATCH = 50;
const RETRY_MS = 2000;
const TIMEOUT_MS = 20000;

// crypto.randomUUID needs HTTPS, which an office network may lack.
export function newId() {
  const hex = [...crypto.getRandomValues(new Uint8Array(16))].map((n) => n.toString(16).padStart(2, "0"));
  return hex.join("").replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

class Trouble extends Error {}

export class Outbox {
  saved = new Map();
  waiting = [];
  refused = [];
  // "", or why nothing can be sent: "offline", "login" or "gone".
  trouble = "";
  stored = true;
  #sending = false;
  #last = 0;

  constructor(endpoint, state, onChange) {
    Object.assign(this, { endpoint, onChange, user: state.user, prefix: `tally:${state.user}:${endpoint}:` });
    this.#takeAll(state);
    for (const entry of this.#restore()) (entry.error ? this.refused : this.waiting).push(entry);
    this.#last = this.waiting.at(-1)?.at ?? 0;
  }

  // The trees as they will be once everything waiting is saved.
  get trees() {
    const trees = new Map(this.saved);
    for (const entry of this.waiting) {
      if (entry.action === "remove") trees.delete(entry.uid);
      else if (entry.action === "add" || trees.has(entry.uid)) trees.set(entry.uid, entry);
    }
    return [...trees.values()];
  }

  add(values) {
    // An entry that follows another for its tree takes its version when it is sent.
    const follows = this.waiting.some((entry) => entry.uid === values.uid);
    this.#last = Math.max(this.#last + 1, Date.now());
    const version = follows ? undefined : this.saved.get(values.uid)?.version;
    const entry = { ...values, version, error: undefined, key: newId(), at: this.#last };
    this.waiting.push(entry);
    this.#store(entry);
    this.onChange();
    this.send();
  }

  clearRefused({ retry }) {
    for (const entry of this.refused.splice(0)) {
      if (retry) this.add(entry);
      this.#forget(entry);
    }
    this.onChange();
  }

  async send() {
    if (this.#sending) return;
    this.#sending = true;
    while (this.waiting.length) {
      try {
        // After a failure the login, and so the token, may be a new one.
        if (this.trouble) this.#takeAll(await this.#request());
        await this.#sendBatch();
        this.trouble = "";
      } catch (error) {
        this.trouble = error instanceof Trouble ? error.message : "offline";
      }
      this.onChange();
      if (this.trouble) await new Promise((resume) => setTimeout(resume, RETRY_MS));
    }
    this.#sending = false;
  }

  async #sendBatch() {
    const batch = [];
    for (const entry of this.waiting.slice(0, BATCH)) {
      if (batch.some((earlier) => earlier.uid === entry.uid)) break;
      batch.push({ ...entry, version: entry.version ?? this.saved.get(entry.uid)?.version });
    }
    const headers = { "Content-Type": "application/json", "X-CSRFToken": this.state.token };
    const reply = await this.#request({ method: "POST", headers, body: JSON.stringify(batch) });
    const touched = new Map(reply.trees.map((tree) => [tree.uid, tree]));
    for (const { uid } of batch) {
      if (touched.has(uid)) this.saved.set(uid, touched.get(uid));
      else this.saved.delete(uid);
    }
    // Another tab or device has been at work. Until it has been read, the batch stays waiting.
    if (reply.count === this.saved.size) this.state = reply;
    else this.#takeAll(await this.#request());
    this.waiting.splice(0, batch.length).forEach((entry, n) => this.#settle(entry, reply.errors[n]));
  }

  #settle(entry, error) {
    if (!error) return this.#forget(entry);
    this.refused.push({ ...entry, error });
    this.#store({ ...entry, error });
  }

  async #request(options = {}) {
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    const response = await fetch(this.endpoint, { ...options, redirect: "manual", signal });
    if (response.type === "opaqueredirect" || [401, 403].includes(response.status)) throw new Trouble("login");
    if (!response.ok) throw new Trouble(response.status === 404 ? "gone" : "offline");
    const reply = await response.json();
    if (reply.user !== this.user) throw new Trouble("login");
    return reply;
  }

  #takeAll(state) {
    this.state = state;
    this.saved = new Map(state.trees.map((tree) => [tree.uid, tree]));
  }

  // A key for each entry, so that two tabs cannot overwrite each other.
  #store(entry) {
    try {
      localStorage.setItem(this.prefix + entry.key, JSON.stringify(entry));
    } catch {
      this.stored = false;
    }
  }

  #forget(entry) {
    try {
      localStorage.removeItem(this.prefix + entry.key);
    } catch {
      this.stored = false;
    }
  }

  #restore() {
    try {
      const keys = Object.keys(localStorage).filter((key) => key.startsWith(this.prefix));
      return keys.map((key) => JSON.parse(localStorage.getItem(key))).sort((a, b) => a.at - b.at);
    } catch {
      return [];
    }
  }
}
