// "Add a row" copies a grid's last row, emptied, under the next number.
for (const button of document.querySelectorAll("[data-add-row]")) {
  button.addEventListener("click", () => {
    const body = button.closest(".entry").querySelector("tbody");
    const number = body.rows.length;
    const row = body.rows[number - 1].cloneNode(true);
    row.querySelectorAll(".cell-error").forEach((error) => error.remove());
    for (const field of row.querySelectorAll("input, select")) {
      field.name = field.name.replace(/\d+$/, number);
      field.id = `id_${field.name}`;
      field.ariaLabel = field.ariaLabel.replace(/\d+$/, number + 1);
      field.removeAttribute("aria-invalid");
      field.removeAttribute("aria-describedby");
      field.value = "";
    }
    body.append(row);
    row.querySelector("input").focus();
  });
}
