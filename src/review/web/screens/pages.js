import { get, upload } from "../lib/api.js";
import { button, emptyState, labelled, linkButton, pager } from "../lib/controls.js";
import { ask } from "../lib/dialog.js";
import { fill, h, setAttributes } from "../lib/dom.js";
import { go, place } from "../lib/places.js";
import { toast } from "../lib/toast.js";
import { counted, inWords, pageName } from "../lib/words.js";
import { keyByHand, makeOwnForm, moveToForm, setAside } from "../parts/arrangements.js";
import { wholePage } from "../parts/figure.js";
import { pickForm } from "../parts/pickers.js";
/** @import { Page, Summary } from "../lib/types.js" */

async function addScan() {
  const file = h("input", { type: "file", name: "scan", required: true, "data-focus": true });
  const content = [labelled("File", file, "It is read like any other scan.")];
  /** @type {{pages: Page[]} | undefined} */
  const added = await ask({ title: "Add a scan", verb: "Read it", content }, () =>
    upload("scan", /** @type {FileList} */ (file.files)[0]),
  );
  if (!added) return;
  const read = added.pages.filter(({ form }) => form);
  toast(`${counted(read.length, "page")} in forms, ${added.pages.length - read.length} set aside.`);
  go(read.length ? place("form", { id: read[0].form }) : place("pages"));
}

async function arrangeForm() {
  const form = await pickForm("Split, join or rearrange which form?");
  if (form) go(place("arrange", { id: form.id }));
}

/** @param {Page} page @param {number} seen @param {() => Page[]} ticked */
function preview(page, seen, ticked) {
  const actions = page.form
    ? [linkButton("Open its form", place("form", { id: page.form }), { key: "O" })]
    : [
        page.recognised
          ? button(
              page.reason === "duplicate" ? "Not a duplicate" : "Make it a form",
              () => makeOwnForm(page, seen),
              { key: "N" },
            )
          : button("Key a form by hand", () => keyByHand(ticked().length ? ticked() : [page], seen), {
              key: "K",
            }),
        button("Move to a form", () => moveToForm(page, seen), { key: "M" }),
        button("Mark as…", () => setAside(page, seen, location.hash), { key: "X" }),
      ];
  const sheets = page.readable
    ? [wholePage(page, "R")]
    : [h("p", "no-picture", "There is no picture of this page.")];
  if (page.same_as) sheets.push(wholePage(page.same_as));
  return [
    h(
      "div",
      "stage-foot",
      h("p", "grow wrap", h("b", {}, `${inWords(page.reason ?? "")}: `), page.detail),
      actions,
    ),
    h("div", { class: page.same_as ? "strip pair" : "strip", tabindex: 0 }, sheets),
  ];
}

/** @param {Page[]} pages @param {number} seen @param {Node | null} foot */
function browser(pages, seen, foot) {
  const stage = h("div", "stage");
  const ticks = pages.map((page) =>
    h("input", { type: "checkbox", "data-row": true, "aria-label": pageName(page) }),
  );
  const ticked = () => pages.filter((_, i) => ticks[i].checked);
  let current = -1;
  const show = (/** @type {number} */ index) => {
    if (index === current) return;
    current = index;
    rows.forEach((row, i) => setAttributes(row, { "aria-current": i === index && "true" }));
    fill(stage, preview(pages[index], seen, ticked));
  };
  const rows = pages.map((page, i) => {
    const row = h(
      "li",
      {},
      ticks[i],
      h("span", "grow wrap", pageName(page)),
      h("span", "muted", inWords(page.reason ?? "")),
    );
    row.addEventListener("focusin", () => show(i));
    row.addEventListener("click", () => ticks[i].focus());
    return row;
  });
  ticks[0].dataset.focus = "";
  show(0);
  return h(
    "div",
    "split reverse",
    h(
      "div",
      "stack scroll",
      h("ul", "box flush rows", rows),
      foot,
      h("p", "muted small", "Tick several pages (Space) to key them by hand as one form."),
    ),
    stage,
  );
}

/** @param {Record<string, string>} parameters */
export async function pagesScreen({ reason = "", offset = "0" }) {
  /** @type {[Summary, {pages: Page[], limit: number, revision: number}]} */
  const [summary, { pages, limit, revision }] = await Promise.all([
    get("summary"),
    get("set-aside", { reason, offset }),
  ]);
  const counts = Object.entries(summary.set_aside);
  const all = counts.reduce((sum, [, count]) => sum + count, 0);
  const chips = [["", all], ...counts].map(([name, count]) =>
    h(
      "a",
      { class: "chip", href: place("pages", { reason: name }), "aria-current": name === reason && "true" },
      inWords(String(name)) || "All",
      h("span", "count", count),
    ),
  );
  const foot = pager(
    { offset: Number(offset), limit, count: reason ? (summary.set_aside[reason] ?? 0) : all },
    (next) => go(place("pages", { reason, offset: next })),
  );
  return h(
    "div",
    "page fixed",
    h(
      "div",
      "page-head",
      h("h1", {}, "Pages set aside"),
      h("div", "actions grow", all > 0 && chips),
      button("Split or join forms", arrangeForm, { key: "A" }),
      button("Add a scan", addScan, { key: "U" }),
    ),
    pages.length
      ? browser(pages, revision, foot)
      : emptyState(
          "Nothing here",
          all ? "No page is set aside for this reason." : "Every page is part of a form.",
        ),
  );
}
