// Saves typing on a certification. The server checks every entry again.
const lines = document.querySelectorAll("[data-trees]");
const entry = (line, item) => line.querySelector(`[name*="${item}_"]`);

// The inbox shows several certifications on one page.
for (const answers of document.querySelectorAll(".answers")) {
  answers.querySelector("[data-fill-all]").addEventListener("click", () => {
    const date = answers.querySelector("[data-all-date]").value;
    for (const line of answers.querySelectorAll("[data-trees]")) {
      if (line.dataset.practice) entry(line, "practice").value = line.dataset.practice;
      entry(line, "trees").value = line.dataset.trees;
      if (date) entry(line, "completed_on").value = date;
    }
    for (const field of answers.querySelectorAll(".more [name]")) field.value = "";
    answers.querySelector("[data-filled]").textContent = date
      ? "Filled in. Change any line that differs."
      : "Filled in, apart from the dates.";
  });
}

for (const line of lines) {
  entry(line, "practice")?.addEventListener("change", ({ target }) => {
    const trees = entry(line, "trees");
    if (target.value === "none") {
      trees.value = "0";
      entry(line, "completed_on").value = "";
    } else if (trees.value === "0") {
      trees.value = "";
    }
  });
}

// Opening a line's spare entry puts a new spare after it.
function keepSpare(details) {
  const next = Number(details.dataset.entry) + 1;
  if (!details.open || details.nextElementSibling?.matches(".more") || next > Number(details.dataset.most)) return;
  const spare = details.cloneNode(true);
  spare.open = false;
  spare.dataset.entry = next;
  for (const element of spare.querySelectorAll("[name], [for]")) {
    for (const name of ["name", "id", "for"].filter((each) => element.hasAttribute(each))) {
      element.setAttribute(name, element.getAttribute(name).replace(/\d+$/, next));
    }
    if (element.name) element.value = "";
  }
  details.after(spare);
}

document.addEventListener("toggle", ({ target }) => target.matches(".more") && keepSpare(target), true);
