import { button, kbd } from "../lib/controls.js";
import { h } from "../lib/dom.js";
import { figure, labelSpot, outlined, plate } from "../parts/figure.js";
import { outcomeText } from "../parts/status.js";
import { visit } from "./choices.js";
/** @import { Card, Picture } from "../lib/types.js" */
/** @import { Decide, Question } from "./card.js" */

/** A digit is its own key. Other values are numbered from 1. @param {Card} card */
function choiceKeys({ choices }) {
  const digits = choices.every(({ value }) => /^\d$/.test(value));
  return new Map(choices.map(({ value }, i) => [value, digits ? value : i < 9 ? String(i + 1) : undefined]));
}

/** @param {Picture} picture @param {string[]} suggestion @param {Map<string, string | undefined>} keys */
function cropOf(picture, suggestion, keys) {
  const boxes = picture.outlines.map(({ at }) => at);
  return figure(
    picture,
    picture.outlines.map((outline) => {
      const { x, y } = labelSpot(outline.at, boxes);
      const tone = suggestion.includes(outline.value) ? "chosen" : "option";
      return outlined(outline, tone, plate(keys.get(outline.value) ?? outline.value, x, y, 2.3));
    }),
  );
}

/** @param {Card} card */
function partnerNote({ partner }) {
  if (!partner) return null;
  const state = partner.values.length
    ? partner.values.join(", ")
    : partner.presence === "awaiting_review"
      ? "flagged too"
      : "empty";
  return h(
    "p",
    "muted",
    `Its other half, item ${partner.id}, is ${state}. One of the two may stay unanswered.`,
  );
}

/** @param {Card} card @param {Decide} decide @param {boolean} blind @returns {Question} */
export function itemQuestion(card, decide, blind) {
  const keys = choiceKeys(card);
  const about = { target: blind ? "spot_check" : "item", key: card.key };
  const choose = (/** @type {string[]} */ values) =>
    decide(values.join(", ") || "unanswered", { ...about, values });
  const ticked = new Set(card.values.length ? card.values : card.suggestion);

  const choices = card.choices.map(({ value, label, outcome }) => {
    const note = card.suggestion.includes(value) ? "Suggested" : card.values.includes(value) && "Current";
    const name = label || (keys.get(value) === value ? `Option ${value}` : value);
    const content = [h("span", "grow", name, note && h("em", "note", note)), outcomeText(outcome)];
    const element = button(
      content,
      () => {
        if (!card.multiple) return choose([value]);
        if (!ticked.delete(value)) ticked.add(value);
        element.ariaPressed = String(ticked.has(value));
        return undefined;
      },
      { key: keys.get(value), class: note ? "choice marked" : "choice" },
    );
    if (card.multiple) element.ariaPressed = String(ticked.has(value));
    return element;
  });

  const saveTicked = () => {
    const values = card.choices.map(({ value }) => value).filter((value) => ticked.has(value));
    return values.length > 0 && choose(values);
  };
  const enter = { key: "Enter", class: "primary" };
  const noTotal = card.unanswered && card.unanswered.total.value === null && !card.partner;
  const scored = card.choices.some(({ outcome }) => outcome);
  return {
    stage: card.pictures.map((picture) => cropOf(picture, [...card.suggestion, ...card.values], keys)),
    controls: [
      partnerNote(card),
      h(
        "div",
        "choices",
        h(
          "p",
          "choices-head",
          h(
            "span",
            {},
            card.multiple ? ["Tick all that are marked, then ", kbd("Enter")] : "Marked on paper",
          ),
          scored && h("span", {}, "Total"),
        ),
        choices,
        button(
          [
            h("span", "grow", "Unanswered"),
            noTotal ? h("span", "muted", "no total") : outcomeText(card.unanswered),
          ],
          () => choose([]),
          { key: "U", class: "choice" },
        ),
        !blind &&
          button(
            [h("span", "grow", "Cannot tell"), noTotal && h("span", "muted", "no total")],
            () => decide("cannot tell", { ...about, cannot_tell: true }),
            { key: "C", class: "choice" },
          ),
      ),
      card.flags.some(({ kind }) => kind.endsWith("_page")) &&
        visit("A", "Add or rearrange pages", "arrange", card),
      card.multiple
        ? button("Save those ticked", saveTicked, enter)
        : card.suggestion.length > 0 &&
          button(`Take the suggestion, ${card.suggestion[0]}`, () => choose(card.suggestion), enter),
    ],
  };
}
