import { button, labelled, textInput } from "../lib/controls.js";
import { fill, h } from "../lib/dom.js";
import { counted } from "../lib/words.js";
import { BoxEditor } from "./box_editor.js";
import { boxNear, freeItemId, keepInPrintedOrder, nextSpot, nthValue } from "./form_draft.js";
/** @import { DraftItem, DraftPage } from "./form_draft.js" */

/** The pages of a blank, on which items and options are added, named and removed. */
export class DraftEditor {
  panel = h("div", "box stack");
  firstValue = "";
  /** @type {{page: number, item: DraftItem} | null} */
  current = null;

  /** @param {DraftPage[]} pages */
  constructor(pages) {
    this.pages = pages;
    this.editors = pages.map((page, index) => {
      const editor = new BoxEditor(page, page.items);
      editor.onChoose = () => this.choose(index, editor.chosen?.group);
      editor.onClickPaper = (x, y) => this.addOption(index, x, y);
      return editor;
    });
    this.choose(0);
  }

  /** @param {number} page @param {DraftItem} [item] */
  choose(page, item) {
    this.current = item ? { page, item } : null;
    for (const editor of this.editors) {
      if (editor.chosen?.group !== item) editor.chosen = null;
      editor.paint();
    }
    const count = this.pages.flatMap(({ items }) => items).length;
    fill(
      this.panel,
      item
        ? this.itemControls(this.editors[page], item)
        : h(
            "p",
            {},
            `${counted(count, "item")} so far. Choose one, or click a box or digit to start another.`,
          ),
      h(
        "div",
        "actions",
        item && [
          button("Add option", () => this.addNext(page, item), { key: "A" }),
          button("Remove", () => this.remove(page, item), { key: "Delete" }),
        ],
        item
          ? button("Next item", () => this.choose(page), { key: "N" })
          : this.pages.map((_, i) =>
              button(`New item on page ${i + 1}`, () => this.addNext(i), {
                key: i === page ? "A" : undefined,
              }),
            ),
      ),
    );
  }

  /** @param {BoxEditor} editor @param {DraftItem} item */
  itemControls(editor, item) {
    const id = textInput({ name: "id", value: item.id, "data-key": "E" });
    const values = textInput({ name: "values", value: item.options.map(({ value }) => value).join(", ") });
    const rename = () => {
      item.id = id.value.trim();
      const typed = values.value.split(",");
      item.options.forEach((option, i) => (option.value = typed[i]?.trim() ?? ""));
      editor.draw();
    };
    for (const box of [id, values]) box.addEventListener("input", rename);
    const tick = (/** @type {"multiple" | "optional"} */ name, /** @type {string} */ label) => {
      const box = h("input", { type: "checkbox", name, checked: item[name] });
      box.addEventListener("change", () => (item[name] = box.checked));
      return h("label", "actions", box, label);
    };
    return [
      h("div", "pair uneven", labelled("Item (E)", id), labelled("Its values, in order", values)),
      h("div", "actions", tick("multiple", "Several answers"), tick("optional", "May stay empty")),
      h("p", "muted small", "A click on the page adds an option to this item."),
    ];
  }

  /** To the current item, or else a new one. @param {number} page @param {number} x @param {number} y */
  addOption(page, x, y) {
    let item = this.current?.page === page ? this.current.item : null;
    if (!item) this.pages[page].items.push((item = { id: freeItemId(this.pages), options: [] }));
    const place = {
      value: nthValue(this.firstValue, item.options.length),
      at: boxNear(this.pages[page], x, y),
    };
    item.options.push(place);
    keepInPrintedOrder(item.options);
    this.editors[page].draw();
    this.editors[page].focus(item, place, "nearest");
  }

  /** @param {number} page @param {DraftItem} [item] */
  addNext(page, item) {
    const boxes = (item ?? this.pages[page].items.at(-1))?.options.map(({ at }) => at) ?? [];
    const [x, y] = nextSpot(boxes);
    this.addOption(page, x, y);
  }

  /**
   * The chosen option, or the whole item if that is what is chosen.
   * @param {number} page @param {DraftItem} item
   */
  remove(page, item) {
    const editor = this.editors[page];
    const { items } = this.pages[page];
    item.options = item.options.filter((option) => option !== (editor.chosen?.place ?? option));
    if (item.options.length === 0) {
      const all = this.pages.flatMap((each) => each.items);
      items.splice(items.indexOf(item), 1);
      // Numbers that nobody has changed close the gap.
      if (all.every(({ id }, i) => id === String(i + 1))) {
        all.filter((other) => other !== item).forEach((other, i) => (other.id = String(i + 1)));
      }
    }
    for (const each of this.editors) each.draw();
    if (item.options.length) editor.focus(item, item.options[item.options.length - 1], "nearest");
    else this.choose(page);
  }

  /** Names all options afresh. @param {string} firstValue */
  renumber(firstValue) {
    this.firstValue = firstValue;
    for (const { options } of this.pages.flatMap(({ items }) => items)) {
      options.forEach((option, i) => (option.value = nthValue(firstValue, i)));
    }
    for (const editor of this.editors) editor.draw();
    this.choose(0);
  }
}
