import { badge, submitButton, table, textInput, form } from "../lib/controls.js";
import { h } from "../lib/dom.js";
import { tallyText } from "../lib/words.js";
import { accept, choice, visit } from "./choices.js";
import { fieldCrops } from "./field.js";
/** @import { Card, ScoreRow } from "../lib/types.js" */
/** @import { Decide, Question } from "./card.js" */

/** @param {ScoreRow} row */
export function staffDiffers({ staff, computed }) {
  return staff !== null && (Number(staff) < computed.low || Number(staff) > computed.high);
}

/**
 * The staff's scores beside the computed ones.
 * @param {Card} card @param {Decide} decide @returns {Question}
 */
export function staffQuestion(card, decide) {
  const scores = (card.scores ?? []).filter(({ field }) => field);
  const boxes = scores.map(({ label, staff }) =>
    textInput({
      value: staff ?? "",
      pattern: "\\d*",
      maxlength: 3,
      inputmode: "numeric",
      class: "digits",
      "aria-label": `Staff score: ${label}`,
    }),
  );
  const rows = scores.map((row, i) =>
    h(
      "tr",
      { class: staffDiffers(row) && "differs" },
      h("td", {}, row.label, " ", staffDiffers(row) && badge("open", "Differs")),
      h("td", "number", boxes[i]),
      h("td", "number", tallyText(row.computed)),
    ),
  );

  const save = () => {
    const decisions = scores.flatMap(({ field, staff }, i) =>
      boxes[i].value === (staff ?? "")
        ? []
        : [{ target: "field", key: field, values: boxes[i].value ? [boxes[i].value] : [] }],
    );
    return decisions.length > 0 && decide("staff scores keyed", ...decisions);
  };
  const send = submitButton("Save the staff's scores");
  send.hidden = true;
  const sheet = form(save, table(["", "#Staff", "#Computed"], rows), send);
  sheet.addEventListener("input", () => (send.hidden = false));
  return {
    stage: [h("div", "sides", h("div", "view", fieldCrops(card)), h("div", "scores scroll", sheet))],
    controls: [
      h(
        "div",
        "choices",
        accept(card, decide, "1", "The staff erred: keep the computed total"),
        choice("2", "Their digits were misread: key them", () => {
          const box = boxes.at(scores.findIndex(staffDiffers));
          box?.focus();
          box?.select();
        }),
        visit("3", "An item was misread: open the form", "form", card),
      ),
    ],
  };
}
