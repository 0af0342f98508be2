// Ticks or unticks a whole group of held entries.
for (const toggle of document.querySelectorAll("[data-toggle-all]")) {
  toggle.addEventListener("click", () => {
    const boxes = [...toggle.closest("fieldset").querySelectorAll("[type=checkbox]")];
    const tick = boxes.some((box) => !box.checked);
    for (const box of boxes) box.checked = tick;
  });
}
