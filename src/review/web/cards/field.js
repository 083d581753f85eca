import { button, form, labelled, submitButton, textInput } from "../lib/controls.js";
import { h } from "../lib/dom.js";
import { figure, outlined } from "../parts/figure.js";
/** @import { Card } from "../lib/types.js" */
/** @import { Decide, Question } from "./card.js" */

/** @param {Card} card */
export function fieldCrops(card) {
  return card.pictures.map((picture) =>
    figure(
      picture,
      picture.outlines.map((outline) => outlined(outline, "option")),
    ),
  );
}

/** @param {Card} card @param {Decide} decide @returns {Question} */
export function fieldQuestion(card, decide) {
  const about = { target: "field", key: card.key };
  const stage = fieldCrops(card);
  if (card.field_kind === "checkbox") {
    const choice = (/** @type {string} */ label, /** @type {string} */ key, /** @type {string} */ value) =>
      button(label, () => decide(label.toLowerCase(), { ...about, values: [value] }), {
        key,
        class: card.values.includes(value) ? "choice marked" : "choice",
      });
    return {
      stage,
      controls: [h("div", "choices", choice("Ticked", "1", "true"), choice("Empty", "0", "false"))],
    };
  }

  const input = textInput({
    name: "value",
    required: true,
    maxlength: 2000,
    "data-focus": true,
    value: card.values[0] ?? card.suggestion[0] ?? "",
    inputmode: card.field_kind === "number" && "numeric",
  });
  const hint = [
    card.values.length === 0 && card.suggestion.length > 0 && "This is only a suggestion: check it.",
    card.field_kind === "date" && "As 05-Mar-2024 or 2024-03-05.",
    "Esc leaves the box, for the keys below.",
  ]
    .filter(Boolean)
    .join(" ");
  const save = () => decide(input.value.trim(), { ...about, values: [input.value.trim()] });
  return {
    stage,
    controls: [
      form(save, labelled("What is written", input, hint), submitButton("Save")),
      button("Nothing is written, or it cannot be read", () => decide("empty", { ...about, values: [] }), {
        key: "U",
        class: "choice",
      }),
    ],
  };
}
