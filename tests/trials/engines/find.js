// The elements that a chain of steps leads to, by Playwright's rules in short.
(function find(steps) {
  const ROLES = {
    button: "button, input[type=submit]",
    link: "a[href]",
    navigation: "nav",
    dialog: "dialog",
    heading: "h1, h2, h3",
    row: "tr",
    cell: "td",
    checkbox: "[type=checkbox]",
    radio: "[type=radio]",
  };
  const tidy = (text) => text.replace(/\s+/g, " ").trim();
  const says = (text, wanted, exact) =>
    exact ? tidy(text) === wanted : tidy(text).toLowerCase().includes(wanted.toLowerCase());
  const spoken = (node) => {
    if (!(node instanceof Element)) return node.nodeType === Node.TEXT_NODE ? node.data : "";
    const { display } = getComputedStyle(node);
    if (display === "none" || node.getAttribute("aria-hidden") === "true") return "";
    const text = node.getAttribute("aria-label") ?? [...node.childNodes].map(spoken).join("");
    return display === "inline" ? text : ` ${text} `;
  };
  const label = (element) =>
    element.getAttribute("aria-label") ?? [...(element.labels ?? [])].map((each) => each.textContent).join(" ");
  const shadows = (element) => [...element.querySelectorAll("*")].flatMap((each) => each.shadowRoot ?? []);
  const within = (found, css) =>
    found.flatMap((element) => [element, ...shadows(element)]).flatMap((root) => [...root.querySelectorAll(css)]);
  const ways = {
    css: within,
    nth: (found, index) => (found.at(index) ? [found.at(index)] : []),
    or: (found, others) => {
      const either = new Set([...found, ...find(others)]);
      return within([document], "*").filter((element) => either.has(element));
    },
    role: (found, role, name, exact) =>
      within(found, `${ROLES[role] ?? ":not(*)"}, [role=${role}]`).filter(
        (element) => element.checkVisibility() && says(label(element) || spoken(element), name, exact),
      ),
    label: (found, text, exact) => within(found, "*").filter((element) => says(label(element), text, exact)),
    text: (found, text, exact) => {
      const has = (element) => says(element.textContent, text, exact);
      return within(found, "body *:not(script)").filter((element) => has(element) && ![...element.children].some(has));
    },
    having: (found, text) => found.filter((element) => says(element.textContent, text)),
  };
  return steps.reduce((found, [way, ...values]) => [...new Set(ways[way](found, ...values))], [document]);
})
