import { get } from "../lib/api.js";
import { badge, emptyState, pager, select, table, textInput } from "../lib/controls.js";
import { fill, h } from "../lib/dom.js";
import { place, remember } from "../lib/places.js";
import { counted, inWords, pageName, tallyText } from "../lib/words.js";
import { statusBadge } from "../parts/status.js";
/** @import { Brief, Summary } from "../lib/types.js" */

const TYPING_PAUSE_MS = 150;
const SHOW = [
  ["", "Any status"],
  ["review", "To review"],
  ["incomplete", "Incomplete"],
  ["complete", "Complete"],
  ["alert", "With an open alert"],
  ["excluded", "Excluded"],
];

/** Where Esc on a form leads: the list as it was left. */
export let formsPlace = place("forms");

/** @param {Brief} form */
function formRow(form) {
  const link = h(
    "a",
    { href: place("form", { id: form.id }), "data-row": true, class: "row-link" },
    pageName(form.source),
  );
  const settled = form.total?.value !== null;
  return h(
    "tr",
    {},
    h("td", "strong", form.subject || "–"),
    h("td", {}, form.visit),
    h("td", {}, form.date),
    h("td", "wrap", link),
    h("td", "muted", form.template),
    h("td", {}, statusBadge(form), " ", form.open_alert && badge("alarm", "Alert")),
    h(
      "td",
      settled ? "number strong" : "number muted",
      settled || form.status === "review" ? tallyText(form.total) : "none",
    ),
    h("td", {}, inWords(form.severity)),
  );
}

/** @param {Record<string, string>} parameters */
export async function formsScreen({ text = "", show = "", template = "", offset = "0" }) {
  /** @type {Summary} */
  const summary = await get("summary");
  const search = textInput({
    type: "search",
    value: text,
    "data-key": "/",
    "aria-label": "Search",
    placeholder: "Search subject, visit or file   ( / )",
  });
  const status = select(SHOW, show, { "aria-label": "Status" });
  const templates = select(
    [["", "Any template"], ...Object.keys(summary.by_template).map((id) => [id, id])],
    template,
    { "aria-label": "Template" },
  );
  const heading = h("h1", { class: "grow", "aria-live": "polite" });
  const list = h("div", "stack");
  let latest = 0;
  let timer = 0;

  /** @param {number} from */
  async function load(from) {
    const filter = { text: search.value, show: status.value, template: templates.value, offset: from };
    const request = ++latest;
    /** @type {{forms: Brief[], count: number, limit: number}} */
    const { forms, count, limit } = await get("forms", filter);
    if (request !== latest) return;
    formsPlace = place("forms", filter);
    if (list.isConnected) remember(formsPlace);
    heading.textContent = counted(count, "form");
    const headings = ["Subject", "Visit", "Date", "Scan", "Template", "Status", "#Total", "Severity"];
    fill(
      list,
      count
        ? [
            h("div", "box flush", table(headings, forms.map(formRow))),
            pager({ offset: from, limit, count }, load),
          ]
        : emptyState("No forms", summary.forms ? "None matches." : "Read some with “formtally scan FOLDER”."),
    );
  }

  search.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(() => load(0), TYPING_PAUSE_MS);
  });
  for (const menu of [status, templates]) menu.addEventListener("change", () => load(0));
  await load(Number(offset));
  return h("div", "page", h("div", "page-head", heading, search, status, templates), list);
}
