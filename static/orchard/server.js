// Requests to the server. Only a reply that names this app counts; any other is a Problem.
const APP = "pecan-orchard";
const SECONDS_TO_ANSWER = 30;
const SLOWEST_BYTES_A_SECOND = 10_000;

export class Problem extends Error {
  // `kind` is a key of PROBLEMS in status.js.
  constructor(kind) {
    super(kind);
    this.kind = kind;
  }
}

async function ask(url, options = {}, seconds = SECONDS_TO_ANSWER) {
  let response, text;
  try {
    const headers = { Accept: "application/json", ...options.headers };
    const signal = AbortSignal.timeout(seconds * 1000);
    response = await fetch(url, { ...options, headers, signal, cache: "no-store" });
    text = await response.text();
  } catch {
    throw new Problem("offline");
  }
  const reply = parse(text);
  if (reply?.app === APP) {
    if (reply.problem) throw new Problem(response.status === 400 ? "rejected" : reply.problem);
    return reply;
  }
  if ([401, 403].includes(response.status) || (response.redirected && isLogin(response.url))) {
    throw new Problem("login");
  }
  if (response.status === 413) throw new Problem("large");
  if ([400, 500].includes(response.status) && options.method === "POST") throw new Problem("rejected");
  throw new Problem(response.ok || response.status === 511 ? "portal" : "server");
}

const isLogin = (url) => new URL(url).pathname.startsWith("/login/");

function parse(text) {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}

export const fetchSession = () => ask("/orchard/session/");
export const fetchClaims = () => ask("/orchard/claims/");

export function sendBatch(session, number, batch, bytes) {
  const url = `/claims/${encodeURIComponent(number)}/orchard/sync/`;
  const headers = { "X-CSRFToken": session.csrf };
  const json = JSON.stringify({ user: session.user.key, ...batch });
  if (!bytes) {
    return ask(url, {
      method: "POST",
      headers: { ...headers, "Content-Type": "application/json" },
      body: json,
    });
  }
  const body = new FormData();
  body.append("batch", json);
  body.append("photo", new Blob([bytes]), "photo");
  return ask(
    url,
    { method: "POST", headers, body },
    SECONDS_TO_ANSWER + Math.ceil(bytes.byteLength / SLOWEST_BYTES_A_SECOND),
  );
}
