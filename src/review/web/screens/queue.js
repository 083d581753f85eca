import { cardTitle, cardView, record } from "../cards/card.js";
import { ApiError, events, get, post } from "../lib/api.js";
import { button, emptyState, labelled, linkButton, textInput } from "../lib/controls.js";
import { ask } from "../lib/dialog.js";
import { byId, fill, focusWithin, h } from "../lib/dom.js";
import { place } from "../lib/places.js";
import { counted, formName, inWords } from "../lib/words.js";
import { preload } from "../parts/figure.js";
import { totalText } from "../parts/status.js";
/** @import { Card, Decision, Entry } from "../lib/types.js" */

/**
 * What Z takes back, latest last: a skip has no entries. It outlives a visit to another screen.
 * @type {{card: Card, said: string, entries: Entry[], after: string, skipped: number}[]}
 */
const steps = [];

/** @type {Queue | undefined} */
let shown;

// A scan may fill an empty queue. A flag that is on show is never swapped under the person's hands.
events.addEventListener("flags", async () => {
  const queue = shown;
  if (!queue?.element.isConnected || !queue.drained) return;
  // The count may date from before the last decision.
  const { cards } = await get("queue", { limit: 1 });
  if (cards.length && queue.drained) await queue.exclusively(() => queue.show());
});

class Queue {
  body = h("div", "queue-body");
  said = h("p", { class: "clip grow", role: "status", id: "said" });
  undoButton = button("Undo", () => this.exclusively(() => this.undo()), { key: "Z", class: "quiet" });
  after = ""; // The cursor of the last flag that was skipped.
  skipped = 0;
  note = "";
  busy = false;
  drained = false; // No flag at all is open.

  /** @param {{kind: string, form: string}} filter */
  constructor(filter) {
    this.filter = filter;
    const only = filter.form ? "one form" : inWords(filter.kind).toLowerCase();
    this.element = h(
      "div",
      "queue",
      this.body,
      h(
        "div",
        "queue-foot",
        this.undoButton,
        this.said,
        only && [h("span", "muted", `Only: ${only}`), h("a", { href: place("queue") }, "Show all flags")],
      ),
    );
  }

  /**
   * Keys pressed meanwhile are dropped: they were not meant for the next flag.
   * @param {() => unknown} step
   */
  async exclusively(step) {
    if (this.busy) return;
    this.busy = true;
    try {
      await step();
    } catch (error) {
      if (error instanceof ApiError && [404, 409].includes(error.status)) await this.show();
      throw error;
    } finally {
      this.busy = false;
    }
  }

  /** @param {Card} [wanted] Shown in place of the first, if it is open again. */
  async show(wanted) {
    /** @type {{cards: Card[]}} */
    const { cards } = await get("queue", { ...this.filter, after: this.after });
    const card = cards.find(({ cursor }) => cursor === wanted?.cursor) ?? cards[0];
    for (const { pictures } of cards) pictures.forEach(preload);
    this.note = "";
    this.drained = !card && !this.after && !this.filter.kind && !this.filter.form;
    this.undoButton.disabled = steps.length === 0;
    fill(this.body, card ? this.view(card) : this.end());
    if (this.element.isConnected && !document.querySelector("dialog[open]")) focusWithin(byId("screen"));
  }

  /** @param {Card} card */
  view(card) {
    const noteButton = button("Add a note", () => this.askNote(noteButton), { key: "N" });
    const skip = button("Skip", () => this.exclusively(() => this.skip(card)), { key: "S" });
    return cardView(
      card,
      (said, ...decisions) => this.exclusively(() => this.decide(card, said, decisions)),
      { foot: [skip, noteButton] },
    );
  }

  /** @param {HTMLButtonElement} noteButton */
  async askNote(noteButton) {
    const box = textInput({ value: this.note, maxlength: 500, "data-focus": true });
    const content = [labelled("Note", box, "It is saved with your decision on this flag, as its reason.")];
    await ask({ title: "Add a note", verb: "Keep", content }, async () => (this.note = box.value.trim()));
    noteButton.ariaPressed = String(this.note !== "");
    byId("screen").focus();
  }

  /** @param {Card} card @param {string} said @param {Decision[]} decisions */
  async decide(card, said, decisions) {
    const step = { card, said, entries: [], after: this.after, skipped: this.skipped };
    const flagged = card.flags.map(({ kind }) => inWords(kind).toLowerCase()).join(", ");
    try {
      const form = await record(
        card.form,
        decisions,
        this.note || `Checked on the scan: ${flagged}`,
        step.entries,
      );
      if (!form) return;
      fill(
        this.said,
        `Saved. ${formName(card.form)}, ${cardTitle(card)} → `,
        h("b", {}, said),
        ". ",
        totalText(form),
      );
    } finally {
      if (step.entries.length) steps.push(step);
    }
    await this.show();
  }

  /** @param {Card} card */
  async skip(card) {
    steps.push({ card, said: "skipped", entries: [], after: this.after, skipped: this.skipped });
    this.after = card.cursor ?? "";
    this.skipped += 1;
    fill(this.said, `Skipped ${formName(card.form)}, ${cardTitle(card)}.`);
    await this.show();
  }

  async undo() {
    const step = steps.pop();
    if (!step) return;
    for (const entry of step.entries.toReversed()) {
      await post("undo", { entry: entry.number, reason: "Taken back in the queue" });
    }
    this.after = step.after;
    this.skipped = step.skipped;
    fill(
      this.said,
      `Undone. ${formName(step.card.form)}, ${cardTitle(step.card)} is no longer “${step.said}”.`,
    );
    await this.show(step.card);
  }

  end() {
    const onward = { key: "Enter", class: "button primary" };
    if (this.after) {
      const again = () =>
        this.exclusively(() => {
          this.after = "";
          this.skipped = 0;
          return this.show();
        });
      return emptyState(
        "That was the last flag",
        `You skipped ${counted(this.skipped, "flag")} on the way.`,
        button("Go round again", again, onward),
      );
    }
    if (this.filter.form) {
      return emptyState(
        "This form has no open flags",
        "Its total and status are up to date.",
        linkButton("Open the form", place("form", { id: this.filter.form }), onward),
      );
    }
    return this.filter.kind
      ? emptyState(
          "No more flags of this kind",
          "Others may still be open.",
          linkButton("Show all flags", place("queue"), onward),
        )
      : emptyState(
          "No open flags",
          "Nothing awaits a decision. New scans show here as they are read.",
          linkButton("Overview and exports", place("overview"), onward),
        );
  }
}

/** @param {Record<string, string>} parameters */
export async function queueScreen({ kind = "", form = "" }) {
  // Skips belong to one pass through the queue.
  const decided = steps.filter(({ entries }) => entries.length);
  steps.splice(0, steps.length, ...decided.map((step) => ({ ...step, after: "", skipped: 0 })));
  const queue = (shown = new Queue({ kind, form }));
  await queue.show();
  return queue.element;
}
