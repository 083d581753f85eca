import { badge } from "../lib/controls.js";
import { h } from "../lib/dom.js";
import { counted, inWords, tallyText } from "../lib/words.js";
/** @import { Brief, Outcome } from "../lib/types.js" */

/** @param {Brief} form */
export function statusBadge(form) {
  if (form.excluded) return badge("plain", "Excluded");
  if (form.status === "review")
    return badge("open", form.open_flags ? counted(form.open_flags, "flag") : "Review");
  if (form.not_performed) return badge("plain", "Not performed");
  return form.status === "complete" ? badge("good", "Complete") : badge("plain", "Incomplete");
}

/** @param {Brief} form */
export function totalText(form) {
  if (!form.total) return "";
  if (form.total.value === null) {
    return form.status === "review" ? `Total ${tallyText(form.total)} once settled` : "No total";
  }
  return `Total ${form.total.value}, severity ${inWords(form.severity).toLowerCase()}`;
}

/** What a choice does to the total. @param {Outcome | undefined} outcome */
export function outcomeText(outcome) {
  if (!outcome) return null;
  const word =
    outcome.total.value === null ? "with other items open" : inWords(outcome.severity).toLowerCase();
  return h(
    "span",
    { class: "outcome", title: word },
    h("span", "muted", outcome.total.value !== null && word),
    h("b", {}, tallyText(outcome.total)),
  );
}
