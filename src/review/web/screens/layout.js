import { get, post } from "../lib/api.js";
import { badge, button, linkButton, pageHead } from "../lib/controls.js";
import { askReason } from "../lib/dialog.js";
import { fill, h, setAttributes } from "../lib/dom.js";
import { go, place } from "../lib/places.js";
import { toast } from "../lib/toast.js";
import { counted, inWords } from "../lib/words.js";
import { BoxEditor, editorHelp, editorStage } from "../parts/box_editor.js";
import { layoutFacts } from "./layouts.js";
/** @import { Layout } from "../lib/types.js" */
/** @import { Group } from "../parts/box_editor.js" */

/** @param {BoxEditor} editor @param {Group} group */
function groupRow(editor, group) {
  const doubt = h("div", "stack");
  const confirm = () => {
    group.doubt = "";
    fill(doubt);
    editor.paint();
    editor.onChange();
    editor.focus(group, null);
  };
  if (group.doubt) fill(doubt, h("p", "reason", group.doubt), button("Its boxes are right now", confirm));
  const label = group.field
    ? [h("span", "grow", inWords(group.id)), h("span", "muted", "field")]
    : [
        h("span", "grow", `Item ${group.id} `, Boolean(group.doubt) && badge("open", "In doubt")),
        h("span", "muted clip", group.options.map(({ value }) => value).join(" ")),
      ];
  return h(
    "div",
    "stack",
    button(label, () => editor.focus(group, null), { class: "choice slim", "data-row": true }),
    doubt,
  );
}

/** @param {Record<string, string>} parameters */
export async function layoutScreen({ id }) {
  /** @type {{layouts: Layout[], revision: number}} */
  const { layouts, revision } = await get("layouts");
  const layout = layouts.find((known) => known.id === id);
  if (!layout) throw new Error("There is no such layout. A newer one may have replaced it.");

  const save = async () => {
    const text = `${counted(layout.forms, "form")} will be read again. People's decisions on them are kept.`;
    const saved = await askReason({ title: "Save this layout?", verb: "Save", text }, (reason) =>
      post("layout", { id, pages: layout.pages, reason, seen: revision }),
    );
    if (!saved) return;
    setAttributes(element, { "data-unsaved": false });
    toast("Saved. The affected forms are read again.");
    go(place("layouts"));
  };
  const saveButton = button("Save and read again", save, { key: "S", class: "primary", disabled: true });
  const editors = layout.pages.map((page) => {
    const fields = page.fields.map((field) => ({ id: field.value, options: [field], field: true }));
    const editor = new BoxEditor(page, [...page.items, ...fields]);
    editor.onChange = () => {
      saveButton.disabled = false;
      setAttributes(element, { "data-unsaved": true });
    };
    return editor;
  });

  /** @type {HTMLElement} */
  const element = h(
    "div",
    "page fixed",
    pageHead(
      layout.name,
      layoutFacts(layout),
      saveButton,
      linkButton("Back", place("layouts"), { key: "Escape" }),
    ),
    h(
      "div",
      "split wide",
      editorStage(editors),
      h(
        "div",
        "stack scroll",
        editorHelp(),
        editors.map((editor, i) =>
          h(
            "div",
            "choices",
            h("h2", {}, `Page ${i + 1}`),
            editor.groups.map((group) => groupRow(editor, group)),
          ),
        ),
      ),
    ),
  );
  return element;
}
