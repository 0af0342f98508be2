// Saves typing on a certification. The server checks every entry again.
const lines = document.querySelectorAll("[data-trees]");
const entry = (line, item) => line.querySelector(`[name^="${item}_"]`);

document.querySelector("[data-fill-all]").addEventListener("click", () => {
  const date = document.getElementById("all-date").value;
  for (const line of lines) {
    if (line.dataset.practice) entry(line, "practice").value = line.dataset.practice;
    entry(line, "trees").value = line.dataset.trees;
    if (date) entry(line, "completed_on").value = date;
  }
  document.querySelector("[data-filled]").textContent = date
    ? "Filled in. Change any line that differs."
    : "Filled in, apart from the dates.";
});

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
