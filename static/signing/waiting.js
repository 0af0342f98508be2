// Says why a save is slow, once it has been slow for a moment.
const MOMENT_MS = 1000;

for (const note of document.querySelectorAll("[data-waiting]")) {
  let timer;
  note.closest("form").addEventListener("submit", () => {
    timer ??= setTimeout(() => (note.textContent = note.dataset.waiting), MOMENT_MS);
  });
  addEventListener("pageshow", () => {
    timer = clearTimeout(timer);
    note.textContent = "";
  });
}
