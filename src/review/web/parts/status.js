import { badge } from "../lib/controls.js";
import { h } from "../lib/dom.js";
import { counted, inWords, tallyText } from "../lib/words.js";
/** @import { Brief, Outcome } from "../lib/types.js" */

/** @param {Brief} form */
export function statusBadge(form) {
  if (form.excluded) return badge("plain", "Excluded");
  if (form.status === "review") return badge("open", form.open_flags ? counted(form.open_flags, "flag") : "Review");
  if (form.not_performed) return badge("plain", "Not performed");
  return form.status === "complete" ? badge("good", "Complete") : badge("plain", "Incomplete");
}

/** @param {Brief} form */
export function totalText(form) {
  if (!form.total) return "";
  if (form.total.value !== null) return `Total ${form.total.value}, ${inWords(form.severity).toLowerCase()}`;
  return form.status === "review" ? `Total between ${form.total.low} and ${form.total.high}` : "No total";
}

/** What a choice does to the total. @param {Outcome | undefined} outcome */
export function outcomeText(outcome) {
  return outcome && h("span", "outcome",
    h("span", "muted", inWords(outcome.severity).toLowerCase()), h("b", {}, tallyText(outcome.total)));
}
