// Draws the tally page from its outbox. Every figure comes ready-made from the server.

export const byId = (id) => document.getElementById(id);
export const state = JSON.parse(byId("tally-state").textContent);

const TROUBLES = {
  offline: "The server cannot be reached. Keep tallying: the trees are sent as soon as it is back.",
  login: "Your login has ended. The trees are sent as soon as you are logged in again.",
  gone: "This tally is no longer yours to change: it was removed or reassigned. Ask a supervisor.",
};
const drawn = new WeakMap();

function setOnce(element, property, value) {
  if (drawn.get(element) !== value) element[property] = value;
  drawn.set(element, value);
}

function describe(tree, name) {
  // An uninsurable tree is filed under any stage-block, and counts in none.
  const counted = tree.condition === "uninsurable" ? [] : [tree.staged, tree.mirage && "×2"];
  const measure = [tree.diameter && `${tree.diameter}″`, ...counted];
  return [...measure, state.classes[tree.condition][name], tree.canopy_loss].filter(Boolean).join(" ");
}

export const inWords = (tree) => describe(tree, "label");

// As on the printed sheet, an uninsurable tree is skipped and takes no number,
// and a plot's numbers run on from those of the plots before it.
export function treeNumbers({ trees, state: { before } }) {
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
    if (drawn.get(item) === tree && item.firstChild.textContent === shown) return;
    drawn.set(item, tree);
    const number = Object.assign(document.createElement("span"), { textContent: shown });
    item.replaceChildren(number, ` ${describe(tree, "code")}`);
    item.title = inWords(tree);
    item.className = `mark-${tree.condition}${tree.action ? " waiting" : ""}${"diameter" in tree ? " measured" : ""}`;
  });
  items.slice(trees.length).forEach((item) => item.remove());
  const before = list.querySelector("[aria-current]");
  const current = list.children[selected];
  before?.removeAttribute("aria-current");
  current?.setAttribute("aria-current", "true");
  if (current && current !== before) list.scrollTop = current.offsetTop - list.clientHeight / 2;
  else if (grew) list.scrollTop = list.scrollHeight;
}

function drawProblems({ trouble, stored, refused }) {
  const [sentence, logIn] = byId("trouble").children;
  const safety = stored ? "They are kept in this browser." : "This browser cannot store them: keep this page open.";
  byId("trouble").hidden = !trouble;
  setOnce(sentence, "textContent", trouble && `${TROUBLES[trouble]} ${safety}`);
  logIn.hidden = trouble !== "login";
  const verbs = { add: "New tree", correct: "Correction", remove: "Removal" };
  const lines = refused.map((entry) => `${verbs[entry.action]} (${inWords(entry)}): ${entry.error}`);
  const list = byId("refused").querySelector("ul");
  byId("refused").hidden = !refused.length;
  if (drawn.get(list) === lines.join()) return;
  drawn.set(list, lines.join());
  list.replaceChildren(...lines.map((textContent) => Object.assign(document.createElement("li"), { textContent })));
}

export function draw(outbox, selectedUid) {
  const { trees, waiting, refused } = outbox;
  const selected = trees.findIndex((tree) => tree.uid === selectedUid);
  const numbers = treeNumbers(outbox);
  drawTrees(trees, numbers, selected);
  drawProblems(outbox);
  setOnce(byId("progress"), "innerHTML", outbox.state.progress);
  setOnce(byId("figures"), "innerHTML", outbox.state.figures);
  if (!byId("prompt")) return;
  const correcting = selected >= 0;
  byId("tally").classList.toggle("correcting", correcting);
  const chosen = numbers[selected] ? `tree ${numbers[selected]}` : "a skipped tree";
  const next = outbox.state.before + numbers.filter(Boolean).length + 1;
  byId("prompt").textContent = correcting ? `Correct ${chosen}` : `Tree ${next}`;
  byId("remove").hidden = byId("cancel").hidden = !correcting;
  const unsaved = waiting.length + refused.length;
  setOnce(byId("saving"), "textContent", unsaved ? `${unsaved} not saved yet` : "All saved");
  byId("saving").className = `pill pill-${unsaved ? "warn" : "good"}`;
}
