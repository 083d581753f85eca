import { cardTitle, cardView, record } from "../cards/card.js";
import { get } from "../lib/api.js";
import { linkButton } from "../lib/controls.js";
import { askReason } from "../lib/dialog.js";
import { h } from "../lib/dom.js";
import { go, place } from "../lib/places.js";
import { toast } from "../lib/toast.js";
import { totalText } from "../parts/status.js";
/** @import { Card } from "../lib/types.js" */

/** Changes one value of a form, flagged or not. @param {Record<string, string>} parameters */
export async function correctScreen({ form, target, key }) {
  /** @type {Card} */
  const card = await get("card", { form, target, key });
  const back = place("form", { id: form, at: key });
  const view = cardView(
    card,
    async (said, ...decisions) => {
      const text = card.values.length ? `From ${card.values.join(", ")} to ${said}.` : `Set to ${said}.`;
      const changed = await askReason({ title: cardTitle(card), verb: "Save", text }, (reason) =>
        record(card.form, decisions, reason),
      );
      if (!changed) return;
      toast(`Saved. ${totalText(changed)}`);
      go(back);
    },
    { foot: linkButton("Back to the form", back, { key: "Escape" }) },
  );
  return h("div", "queue", h("div", "queue-body", view));
}
