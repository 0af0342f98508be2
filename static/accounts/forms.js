// What every form does: a double click sends it once, and focus starts at its first error.

// A download, or a reply that never comes, leaves the page in place: it must be possible to send again.
const PAUSE_MS = 4000;

const release = (form) => form.removeAttribute("aria-busy");

// On the window, so that a page's own script has had its say first.
window.addEventListener("submit", (event) => {
  const form = event.target;
  if (event.defaultPrevented || form.getAttribute("method") !== "post") return;
  if (form.hasAttribute("aria-busy")) return event.preventDefault();
  form.setAttribute("aria-busy", "true");
  setTimeout(release, PAUSE_MS, form);
});

window.addEventListener("pageshow", () => document.querySelectorAll("form[aria-busy]").forEach(release));

const problem = document.querySelector(
  'main :is(form .alert-danger, .is-invalid:is(input, select, textarea), [aria-invalid="true"]):not([hidden], [type="hidden"])',
);
if (problem) {
  problem.closest("details")?.setAttribute("open", "");
  if (problem.tabIndex < 0) problem.tabIndex = -1;
  problem.focus({ preventScroll: true });
  problem.scrollIntoView({ block: "center", behavior: "instant" });
}
