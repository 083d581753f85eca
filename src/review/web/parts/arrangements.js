// The changes that a person can make to which pages belong together. Each ends on the form that came of it.

import { get, post } from "../lib/api.js";
import { labelled, select } from "../lib/controls.js";
import { askReason } from "../lib/dialog.js";
import { go, place } from "../lib/places.js";
import { toast } from "../lib/toast.js";
import { counted, formName, pageName } from "../lib/words.js";
import { pickForm, pickPage } from "./pickers.js";
/** @import { Brief, Named, PageRef } from "../lib/types.js" */

/**
 * @param {Parameters<typeof askReason>[0]} question
 * @param {() => object} change
 * @param {(form: string) => string} next Where to go, given the form that now holds the page.
 */
async function arrange(question, change, next = (id) => (id ? place("arrange", { id }) : place("pages"))) {
  const done = await askReason(question, (reason) => post("arrange", { ...change(), reason }));
  if (!done) return;
  toast("Done. The form's history can undo it.");
  go(next(done.form));
}

/** @param {PageRef} page @param {number} seen */
export function splitAt(page, seen) {
  const text = `${pageName(page)} and the pages after it become a form of their own.`;
  return arrange({ title: "Split the form here?", verb: "Split", text }, () => ({
    action: "split",
    page: page.id,
    seen,
  }));
}

/** @param {Brief} form */
export async function joinWith(form) {
  const other = await pickForm(`Join ${formName(form)} with…`, form.id);
  const text = other && `The pages of ${formName(other)} join those of ${formName(form)}.`;
  return (
    other &&
    arrange({ title: "Join the two forms?", verb: "Join", text }, () => ({
      action: "join",
      form: form.id,
      other: other.id,
      seen: form.revision,
    }))
  );
}

/** @param {PageRef} page @param {Brief} form @param {number} seen */
function moveInto(page, form, seen) {
  const text = `${pageName(page)} becomes part of ${formName(form)}.`;
  return arrange({ title: "Move the page?", verb: "Move", text }, () => ({
    action: "move",
    page: page.id,
    form: form.id,
    seen,
  }));
}

/** @param {PageRef} page @param {number} seen @param {string} [from] The form that it is in. */
export async function moveToForm(page, seen, from) {
  const form = await pickForm(`Move ${pageName(page)} to…`, from);
  return form && moveInto(page, form, seen);
}

/** @param {Brief} form */
export async function addPage(form) {
  const page = await pickPage(`Add a page to ${formName(form)}`);
  return page && moveInto(page, form, form.revision);
}

/** @param {PageRef} page @param {number} seen */
export function makeOwnForm(page, seen) {
  const text = `${pageName(page)} starts a form of its own, to which you can add other pages.`;
  return arrange({ title: "Count this page after all?", verb: "Make a form", text }, () => ({
    action: "move",
    page: page.id,
    seen,
  }));
}

/** @param {PageRef} page @param {number} seen */
export async function replaceWithRescan(page, seen) {
  const fresh = await pickPage(`Replace ${pageName(page)} with…`);
  const text = fresh && `${pageName(fresh)} takes the place of ${pageName(page)}, which is set aside.`;
  return (
    fresh &&
    arrange({ title: "Replace the page?", verb: "Replace", text }, () => ({
      action: "replace",
      page: page.id,
      with: fresh.id,
      seen,
    }))
  );
}

/** @param {PageRef} page @param {number} seen @param {string} next */
export function setAside(page, seen, next) {
  const as = select(
    [
      ["excluded", "Not wanted"],
      ["duplicate", "A duplicate"],
      ["blank", "Blank"],
    ],
    "excluded",
  );
  const content = [labelled("It is", as)];
  return arrange(
    { title: "Set the page aside?", verb: "Set aside", text: pageName(page), content },
    () => ({ action: "set_aside", page: page.id, as: as.value, seen }),
    () => next,
  );
}

/** @param {PageRef[]} pages @param {number} seen */
export async function keyByHand(pages, seen) {
  /** @type {{templates: Named[]}} */
  const { templates } = await get("templates");
  const template = select([["", "Choose…"], ...templates.map(({ id, name }) => [id, name])], "", {
    name: "template",
    required: true,
    "data-focus": true,
  });
  const beside = pages.length === 1 ? pageName(pages[0]) : counted(pages.length, "page");
  const text = `You key each item beside ${beside}.`;
  return arrange(
    { title: "Key a form by hand", verb: "Start", text, content: [labelled("Which form", template)] },
    () => ({ action: "key_by_hand", pages: pages.map(({ id }) => id), template: template.value, seen }),
    (form) => place("queue", { form }),
  );
}
