// Choosing several claims to assign. The list works without this; it adds "all" and a count.
const all = document.querySelector("[data-choose-all]");
const button = document.querySelector("[data-assign]");
const boxes = [...document.querySelectorAll("input[name=claim]")];

function show() {
  const chosen = boxes.filter((box) => box.checked).length;
  all.checked = chosen > 0 && chosen === boxes.length;
  all.indeterminate = chosen > 0 && chosen < boxes.length;
  button.disabled = !chosen;
  button.hidden = !boxes.length;
  button.textContent = chosen ? `Assign ${chosen} claim${chosen === 1 ? "" : "s"}` : "Assign chosen claims";
  button.form.classList.toggle("chosen", chosen > 0);
}

if (all) {
  all.hidden = !boxes.length;
  all.addEventListener("input", () => boxes.forEach((box) => (box.checked = all.checked)));
  button.form.addEventListener("change", show);
  addEventListener("pageshow", show);
  show();
}
