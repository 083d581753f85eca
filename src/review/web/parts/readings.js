// A form's values: drawn over its pages, and listed.

import { staffDiffers } from "../cards/staff_scores.js";
import { badge, table } from "../lib/controls.js";
import { h } from "../lib/dom.js";
import { place } from "../lib/places.js";
import { inWords, pageName, tallyText } from "../lib/words.js";
import { figure, labelSpot, outlined, plate, wholePage } from "./figure.js";
/** @import { Child } from "../lib/dom.js" */
/** @import { FieldRow, Form, ItemRow, Picture } from "../lib/types.js" */

/** @param {Picture} picture @param {ItemRow} item */
function itemDrawings(picture, item) {
  const outlines = picture.outlines.filter((outline) => outline.item === item.id);
  const boxes = outlines.map(({ at }) => at);
  const flagged = item.presence === "awaiting_review";
  return outlines.map((outline, i) => {
    const { x, y } = labelSpot(outline.at, boxes);
    if (flagged) return outlined(outline, "flagged", i === 0 && plate("?", x, y));
    return item.values.includes(outline.value)
      ? outlined(outline, "chosen", plate((item.reviewed ? "✎" : "") + outline.value, x, y))
      : outlined(outline, "unmarked");
  });
}

/** @param {Form} form */
export function pagesWithReadings(form) {
  return h(
    "div",
    { class: "strip", tabindex: 0, role: "group", "aria-label": "The form's pages" },
    form.pages.map((picture) =>
      !picture.region
        ? wholePage(picture.page)
        : h(
            "figure",
            "sheet",
            h("figcaption", {}, pageName(picture.page)),
            figure(
              picture,
              form.items.flatMap((item) => itemDrawings(picture, item)),
            ),
          ),
    ),
  );
}

/**
 * @param {Form} form @param {{target: string, key: string, label: Child}} about
 * @param {Child} value @param {Child} state
 */
function valueRow(form, { target, key, label }, value, state) {
  const href = place("correct", { form: form.id, target, key });
  return h(
    "tr",
    {},
    h("td", {}, h("a", { href, class: "row-link", "data-row": key }, label)),
    h("td", "strong wrap", value),
    h("td", {}, state),
  );
}

/** @param {ItemRow} item */
function itemState({ presence, reviewed, flags }) {
  if (presence === "awaiting_review") return badge("open", inWords(flags[0]?.kind ?? "flagged"));
  if (reviewed) return badge("person", presence === "answered" ? "Reviewed" : inWords(presence));
  return h("span", "muted", presence === "answered" ? "Read" : inWords(presence));
}

/** @param {Form} form */
export function itemTable(form) {
  return table(
    ["Item", "Value", "State"],
    form.items.map((item) =>
      valueRow(
        form,
        { target: "item", key: item.id, label: [h("span", "item-id", item.id), item.label] },
        item.values.join(", "),
        itemState(item),
      ),
    ),
  );
}

/** @param {FieldRow} field */
function fieldState({ flagged, reviewed, filled, value }) {
  if (flagged) return badge("open", "To key");
  if (reviewed) return badge("person", "Keyed");
  return h("span", "muted", value !== null ? "Read" : filled ? "Written, not keyed" : "Empty");
}

/** @param {Form} form */
export function fieldTable(form) {
  return table(
    ["Field", "Value", "State"],
    form.fields.map((field) =>
      valueRow(
        form,
        { target: "field", key: field.name, label: field.label },
        field.checkbox && field.value ? (field.value === "true" ? "Ticked" : "Not ticked") : field.value,
        fieldState(field),
      ),
    ),
  );
}

/** @param {Form} form */
export function scoreTable({ scores, derived }) {
  const withStaff = scores.some(({ staff }) => staff !== null);
  const rows = scores.map((row) =>
    h(
      "tr",
      { class: row.items.length === 0 && "strong" },
      h("td", {}, row.label, " ", staffDiffers(row) && badge("open", "Differs")),
      h("td", "muted", row.items.join(", ")),
      withStaff && h("td", "number", row.staff ?? "–"),
      h("td", "number", tallyText(row.computed)),
    ),
  );
  return table(
    ["Domain", "Items", ...(withStaff ? ["#Staff"] : []), "#Computed"],
    [
      ...rows,
      derived &&
        h(
          "tr",
          {},
          h("td", { colspan: withStaff ? 3 : 2 }, derived.name),
          h("td", "number", tallyText(derived.total)),
        ),
    ],
  );
}
