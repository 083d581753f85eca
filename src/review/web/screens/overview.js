import { get, query, send } from "../lib/api.js";
import { button, labelled, linkButton, select } from "../lib/controls.js";
import { tell } from "../lib/dialog.js";
import { h } from "../lib/dom.js";
import { download } from "../lib/files.js";
import { place } from "../lib/places.js";
import { counted, inWords } from "../lib/words.js";
import { meter, spreadChart } from "../parts/charts.js";
import { historyList } from "../parts/history.js";
/** @import { Child } from "../lib/dom.js" */
/** @import { Entry, Named, Summary } from "../lib/types.js" */
/** @import { Spread } from "../parts/charts.js" */

/**
 * @typedef {{checked: number, disagreed: number, keying_slips: number, low: number, high: number}} SpotTally
 * @typedef {{spreads: Spread[], spot_check: SpotTally, latest: Entry[], instruments: Named[],
 *   formats: {name: string, summary: string}[]}} Overview
 */

/** @param {string} title @param {Child[]} content */
function box(title, ...content) {
  return h("section", "box stack", h("h2", {}, title), ...content);
}

/** @param {Summary} summary */
function progressBox(summary) {
  const settled = summary.complete + summary.incomplete;
  const setAside = Object.values(summary.set_aside).reduce((a, b) => a + b, 0);
  const figure = (/** @type {number} */ count, /** @type {string} */ label, /** @type {string} */ href) =>
    h("a", { class: "stat", href }, h("b", {}, count.toLocaleString("en")), label);
  return box(
    "Progress",
    h(
      "p",
      {},
      `${settled.toLocaleString("en")} of ${counted(summary.forms, "form")} settled`,
      h("span", "muted", ` · ${counted(summary.pages, "page")} in ${counted(summary.files, "file")}`),
    ),
    meter(settled / (summary.forms || 1)),
    h(
      "div",
      "stats",
      figure(summary.complete, "complete", place("forms", { show: "complete" })),
      figure(summary.review, "to review", place("forms", { show: "review" })),
      figure(summary.incomplete, "incomplete", place("forms", { show: "incomplete" })),
      figure(summary.excluded, "excluded", place("forms", { show: "excluded" })),
      figure(setAside, "pages set aside", place("pages")),
    ),
  );
}

/** @param {Summary} summary */
function flagsBox(summary) {
  const kinds = Object.entries(summary.flags_by_kind).sort((a, b) => b[1] - a[1]);
  return box(
    "Open flags by kind",
    kinds.length === 0
      ? h("p", "muted", "None is open.")
      : h(
          "div",
          "abreast",
          kinds.map(([kind, count]) =>
            h(
              "a",
              { class: "kind", href: place("queue", { kind }) },
              h("span", {}, inWords(kind)),
              meter(count / kinds[0][1]),
              h("b", "number", count.toLocaleString("en")),
            ),
          ),
        ),
  );
}

/** @param {SpotTally} tally */
function spotCheckBox({ checked, disagreed, keying_slips: slips, low, high }) {
  const percent = (/** @type {number} */ share) => `${Number((100 * share).toPrecision(2))}%`;
  const errors = disagreed - slips;
  return box(
    "Spot check",
    checked
      ? [
          h(
            "p",
            { id: "error-rate" },
            h("b", "large", percent(errors / checked)),
            ` misread: ${errors} of ${counted(checked, "answer")}. `,
            `95% interval ${percent(low)} to ${percent(high)}.`,
          ),
          slips > 0 &&
            h("p", "muted", `Not counted: ${counted(slips, "keying slip")} that a second look cleared up.`),
        ]
      : h(
          "p",
          "muted",
          "Key a random sample of unflagged answers, blind, to learn this study's own error rate.",
        ),
    h("div", "actions", linkButton("Key a round of answers", place("spot-check"), { key: "S" })),
  );
}

/** @param {Overview} overview */
function exportBox({ formats, instruments }) {
  const format = select(
    formats.map(({ name, summary }) => [name, `${name}: ${summary}`]),
    "csv",
    { name: "format" },
  );
  const instrument = select([["", "All"], ...instruments.map(({ id, name }) => [id, name])], "");
  const status = select(
    [
      ["", "All"],
      ["complete", "Complete only"],
    ],
    "",
  );
  const skip = h("input", { type: "checkbox" });
  const fetchExport = async () => {
    start.disabled = true;
    try {
      const response = await send(
        `/api/export${query({
          format: format.value,
          instrument: instrument.value,
          status: status.value,
          skip_unusable: Number(skip.checked),
        })}`,
      );
      const name = /filename="(.*)"/.exec(response.headers.get("Content-Disposition") ?? "")?.[1] ?? "export";
      download(name, await response.blob());
      const warnings = decodeURIComponent(response.headers.get("Formtally-Warnings") ?? "");
      if (warnings)
        tell(
          "About this export",
          warnings.split("\n").map((line) => h("p", "wrap", line)),
        );
    } finally {
      start.disabled = false;
    }
  };
  const start = button("Download", fetchExport, { key: "D", class: "primary" });
  return box(
    "Export",
    labelled("Format", format),
    h("div", "actions bottom", labelled("Instrument", instrument), labelled("Forms", status), start),
    h("label", "actions small", skip, "Leave out, and name, the forms that the format cannot take"),
  );
}

export async function overviewScreen() {
  /** @type {[Summary, Overview]} */
  const [summary, overview] = await Promise.all([get("summary"), get("overview")]);
  return h(
    "div",
    "page",
    h("h1", "unseen", "Overview"),
    h(
      "div",
      "columns",
      h("div", "stack", progressBox(summary), flagsBox(summary)),
      h("div", "stack", spotCheckBox(overview.spot_check), exportBox(overview)),
    ),
    box(
      "Spread of scores",
      overview.spreads.length
        ? h("div", "abreast", overview.spreads.map(spreadChart))
        : h("p", "muted", "No form has a total yet."),
    ),
    box("Latest decisions", historyList(overview.latest, true)),
  );
}
