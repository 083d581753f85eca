// A form's own flags, each kind with the evidence and the ways out that suit it.

import { form, submitButton } from "../lib/controls.js";
import { ask } from "../lib/dialog.js";
import { h } from "../lib/dom.js";
import { formName, pageName } from "../lib/words.js";
import { pageStrip } from "../parts/figure.js";
import { totalText } from "../parts/status.js";
import { accept, choice, visit } from "./choices.js";
import { identityBoxes } from "./identity.js";
import { staffQuestion } from "./staff_scores.js";
/** @import { Brief, Card, Picture } from "../lib/types.js" */
/** @import { Decide, Question } from "./card.js" */

/** @param {Card} card @param {Decide} decide @returns {Question} */
function identityQuestion(card, decide) {
  const boxes = identityBoxes(card.form, true);
  boxes.subject.required = true;
  const confirmed = card.key === "identity_conflict" ? ["subject", "visit", "date"] : ["subject"];
  return {
    stage: [],
    controls: [
      form(
        () => decide(boxes.said(), ...boxes.decisions(confirmed)),
        boxes.elements,
        h("small", "muted", "Esc leaves the boxes, for the keys below."),
        submitButton("Save"),
      ),
      card.key === "missing_subject" && accept(card, decide, "C", "Cannot tell whose it is"),
      card.key === "unknown_visit" && accept(card, decide, "K", "Keep the visit as it is"),
    ],
  };
}

/** @param {string} title @param {Brief} shown @param {Picture[]} pages */
function side(title, shown, pages) {
  const about = [shown.subject && formName(shown), shown.date, totalText(shown)].filter(Boolean).join(" · ");
  return h("div", "side", h("p", "clip", h("b", {}, title), " ", about), pageStrip(pages));
}

/** @param {Card} card @param {Decide} decide @returns {Question} */
function duplicateQuestion(card, decide) {
  const [other, ...more] = card.related ?? [];
  if (!other) return generalQuestion(card, decide);
  const drop = (/** @type {Brief} */ copy) => () =>
    decide(`${pageName(copy.source)} is the duplicate`, {
      target: "exclusion",
      key: "",
      values: ["duplicate"],
      form: copy.id,
    });
  const changeIds = async () => {
    const boxes = identityBoxes(card.form, true);
    const question = { title: "Whose is the left form?", verb: "Save", content: boxes.elements };
    const decisions = await ask(question, async () => boxes.decisions());
    if (decisions?.length) await decide(boxes.said(), ...decisions);
  };
  return {
    stage: [h("div", "sides", side("Left", card.form, card.pages), side("Right", other.form, other.pages))],
    controls: [
      h(
        "p",
        "muted",
        other.differing.length
          ? `The answers differ at ${other.differing.join(", ")}.`
          : "All answers agree.",
        more.length > 0 && ` ${more.length} more like it will follow.`,
      ),
      h(
        "div",
        "choices",
        choice("1", "Keep the left; the right is a duplicate", drop(other.form)),
        choice("2", "Keep the right; the left is a duplicate", drop(card.form)),
        accept(card, decide, "3", "Keep both"),
        choice("4", "Correct the left one's subject or visit", changeIds),
      ),
    ],
  };
}

/** @param {Card} card @param {Decide} decide @returns {Question} */
function generalQuestion(card, decide) {
  return {
    stage: [],
    controls: [
      h(
        "div",
        "choices",
        accept(card, decide, "1", "The form is right as it stands"),
        visit("2", "Rearrange its pages", "arrange", card),
        choice("3", "Exclude the form", () =>
          decide("excluded", { target: "exclusion", key: "", values: ["excluded"] }),
        ),
      ),
    ],
  };
}

/** @type {Record<string, (card: Card, decide: Decide) => Question>} */
const QUESTIONS = {
  staff_total: staffQuestion,
  missing_subject: identityQuestion,
  unknown_subject: identityQuestion,
  unknown_visit: identityQuestion,
  identity_conflict: identityQuestion,
  rescan: duplicateQuestion,
  duplicate_visit: duplicateQuestion,
};

/** @param {Card} card @param {Decide} decide */
export function flagQuestion(card, decide) {
  return (QUESTIONS[card.key] ?? generalQuestion)(card, decide);
}
