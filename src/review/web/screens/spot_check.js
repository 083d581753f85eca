import { cardView, record } from "../cards/card.js";
import { get } from "../lib/api.js";
import { button, emptyState, linkButton } from "../lib/controls.js";
import { byId, fill, h } from "../lib/dom.js";
import { place } from "../lib/places.js";
import { counted } from "../lib/words.js";
import { preload } from "../parts/figure.js";
/** @import { Card } from "../lib/types.js" */

/** A round of unflagged answers, keyed without seeing how they were read. */
export async function spotCheckScreen() {
  /** @type {{cards: Card[]}} */
  const { cards } = await get("spot-check");
  const body = h("div", "queue-body");
  const progress = h("p", { class: "grow", role: "status", id: "said" });
  const finish = { key: "Enter", class: "button primary" };
  let at = 0;
  let keyed = 0;
  let busy = false;

  /** @param {() => unknown} step */
  const advance = async (step) => {
    if (busy) return;
    busy = true;
    try {
      await step();
      at += 1;
      show();
      byId("screen").focus();
    } finally {
      busy = false;
    }
  };

  function show() {
    const card = cards[at];
    for (const next of cards.slice(at, at + 4)) next.pictures.forEach(preload);
    progress.textContent = card ? `Spot check: answer ${at + 1} of ${cards.length}` : "";
    if (!card) {
      const text = cards.length
        ? `You keyed ${counted(keyed, "answer")}. Any that differ from the reading are now in the queue.`
        : "Every answer that was read without a flag has been checked.";
      fill(
        body,
        emptyState("Spot check done", text, linkButton("See the error rate", place("overview"), finish)),
      );
      return;
    }
    const foot = [
      button("Skip", () => advance(() => {}), { key: "S" }),
      linkButton("Finish", place("overview"), { key: "Escape" }),
    ];
    fill(
      body,
      cardView(
        card,
        (_, ...decisions) =>
          advance(async () => {
            await record(card.form, decisions, "");
            keyed += 1;
          }),
        { blind: true, foot },
      ),
    );
  }

  show();
  return h(
    "div",
    "queue",
    body,
    h(
      "div",
      "queue-foot",
      progress,
      h("p", "muted", "Key what is marked on the paper. The machine's reading stays hidden."),
    ),
  );
}
