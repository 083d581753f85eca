import { get } from "../lib/api.js";
import { labelled, textInput } from "../lib/controls.js";
import { ask } from "../lib/dialog.js";
import { h } from "../lib/dom.js";
/** @import { Brief, Decision } from "../lib/types.js" */

/** The boxes for a form's subject, visit and date. @param {Brief} form @param {boolean} focus */
export function identityBoxes(form, focus) {
  const boxes = {
    subject: textInput({ name: "subject", value: form.subject, maxlength: 100, "data-focus": focus }),
    visit: textInput({ name: "visit", value: form.visit, maxlength: 100 }),
    date: textInput({ name: "date", value: form.date, maxlength: 40, placeholder: "YYYY-MM-DD" }),
  };
  const keys = /** @type {(keyof typeof boxes)[]} */ (Object.keys(boxes));
  const typed = (/** @type {keyof typeof boxes} */ key) => boxes[key].value.trim();
  return {
    subject: boxes.subject,
    elements: [
      labelled("Subject", boxes.subject),
      h("div", "pair", labelled("Visit", boxes.visit), labelled("Date", boxes.date)),
    ],
    said: () => keys.map(typed).filter(Boolean).join(" · "),
    /**
     * One for each box that changed. The date goes first: if it is refused, nothing has been saved.
     * @param {string[]} confirmed Those that get one even if they did not.
     * @returns {Decision[]}
     */
    decisions: (confirmed = []) =>
      keys
        .toReversed()
        .filter((key) => typed(key) !== form[key] || (confirmed.includes(key) && typed(key)))
        .map((key) => ({ target: "identity", key, values: typed(key) ? [typed(key)] : [] })),
  };
}

/**
 * Gives a typed subject the roster's spelling, and asks before taking one that the study does not know.
 * @param {Decision[]} decisions
 */
export async function confirmSubject(decisions) {
  const values = decisions.find(({ target, key }) => target === "identity" && key === "subject")?.values;
  if (!values?.length) return true;
  const { subject, doubt } = await get("subject", { typed: values[0] });
  values[0] = subject;
  const question = { title: "Is this id right?", verb: "Use it all the same", content: [h("p", {}, doubt)] };
  return !doubt || ask(question, async () => true);
}
