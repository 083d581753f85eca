import { get, post, upload } from "../lib/api.js";
import { button, emptyState, labelled, linkButton, pageHead, select, textInput } from "../lib/controls.js";
import { tell } from "../lib/dialog.js";
import { byId, fill, focusWithin, h, setAttributes } from "../lib/dom.js";
import { download } from "../lib/files.js";
import { go, place } from "../lib/places.js";
import { toast } from "../lib/toast.js";
import { editorHelp, editorStage } from "../parts/box_editor.js";
import { DraftEditor } from "../parts/draft_editor.js";
import { draftPages, formFile } from "../parts/form_draft.js";
/** @import { Named } from "../lib/types.js" */
/** @import { Blank } from "../parts/form_draft.js" */

const FIRST_VALUES = [
  ["", "Choose…"],
  ["0", "0, 1, 2…"],
  ["1", "1, 2, 3…"],
  ["a", "a, b, c…"],
  ["A", "A, B, C…"],
];

/** @param {Blank[]} blanks @param {string} fileName @param {Named[]} instruments */
function editorView(blanks, fileName, instruments) {
  const draft = new DraftEditor(draftPages(blanks));
  const proposed =
    blanks.flatMap(({ pages }) => pages).find(({ items }) => items.length)?.marking ?? "checkbox";
  const name = textInput({
    name: "name",
    required: true,
    value: fileName
      .replace(/\.[^.]*$/, "")
      .toLowerCase()
      .replace(/[^a-z0-9]+/g, "-")
      .replace(/^-|-$/g, ""),
  });
  const marking = select(
    [
      ["checkbox", "Ticking boxes"],
      ["circle", "Circling"],
    ],
    proposed,
    { name: "marking" },
  );
  const values = select(FIRST_VALUES, "", { name: "first", "data-focus": true });
  values.addEventListener("change", () => draft.renumber(values.value));
  const instrument = select([["", "No total"], ...instruments.map((known) => [known.id, known.name])], "");
  const text = () =>
    formFile(draft.pages, { name: name.value.trim(), marking: marking.value, instrument: instrument.value });

  const add = async () => {
    values.required = draft.pages
      .flatMap(({ items }) => items)
      .some(({ options }) => options.some(({ value }) => !value));
    if (!name.reportValidity() || !values.reportValidity()) return;
    addButton.disabled = true;
    const { notes } = await post("form-file", { blanks: blanks.map(({ id }) => id), text: text() }).finally(
      () => (addButton.disabled = false),
    );
    setAttributes(element, { "data-unsaved": false });
    if (notes.length)
      await tell(
        "Added, with a note",
        notes.map((/** @type {string} */ note) => h("p", {}, note)),
      );
    toast("Added. Pages that were set aside are tried again.");
    go(place("layouts"));
  };
  const addButton = button("Add to the study", add, { key: "S", class: "primary" });
  const save = () =>
    download(`${name.value.trim() || "form"}.json`, new Blob([text()], { type: "application/json" }));

  /** @type {HTMLElement} */
  const element = h(
    "div",
    { class: "page fixed", "data-unsaved": true },
    pageHead(
      "Another questionnaire",
      "These boxes are only proposed. Choose their values, then check each item against the page.",
      addButton,
      button("Download the form file", save, { key: "D" }),
      linkButton("Back", place("layouts"), { key: "Escape" }),
    ),
    h(
      "div",
      "split wide",
      editorStage(draft.editors),
      h(
        "div",
        "stack scroll",
        h(
          "div",
          "box pair",
          labelled("Name", name),
          labelled("People answer by", marking),
          labelled("Values", values),
          labelled("Score it as", instrument),
        ),
        draft.panel,
        editorHelp(),
      ),
    ),
  );
  return element;
}

/** Makes a form file for another questionnaire from its blank. */
export async function newFormScreen() {
  /** @type {{instruments: Named[]}} */
  const { instruments } = await get("templates");
  const file = h("input", {
    type: "file",
    name: "blank",
    multiple: true,
    "aria-label": "The blank",
    "data-focus": true,
  });
  const working = h("p", { class: "muted", role: "status" });
  const element = emptyState(
    "Add another questionnaire",
    "Choose a clean, upright copy: a PDF, or a picture of each page. " +
      "Its boxes or digits are proposed for you to check.",
    file,
    working,
  );
  file.addEventListener("change", async () => {
    const files = [...(file.files ?? [])].sort((a, b) =>
      a.name.localeCompare(b.name, "en", { numeric: true }),
    );
    const blanks = [];
    working.textContent = "Looking for boxes and digits…";
    try {
      for (const chosen of files) blanks.push(await upload("blank", chosen));
    } finally {
      working.textContent = file.value = "";
    }
    if (!blanks.length || !element.isConnected) return;
    fill(byId("screen"), editorView(blanks, files[0].name, instruments));
    focusWithin(byId("screen"));
  });
  return element;
}
