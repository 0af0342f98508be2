// Draws the tally page. Every figure comes ready-made from the server.

export const byId = (id) => document.getElementById(id);
export const page = JSON.parse(byId("tally-page").textContent);

const KEPT = "They are kept in this browser.";
const UNREACHABLE = `The server cannot be reached. Keep tallying: the trees are sent as soon as it is back. ${KEPT}`;
// By the kinds of Problem in the orchard app, and the page's own two. Any other is UNREACHABLE.
const TROUBLES = {
  login: `Your login has ended. The trees are sent as soon as you are logged in again. ${KEPT}`,
  unknown: `This claim is no longer yours to change. Save your entries to a file for a supervisor. ${KEPT}`,
  server: `The server answered with an error, and the trees will be sent again. ${KEPT}`,
  rejected: `The server keeps failing on some entries, so sending them has stopped. Tell your administrator. ${KEPT}`,
  storage: "This browser’s storage is failing. It may be full: free some space.",
  unstored: "Not saved: this browser could not store the entry. Allow this site to store data, or free some space.",
  stale: "The server has your entries, but this page could not be brought up to date. Reload it.",
};
const drawn = new WeakMap();

function setOnce(element, property, value) {
  if (drawn.get(element) !== value) element[property] = value;
  drawn.set(element, value);
}

export function inWords(tree) {
  // An uninsurable tree is filed under any stage-block, and counts in none.
  const counted = tree.condition === "uninsurable" ? [] : [tree.staged, tree.mirage && "×2"];
  const loss = tree.canopy_loss && String(tree.canopy_loss).replace(/^0/, "");
  const words = [tree.diameter && `${tree.diameter}″`, ...counted, page.classes[tree.condition].name, loss];
  return words.filter(Boolean).join(" ");
}

// As on the printed sheet, an uninsurable tree is skipped and takes no number,
// and a plot's numbers run on from those of the plots before it.
export function treeNumbers(trees, { before }) {
  let last = before;
  return trees.map((tree) => (tree.condition === "uninsurable" ? null : ++last));
}

function drawTrees(trees, numbers, selected) {
  const list = byId("trees");
  const items = [...list.children];
  const grew = trees.length > items.length;
  trees.forEach((tree, n) => {
    const item = items[n] ?? list.appendChild(document.createElement("li"));
    const shown = String(numbers[n] ?? "–");
    const look = `mark-${tree.condition}${tree.unsent ? " waiting" : ""}${tree.diameter ? " measured" : ""}`;
    const words = inWords(tree);
    if (drawn.get(item) === shown + look + words) return;
    drawn.set(item, shown + look + words);
    const number = Object.assign(document.createElement("span"), { textContent: shown });
    item.replaceChildren(number, ` ${words}`);
    item.className = look;
  });
  items.slice(trees.length).forEach((item) => item.remove());
  const before = list.querySelector("[aria-current]");
  const current = list.children[selected];
  before?.removeAttribute("aria-current");
  current?.setAttribute("aria-current", "true");
  if (current && current !== before) list.scrollTop = current.offsetTop - list.clientHeight / 2;
  else if (grew) list.scrollTop = list.scrollHeight;
}

function drawProblems({ problem, waiting, saved: { held } }) {
  const [sentence, logIn, ...buttons] = byId("trouble").children;
  byId("trouble").hidden = !problem;
  setOnce(sentence, "textContent", problem ? (TROUBLES[problem] ?? UNREACHABLE) : "");
  logIn.hidden = problem !== "login";
  for (const button of buttons) button.hidden = !waiting;
  const count = held.length === 1 ? "1 entry is" : `${held.length} entries are`;
  const reasons = [...new Set(held)].slice(-3).join(" ");
  byId("held").hidden = !held.length;
  setOnce(byId("held").firstElementChild, "textContent", `${count} kept on the server for a decision. ${reasons}`);
}

export function draw(tally, selectedKey) {
  const { trees, waiting, saved } = tally;
  const selected = trees.findIndex((tree) => tree.key === selectedKey);
  const numbers = treeNumbers(trees, saved);
  drawTrees(trees, numbers, selected);
  drawProblems(tally);
  setOnce(byId("progress"), "innerHTML", saved.progress);
  setOnce(byId("figures"), "innerHTML", saved.figures);
  if (!byId("prompt")) return;
  const correcting = selected >= 0;
  byId("tally").classList.toggle("correcting", correcting);
  const chosen = numbers[selected] ? `tree ${numbers[selected]}` : "a skipped tree";
  const next = saved.before + numbers.filter(Boolean).length + 1;
  byId("prompt").textContent = correcting ? `Correct ${chosen}` : `Tree ${next}`;
  byId("remove").hidden = byId("cancel").hidden = !correcting;
  const settled = saved.held.length ? "All sent" : "All saved";
  const unsaved = tally.problem === "unstored" ? "Not saved" : waiting && `${waiting} not saved yet`;
  setOnce(byId("saving"), "textContent", unsaved || settled);
  byId("saving").className = `pill pill-${unsaved || saved.held.length ? "warn" : "good"}`;
}
