// Copies a date down to the same grower's later forms, as far as the next one that was typed itself.
const stack = document.querySelector(".stack");
const typed = new Set([...document.querySelectorAll("[data-signer]")].filter((field) => field.value));

function carry(fields, instead = () => "") {
  let date = "";
  for (const field of fields) {
    if (typed.has(field)) date = field.value;
    else field.value = date || instead(field);
  }
}

stack?.addEventListener("input", ({ target }) => {
  if (!target.matches("[data-signer], [data-all-date]")) return;
  typed.add(target);
  const { policy } = target.closest(".item").dataset;
  const all = (kind) => stack.querySelectorAll(`.item[data-policy="${policy}"] ${kind}`);
  carry(all("[data-all-date]"));
  carry(all("[data-signer=insured]"));
  carry(all("[data-signer=adjuster]"), (field) => field.closest(".item").querySelector("[data-signer=insured]")?.value ?? "");
});
