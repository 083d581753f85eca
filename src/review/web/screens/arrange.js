import { get } from "../lib/api.js";
import { button, linkButton, pageHead } from "../lib/controls.js";
import { h } from "../lib/dom.js";
import { place } from "../lib/places.js";
import { counted, formName, pageName } from "../lib/words.js";
import {
  addPage,
  joinWith,
  moveToForm,
  replaceWithRescan,
  setAside,
  splitAt,
} from "../parts/arrangements.js";
import { figure } from "../parts/figure.js";
import { statusBadge } from "../parts/status.js";
import { exclusionButton } from "./form.js";
/** @import { Form, Picture } from "../lib/types.js" */

/** @param {Form} form @param {Picture} picture @param {number} index */
function pageView(form, picture, index) {
  const { page } = picture;
  const items = [...new Set(picture.outlines.map(({ item }) => item))];
  const holds = items.length
    ? `Items ${items[0]} to ${items.at(-1)}`
    : picture.region
      ? "No items"
      : "Not read";
  // A form is named for its first page, so it may not keep its id.
  const afterwards = index > 0 ? place("arrange", { id: form.id }) : place("pages");
  return h(
    "section",
    { class: "box leaf", "aria-label": pageName(page) },
    h("p", {}, h("b", {}, holds), h("span", "muted small wrap", pageName(page))),
    h("div", "view", figure(picture)),
    h(
      "div",
      "pair",
      button("Move to a form…", () => moveToForm(page, form.revision, form.id), { "data-row": true }),
      button("Put in a rescan…", () => replaceWithRescan(page, form.revision)),
      button("Set aside…", () => setAside(page, form.revision, afterwards)),
      button("Split before it…", () => splitAt(page, form.revision), { disabled: index === 0 }),
    ),
  );
}

/** @param {Record<string, string>} parameters */
export async function arrangeScreen({ id }) {
  /** @type {Form} */
  const form = await get("form", { id });
  return h(
    "div",
    "page fixed",
    pageHead(
      [formName(form), " ", statusBadge(form)],
      [counted(form.pages.length, "page"), form.template],
      button("Add a page", () => addPage(form), { key: "A" }),
      button("Join with another form", () => joinWith(form), { key: "J" }),
      exclusionButton(form),
      linkButton("Back to the form", place("form", { id }), { key: "Escape" }),
    ),
    h(
      "div",
      "leaves",
      form.pages.map((picture, i) => pageView(form, picture, i)),
    ),
  );
}
