import { post } from "../lib/api.js";
import { button } from "../lib/controls.js";
import { askReason } from "../lib/dialog.js";
import { h } from "../lib/dom.js";
import { go, place } from "../lib/places.js";
import { inWords, timeText } from "../lib/words.js";
/** @import { Entry } from "../lib/types.js" */

/** @param {Entry} entry */
function subjectOf({ action, key, undoes }) {
  if (undoes) return `Undo of entry ${undoes}`;
  if (action === "item") return `Item ${key}`;
  if (action === "spot_check") return `Spot check of item ${key}`;
  if (action === "field") return `Field ${key}`;
  return ["identity", "flag"].includes(action) ? inWords(key) : inWords(action);
}

/** @param {Entry} entry */
function changeOf(entry) {
  return `${entry.old || "nothing"} → ${entry.new || "nothing"}`;
}

/** @param {Entry} entry */
async function takeBack(entry) {
  const question = { title: "Undo this?", verb: "Undo", text: `${subjectOf(entry)}: ${changeOf(entry)}` };
  if (await askReason(question, (reason) => post("undo", { entry: entry.number, reason }))) go();
}

/** Audit entries, in the order given. @param {Entry[]} entries @param {boolean} linkForms */
export function historyList(entries, linkForms = false) {
  if (entries.length === 0) return h("p", "muted", "Nobody has decided anything yet.");
  return h(
    "ol",
    "history",
    entries.map((entry) => {
      const final = entry.undoes || entry.undone_by || ["account", "spot_check"].includes(entry.action);
      const title = h("b", {}, subjectOf(entry));
      return h(
        "li",
        {},
        h(
          "div",
          "grow wrap",
          h(
            "p",
            {},
            linkForms && entry.form ? h("a", { href: place("form", { id: entry.form }) }, title) : title,
            " ",
            changeOf(entry),
            entry.undone_by > 0 && h("em", "note", "Undone"),
          ),
          entry.reason && h("p", {}, `“${entry.reason}”`),
          h("p", "muted small", `${entry.who} · ${timeText(entry.at)} · entry ${entry.number}`),
        ),
        !final && button("Undo…", () => takeBack(entry), { class: "quiet" }),
      );
    }),
  );
}
