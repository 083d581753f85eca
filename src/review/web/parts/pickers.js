// Dialogs that choose a form, or a page that is in no form.

import { get, upload } from "../lib/api.js";
import { button, labelled, textInput } from "../lib/controls.js";
import { closed, openDialog } from "../lib/dialog.js";
import { fill, h } from "../lib/dom.js";
import { counted, formName, inWords, pageName } from "../lib/words.js";
import { thumbnail } from "./figure.js";
/** @import { Child } from "../lib/dom.js" */
/** @import { Brief, Page } from "../lib/types.js" */

/**
 * @template T
 * @param {string} title @param {(pick: (choice: T) => void) => Child[]} content
 * @returns {Promise<T | undefined>}
 */
async function pickFrom(title, content) {
  /** @type {T | undefined} */
  let picked;
  const pick = (/** @type {T} */ choice) => {
    picked = choice;
    dialog.close();
  };
  const dialog = openDialog(
    title,
    h("div", "stack", ...content(pick)),
    h(
      "div",
      "actions end",
      button("Cancel", () => dialog.close(), { key: "Escape" }),
    ),
  );
  dialog.classList.add("wide");
  await closed(dialog);
  return picked;
}

/** @param {string} title @param {string} [except] A form's id. @returns {Promise<Brief | undefined>} */
export function pickForm(title, except) {
  return pickFrom(title, (pick) => {
    const search = textInput({ type: "search", "data-focus": true });
    const list = h("div", "choices picks");
    const load = async () => {
      const text = search.value;
      /** @type {{forms: Brief[]}} */
      const { forms } = await get("forms", { text });
      if (text !== search.value) return;
      const rows = forms
        .filter(({ id }) => id !== except)
        .map((form) =>
          button(
            [
              h("span", "grow clip", formName(form)),
              h("span", "muted", `${form.template} · ${counted(form.page_count, "page")}`),
            ],
            () => pick(form),
            { class: "choice", "data-row": true },
          ),
        );
      fill(list, rows.length ? rows : h("p", "muted", "No form matches."));
    };
    search.addEventListener("input", load);
    load();
    return [labelled("Search subject, visit or file", search, "↓ moves into the list."), list];
  });
}

/** From a new scan, or those set aside. @param {string} title @returns {Promise<Page | undefined>} */
export function pickPage(title) {
  return pickFrom(title, (pick) => {
    const file = h("input", { type: "file", name: "scan", "data-focus": true });
    const heading = h("p", { class: "muted", role: "status" });
    const list = h("div", "thumbnails picks");
    const show = (/** @type {Page[]} */ pages) =>
      fill(
        list,
        pages.map((page) =>
          button(
            [
              page.readable && thumbnail(page.url, ""),
              h("span", "wrap", pageName(page)),
              h("small", "muted wrap", page.reason ? inWords(page.reason) : !page.recognised && page.detail),
            ],
            () => pick(page),
            { "data-row": true },
          ),
        ),
      );

    file.addEventListener("change", async () => {
      if (!file.files?.[0]) return;
      heading.textContent = "Reading the scan…";
      const { pages } = await upload("scan", file.files[0]).finally(() => (heading.textContent = ""));
      heading.textContent =
        "Choose its page. The file is in the study now; pages that you leave stay as they were read.";
      show(pages);
      list.querySelector("button")?.focus();
    });
    get("set-aside", { loose: 1 }).then((/** @type {{pages: Page[]}} */ { pages }) => {
      if (file.files?.length || pages.length === 0) return;
      heading.textContent = "Or a page that was set aside:";
      show(pages);
    });
    return [labelled("A new scan", file), heading, list];
  });
}
