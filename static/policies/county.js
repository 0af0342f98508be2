// Suggests the state's counties, fills in the code from the name and the name from the code, and says when they differ.
const counties = JSON.parse(document.getElementById("counties").textContent);
const [state, name, code] = ["state", "county", "county_code"].map((field) => document.getElementById(`id_${field}`));
const note = Object.assign(document.createElement("p"), { className: "form-text text-danger", role: "status" });
const plain = (text) => text.normalize("NFD").toLowerCase().replace(/\s+(county|parish)\s*$/, "").replace(/[^a-z]/g, "");
const known = () => counties[state.value] ?? {};
const coded = () => known()[code.value.trim().padStart(3, "0")];

function compare() {
  const differs = name.value && coded() && plain(coded()) !== plain(name.value);
  note.textContent = differs ? `That is the code of ${coded()}.` : "";
}

function suggest() {
  const options = Object.values(known()).sort().map((county) => new Option("", county));
  document.getElementById("county-names").replaceChildren(...options);
  compare();
}

name.setAttribute("list", "county-names");
code.parentElement.append(note);
state.addEventListener("change", suggest);
name.addEventListener("input", () => {
  code.value = Object.keys(known()).find((key) => plain(known()[key]) === plain(name.value)) ?? code.value;
  compare();
});
code.addEventListener("change", () => {
  name.value ||= coded() ?? "";
  compare();
});
suggest();
