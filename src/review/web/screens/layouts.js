import { get } from "../lib/api.js";
import { badge, emptyState, linkButton, pageHead } from "../lib/controls.js";
import { h } from "../lib/dom.js";
import { place } from "../lib/places.js";
import { counted } from "../lib/words.js";
import { thumbnail } from "../parts/figure.js";
/** @import { Layout } from "../lib/types.js" */

/** @param {Layout} layout */
export function layoutFacts(layout) {
  const origin = layout.learned_from
    ? `Learned from ${counted(layout.learned_from, "form")}`
    : "From a blank";
  return [counted(layout.forms, "form"), counted(layout.pages.length, "page"), origin];
}

/** @param {Layout} layout */
function layoutTile(layout) {
  const doubts = layout.pages.flatMap(({ items }) => items).filter(({ doubt }) => doubt).length;
  return h(
    "a",
    { class: "box tile", href: place("layout", { id: layout.id }), "data-row": true },
    thumbnail(layout.pages[0].url, ""),
    h(
      "div",
      "stack",
      h("h2", {}, layout.name),
      h(
        "div",
        "muted",
        [layout.template, ...layoutFacts(layout)].map((fact) => h("p", {}, fact)),
      ),
      h(
        "p",
        {},
        doubts > 0 && badge("open", `${counted(doubts, "item")} in doubt`),
        " ",
        layout.edited && badge("person", "Adjusted"),
      ),
    ),
  );
}

export async function layoutsScreen() {
  /** @type {{layouts: Layout[]}} */
  const { layouts } = await get("layouts");
  layouts.sort((a, b) => a.name.localeCompare(b.name));
  return h(
    "div",
    "page",
    pageHead(
      counted(layouts.length, "layout"),
      "One for each printing. Open one to see where its options are, and to move them.",
      linkButton("Add another questionnaire", place("new-form"), { key: "N" }),
    ),
    layouts.length
      ? h("div", "tiles", layouts.map(layoutTile))
      : emptyState(
          "No layouts yet",
          "“formtally scan” learns them from your forms, and “formtally enroll” from a blank.",
        ),
  );
}
