// Keeps the amount of the check equal to what is checked.
const total = document.querySelector(".check output");
const boxes = [...document.querySelectorAll("input[name=payment]")];

function add() {
  const dollars = boxes.reduce((sum, box) => sum + (box.checked ? Number(box.dataset.dollars) : 0), 0);
  total.textContent = `$${dollars.toLocaleString("en-US")}`;
}

if (total) {
  total.form.addEventListener("change", add);
  addEventListener("pageshow", add);
}
