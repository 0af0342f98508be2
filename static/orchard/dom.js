// Building elements. Strings always become text, never markup.
const present = (children) => children.flat(Infinity).filter((child) => child || child === 0);

// h("button.big.green", { onclick }, "Save"); the attributes may be left out.
export function h(selector, ...rest) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes);
  const attributes = rest[0]?.constructor === Object ? rest.shift() : {};
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...present(rest));
  return element;
}

// Replaces only the parts that differ, so that a sync never swaps a button out from under a thumb.
// A part with `data-keep` looks after itself, and stays while that value does.
export function show(container, parts) {
  const fresh = present(parts);
  fresh.forEach((part, index) => {
    const old = container.children[index];
    if (!old) container.append(part);
    else if (part.dataset.keep ? part.dataset.keep !== old.dataset.keep : !old.isEqualNode(part))
      old.replaceWith(part);
  });
  while (container.children.length > fresh.length) container.lastElementChild.remove();
}

export const button = (selector, label, onclick, attributes = {}) =>
  h(`button${selector}`, { type: "button", onclick, ...attributes }, label);

export const figure = (number) => number.toLocaleString("en-US");
export const count = (number, one, many = `${one}s`) => `${figure(number)} ${number === 1 ? one : many}`;
