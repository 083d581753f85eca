import { record } from "../cards/card.js";
import { identityBoxes } from "../cards/identity.js";
import { get } from "../lib/api.js";
import { badge, button, linkButton, pageHead } from "../lib/controls.js";
import { askReason } from "../lib/dialog.js";
import { h } from "../lib/dom.js";
import { go, place } from "../lib/places.js";
import { formName, inWords, timeText } from "../lib/words.js";
import { historyList } from "../parts/history.js";
import { fieldTable, itemTable, pagesWithReadings, scoreTable } from "../parts/readings.js";
import { statusBadge, totalText } from "../parts/status.js";
import { formsPlace } from "./forms.js";
/** @import { Child } from "../lib/dom.js" */
/** @import { Alert, Form } from "../lib/types.js" */

/** @param {Form} form */
async function changeIds(form) {
  const boxes = identityBoxes(form, true);
  const question = { title: "Whose form is this?", verb: "Save", content: boxes.elements };
  if (await askReason(question, (reason) => record(form, boxes.decisions(), reason))) go();
}

/** @param {Form} form */
export function exclusionButton(form) {
  const question = form.excluded
    ? { title: "Count this form again?", verb: "Count it" }
    : {
        title: "Exclude this form?",
        verb: "Exclude",
        text: "It leaves the results, and its pages stay in the study.",
      };
  const decision = { target: "exclusion", key: "", values: form.excluded ? [] : ["excluded"] };
  return button(
    form.excluded ? "Count it again" : "Exclude",
    async () => {
      if (await askReason(question, (reason) => record(form, [decision], reason))) go();
    },
    { key: "X" },
  );
}

/** @param {Alert} alert */
function alertNote(alert) {
  const state = alert.acknowledged_by
    ? h("span", "muted", `Acknowledged by ${alert.acknowledged_by}, ${timeText(alert.acknowledged_at)}.`)
    : h("a", { href: place("alerts") }, "Acknowledge");
  return h("p", "box", badge("alarm", alert.urgent ? "Urgent alert" : "Alert"), ` ${alert.reason} `, state);
}

/** @param {string} title @param {Child} content @param {string} [hint] */
function section(title, content, hint) {
  return h("section", "box flush", h("h2", {}, title, hint && h("small", {}, hint)), content);
}

/**
 * Brings the item of the row in focus into view on the scan.
 * @param {HTMLElement} pages @param {Event} event
 */
function follow(pages, { target }) {
  const id = target instanceof HTMLElement && target.dataset.row;
  const outlines = /** @type {SVGElement[]} */ ([...pages.querySelectorAll(".outline")]);
  for (const outline of outlines) outline.classList.toggle("current", outline.dataset.item === id);
  pages.querySelector(".current")?.scrollIntoView({ block: "center" });
}

/** @param {Record<string, string>} parameters */
export async function formScreen({ id, at = "" }) {
  /** @type {Form} */
  const form = await get("form", { id });
  const pages = pagesWithReadings(form);
  const details = h(
    "div",
    "stack scroll",
    form.excluded && h("p", "box wrap", h("b", {}, "Excluded: "), form.excluded),
    form.alerts.map(alertNote),
    form.flags.map(({ kind, reason }) => h("p", "reason", h("b", {}, inWords(kind)), reason)),
    section("Items", itemTable(form), "Choose a row to correct it"),
    form.total && section("Domains", scoreTable(form)),
    form.fields.length > 0 && section("Write-in fields", fieldTable(form)),
    section("History", h("div", "padded", historyList(form.history.toReversed()))),
  );
  details.addEventListener("focusin", (event) => follow(pages, event));
  if (at) details.querySelector(`[data-row="${CSS.escape(at)}"]`)?.setAttribute("data-focus", "");

  return h(
    "div",
    "page fixed",
    pageHead(
      [formName(form), " ", statusBadge(form)],
      [totalText(form), form.instrument, form.date, form.template],
      form.open_flags > 0 &&
        !form.excluded &&
        linkButton("Settle its flags", place("queue", { form: id }), { key: "Q", class: "button primary" }),
      button("Subject and visit", () => changeIds(form), { key: "I" }),
      linkButton("Arrange pages", place("arrange", { id }), { key: "A" }),
      exclusionButton(form),
      linkButton("Back", formsPlace, { key: "Escape" }),
    ),
    h("div", "split", h("div", "stage", pages), details),
  );
}
