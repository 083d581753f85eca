import { get, post, session } from "../lib/api.js";
import {
  badge,
  button,
  emptyState,
  labelled,
  linkButton,
  pager,
  textInput,
  pageHead,
} from "../lib/controls.js";
import { ask } from "../lib/dialog.js";
import { h } from "../lib/dom.js";
import { go, place } from "../lib/places.js";
import { toast } from "../lib/toast.js";
import { counted, ownerName, pageName } from "../lib/words.js";
import { figure, narrowed } from "../parts/figure.js";
import { nameBox, setName } from "../shell.js";
/** @import { Alert, Picture } from "../lib/types.js" */
/** @typedef {Alert & {pictures: Picture[], date: string}} ShownAlert */

/** @param {Alert} alert @param {number} seen */
async function acknowledge(alert, seen) {
  const name = nameBox();
  const note = textInput({ name: "reason", maxlength: 500, "data-focus": true });
  const content = [
    h("p", {}, `${ownerName(alert, alert.page)}: ${alert.reason}`),
    session.accounts ? h("p", "muted", `You acknowledge it as ${session.who}.`) : labelled("Your name", name),
    labelled("What was done", note, "Optional, such as who was told. It goes into the audit trail."),
  ];
  const done = await ask({ title: "Acknowledge this alert", verb: "Acknowledge", content }, () => {
    if (!session.accounts) setName(name.value);
    return post("acknowledge", { alert: alert.id, reason: note.value, seen });
  });
  if (!done) return;
  toast(`Acknowledged by ${done.entry.who}.`);
  go(place("alerts"));
}

/** @param {ShownAlert} alert @param {number} seen @param {boolean} first */
function alertView(alert, seen, first) {
  const formLink =
    alert.form && linkButton("Open the form", place("form", { id: alert.form, at: alert.item }));
  return h(
    "article",
    "box alert",
    h(
      "div",
      "stack",
      h("div", {}, alert.urgent ? badge("alarm", "Urgent") : badge("open", "Alert")),
      h("h2", {}, ownerName(alert, alert.page)),
      h("p", {}, alert.reason),
      h("p", "muted", [alert.date, alert.subject && pageName(alert.page)].filter(Boolean).join(" · ")),
      h(
        "div",
        "actions",
        button("Acknowledge…", () => acknowledge(alert, seen), {
          key: first ? "A" : undefined,
          class: "primary",
          "data-row": true,
        }),
        formLink,
      ),
    ),
    h(
      "div",
      "view",
      alert.pictures.length
        ? alert.pictures.map((picture) => figure(narrowed(picture)))
        : h("p", "no-picture", "There is no close-up of this item."),
    ),
  );
}

/** @param {Record<string, string>} parameters */
export async function alertsScreen({ offset = "0" }) {
  /** @type {{alerts: ShownAlert[], count: number, limit: number, revision: number}} */
  const { alerts, count, limit, revision } = await get("alerts", { offset });
  if (count === 0) {
    return emptyState(
      "No open safety alerts",
      "Who acknowledged each one is in its form's history.",
      linkButton("Go to the queue", place("queue"), { key: "Enter", class: "button primary" }),
    );
  }
  return h(
    "div",
    "page narrow",
    pageHead(
      counted(count, "open safety alert"),
      "Each stays at the top of every screen until someone acknowledges it by name.",
    ),
    alerts.map((alert, i) => alertView(alert, revision, i === 0)),
    pager({ offset: Number(offset), limit, count }, (next) => go(place("alerts", { offset: next }))),
  );
}
