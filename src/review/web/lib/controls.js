import { fill, h } from "./dom.js";
/** @import { Attributes, Child, Leaf } from "./dom.js" */

/** @type {Record<string, string>} */
const KEY_NAMES = { Escape: "Esc", Delete: "Del" };

/** @param {string} key */
export function kbd(key) {
  return h("kbd", {}, KEY_NAMES[key] ?? key);
}

/** keys.js presses whichever control bears the key. @param {string} [key] */
function keyed(key) {
  return { "data-key": key, "aria-keyshortcuts": key };
}

/**
 * @param {Child} label
 * @param {() => unknown} action If it fails, main.js says why.
 * @param {Attributes & {key?: string}} options
 */
export function button(label, action, { key, ...attributes } = {}) {
  const element = h("button", { type: "button", ...keyed(key), ...attributes }, key ? kbd(key) : null, label);
  element.addEventListener("click", () => action());
  return element;
}

/** @param {Child} label @param {string} href @param {Attributes & {key?: string}} options */
export function linkButton(label, href, { key, ...attributes } = {}) {
  return h("a", { class: "button", href, ...keyed(key), ...attributes }, key ? kbd(key) : null, label);
}

/** @param {string} label @param {HTMLElement} control @param {string} [hint] */
export function labelled(label, control, hint) {
  return h("label", "labelled", h("span", {}, label), control, hint && h("small", {}, hint));
}

/** @param {Attributes} attributes */
export function textInput(attributes = {}) {
  return h("input", { type: "text", autocomplete: "off", spellcheck: "false", ...attributes });
}

/**
 * @param {string[][]} options Each a value and its label.
 * @param {string} chosen @param {Attributes} attributes
 */
export function select(options, chosen, attributes = {}) {
  const element = h("select", attributes);
  fill(
    element,
    options.map(([value, label]) => h("option", { value, selected: value === chosen }, label)),
  );
  return element;
}

/** A form that Enter submits. @param {() => unknown} submit @param {Child[]} children */
export function form(submit, ...children) {
  const element = h("form", "stack", ...children);
  element.addEventListener("submit", (event) => {
    event.preventDefault();
    submit();
  });
  return element;
}

/** @param {string} label */
export function submitButton(label) {
  return h("button", { type: "submit", class: "primary" }, kbd("Enter"), label);
}

/** A state in a sign and a word, so that colour is never needed. @param {string} tone @param {string} text */
export function badge(tone, text) {
  const sign = { good: "✓", open: "?", alarm: "!", plain: "–", person: "✎" }[tone];
  return h("span", `badge ${tone}`, h("b", { "aria-hidden": "true" }, sign), text);
}

/**
 * @param {Child} title
 * @param {string | Leaf[]} about A sentence, or a row of facts.
 * @param {Child[]} actions
 */
export function pageHead(title, about, ...actions) {
  const below = Array.isArray(about)
    ? h(
        "p",
        "about",
        about.filter(Boolean).map((fact) => h("span", {}, fact)),
      )
    : h("p", "muted", about);
  return h("div", "page-head", h("div", "grow", h("h1", {}, title), below), ...actions);
}

/** @param {string} title @param {string} text @param {Child[]} actions */
export function emptyState(title, text, ...actions) {
  return h("div", "empty", h("h2", {}, title), h("p", {}, text), h("div", "actions", ...actions));
}

/** @param {string[]} headings A leading # marks a column of numbers. @param {Child} rows */
export function table(headings, rows) {
  const cells = headings.map((text) =>
    h("th", { scope: "col", class: text.startsWith("#") && "number" }, text.replace(/^#/, "")),
  );
  return h("table", {}, h("thead", {}, h("tr", {}, cells)), h("tbody", {}, rows));
}

/** @param {{offset: number, limit: number, count: number}} at @param {(offset: number) => unknown} go */
export function pager({ offset, limit, count }, go) {
  if (offset === 0 && count <= limit) return null;
  const last = Math.min(offset + limit, count);
  return h(
    "div",
    "actions pager",
    button("Previous", () => go(Math.max(0, offset - limit)), { key: ",", disabled: offset === 0 }),
    h("span", "muted", `${offset + 1}–${last} of ${count.toLocaleString("en")}`),
    button("Next", () => go(offset + limit), { key: ".", disabled: last >= count }),
  );
}
