// Digits in the pad's own place, where the phone's keyboard would cover the classes.
import { button, h } from "./dom.js";

const ROWS = [
  ["1", "2", "3", "⌫"],
  ["4", "5", "6", "."],
  ["7", "8", "9", "0"],
];

export function keypad(input, next) {
  const press = (key) => {
    input.value = key === "⌫" ? input.value.slice(0, -1) : input.value + key;
    input.dispatchEvent(new Event("input", { bubbles: true }));
  };
  const name = { "⌫": "Delete", ".": "Point" };
  const keys = ROWS.map((row) =>
    h(
      "div",
      row.map((key) => button("", key, () => press(key), { "aria-label": name[key] })),
    ),
  );
  return h(
    "div.pad.keypad",
    { role: "group", "aria-label": "Trunk diameter" },
    keys,
    h("div", button(".primary", "Next: its class", next)),
  );
}
