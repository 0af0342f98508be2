// Opens a figure's working, or a citation's explanation, over the page. Without this script, or if the request fails, the link is a page.
const dialog = document.createElement("dialog");
dialog.className = "why-dialog";
const bar = document.createElement("div");
const body = document.createElement("div");
const trail = [];

function button(label, action) {
  const element = Object.assign(document.createElement("button"), { textContent: label, type: "button" });
  element.className = "btn btn-outline-primary btn-sm";
  element.addEventListener("click", action);
  return element;
}

function show() {
  body.replaceChildren(trail.at(-1));
  back.hidden = trail.length < 2;
  if (!dialog.open) document.body.appendChild(dialog).showModal();
  close.focus();
}

const back = button("Back", () => {
  trail.pop();
  show();
});
const close = button("Close", () => dialog.close());
bar.className = "actions";
bar.append(back, close);
dialog.append(bar, body);
dialog.addEventListener("close", () => (trail.length = 0));

async function fetchWorking(url) {
  const page = new DOMParser().parseFromString(await (await fetch(url)).text(), "text/html");
  return page.getElementById("working");
}

document.addEventListener("click", async (event) => {
  const link = event.target.closest("a.why, a.cite");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey || link.closest("main #working")) return;
  event.preventDefault();
  const working = await fetchWorking(link.href).catch(() => null);
  if (!working) return location.assign(link.href);
  dialog.setAttribute("aria-label", link.matches(".cite") ? "What the rule says" : "Why this number?");
  trail.push(working);
  show();
});
