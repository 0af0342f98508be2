// Sheets that rise from the bottom of the screen, within a thumb's reach.
import { button, h } from "./dom.js";

// What the adjuster can fix, in words for them. `field` names the input at fault.
export class Mistake extends Error {
  constructor(message, field) {
    super(message);
    this.field = field;
  }
}

// Resolves to what `content` passes to its `done`, or to undefined if the sheet is dismissed.
export function sheet(title, content, dismiss = "Cancel") {
  return new Promise((resolve) => {
    const done = (value) => {
      dialog.close();
      dialog.remove();
      resolve(value);
    };
    const dialog = h(
      "dialog",
      { "aria-label": title, onclose: () => done() },
      h(
        "div.sheet-head",
        h("h2", { tabindex: -1, autofocus: true }, title),
        button("", dismiss, () => done()),
      ),
      content(done),
    );
    document.body.append(dialog);
    dialog.showModal();
  });
}

export function closeSheets() {
  for (const dialog of document.querySelectorAll("dialog[open]")) dialog.close();
}

function failure(error) {
  if (error instanceof Mistake) return error.message;
  const cause =
    error?.name === "QuotaExceededError" ? "This device’s storage is full" : "This device could not store it";
  return `${cause}, so that entry was not saved. All earlier entries are safe. Send them or free some space, then enter it again.`;
}

export function sayNotSaved(error) {
  navigator.vibrate?.([200, 100, 200]);
  if (document.querySelector("dialog .alarm")) return;
  sheet("Not saved", () => h("p.alarm", { role: "alert" }, failure(error)), "Close");
}

// For a tap that stores something: a failure is always shown.
export const saving =
  (work) =>
  async (...given) => {
    try {
      await work(...given);
    } catch (error) {
      sayNotSaved(error);
    }
  };

export const field = (label, control, hint) =>
  h("label.field", h("span", label), control, hint && h("small", hint));

export const options = (pairs, chosen) =>
  pairs.map(([value, label]) => h("option", { value, selected: value === chosen }, label));

// Shows a mistake beside its field, and keeps what was typed.
export function showMistake(container, error) {
  for (const old of container.querySelectorAll(".mistake")) old.remove();
  const input = error?.field && container.querySelector(`[name="${error.field}"]`);
  if (!input) return error && sayNotSaved(error);
  input.closest("label").after(h("p.mistake", { role: "alert" }, error.message));
  input.focus();
}

// `save` takes the typed values. While it runs, a second tap does nothing.
export function form(fields, label, save) {
  const submit = h("button.primary.wide", label);
  const onsubmit = async (event) => {
    event.preventDefault();
    submit.disabled = true;
    try {
      await save(Object.fromEntries(new FormData(element)));
    } catch (error) {
      showMistake(element, error);
    }
    submit.disabled = false;
  };
  const element = h("form", { onsubmit, novalidate: true }, fields, submit);
  return element;
}

// Reads "1,200", "12.5" or "40%". Blank gives null unless the number is required.
export function typedNumber(text, name, { least, most, places = 0, required = true }) {
  const typed = text.trim().replace(/\s*%$/, "");
  if (!typed && !required) return null;
  const plain = /^\d{1,3}(,\d{3})+(\.\d*)?$/.test(typed) ? typed.replaceAll(",", "") : typed;
  const value = Number(plain);
  const fits = /^-?(\d+\.?\d*|\.\d+)$/.test(plain) && Number(value.toFixed(places)) === value;
  if (fits && value >= least && value <= most) return value;
  const what = places
    ? `a number with at most ${places === 1 ? "one decimal" : `${places} decimals`}`
    : "a whole number";
  throw new Mistake(`Enter ${what}, from ${least} to ${most.toLocaleString("en-US")}.`, name);
}
