// On every logged-in page: hands the device to this user, sends what they left unsent, guards logging out.
import { countUnsent, setOwner } from "./store.js";

const owner = { ...document.querySelector("meta[name=orchard-owner]").dataset };
const unsentWords = (unsent) =>
  `${unsent} orchard ${unsent === 1 ? "entry is" : "entries are"} on this device only`;
// A browser that has no storage has no unsent work either.
const unsentNow = () => countUnsent(owner.key).catch(() => 0);
const owned = setOwner(owner).catch(() => {});

document.addEventListener("submit", async (event) => {
  const form = event.target;
  if (!form.matches("[data-logout]")) return;
  event.preventDefault();
  await owned;
  const unsent = await unsentNow();
  const warning = `${unsentWords(unsent)}, not yet sent. Unsent work stays here, hidden, until you log in on this device again. Log out anyway?`;
  if (unsent && !confirm(warning)) return;
  await setOwner(null).catch(() => {});
  form.submit();
});

function hasKeystrokes() {
  try {
    return Object.keys(localStorage).some((name) => name.startsWith("tally:"));
  } catch {
    return false;
  }
}

async function sendUnsent() {
  const notice = Object.assign(document.createElement("p"), {
    className: "alert alert-warning",
    role: "status",
  });
  const say = (words, href, action) =>
    notice.replaceChildren(words, Object.assign(document.createElement("a"), { href, textContent: action }));
  say(`${unsentWords(await unsentNow())}, not yet sent. `, "/orchard/", "Open the orchard app");
  document.querySelector("main").prepend(notice);
  await import("./sync.js").then(({ sync }) => sync()).catch(() => {});
  if (!(await unsentNow()))
    say("Your orchard entries have now been sent. ", location.pathname + location.search, "Reload this page");
}

await owned;
if (!document.querySelector("[data-sends-entries]")) {
  if (hasKeystrokes()) await import("./keystrokes.js").then((old) => old.handOverKeystrokes(owner));
  if (await unsentNow()) await sendUnsent();
}
