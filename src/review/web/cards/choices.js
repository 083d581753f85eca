import { button, linkButton } from "../lib/controls.js";
import { place } from "../lib/places.js";
/** @import { Card } from "../lib/types.js" */
/** @import { Decide } from "./card.js" */

/** @param {string} key @param {string} label @param {() => unknown} action */
export function choice(key, label, action) {
  return button(label, action, { key, class: "choice" });
}

/** @param {Card} card @param {Decide} decide @param {string} key @param {string} label */
export function accept(card, decide, key, label) {
  return choice(key, label, () => decide(label.toLowerCase(), { target: "flag", key: card.key }));
}

/** @param {string} key @param {string} label @param {string} screen @param {Card} card */
export function visit(key, label, screen, card) {
  return linkButton(label, place(screen, { id: card.form.id }), { key, class: "button choice" });
}
