// What surrounds every screen: safety alerts first, then the tabs and who is at work.

import { events, get, post, session } from "./lib/api.js";
import { button, labelled, linkButton, textInput } from "./lib/controls.js";
import { ask } from "./lib/dialog.js";
import { byId, fill, h, setAttributes } from "./lib/dom.js";
import { place } from "./lib/places.js";
import { toast } from "./lib/toast.js";
import { counted, ownerName } from "./lib/words.js";
import { showKeys } from "./parts/key_help.js";
/** @import { Summary } from "./lib/types.js" */

const TABS = ["Queue", "Forms", "Pages", "Layouts", "Overview"];
const POLL_MS = 30_000; // A scan may be adding alerts.
const BUSY_POLL_MS = 500;
const AFTER_CHANGE_MS = 150; // The next flag goes first.

const flagCount = h("span", "count");
const person = h("div", "actions");
const tabs = TABS.map((name) =>
  h(
    "a",
    { href: place(name.toLowerCase()), "data-key": `Shift+${name[0]}`, title: `Shift+${name[0]}` },
    name,
    name === "Queue" && flagCount,
  ),
);
let timer = 0;
let shownAlerts = "";
let rereading = false;

/** @param {Summary} summary */
function showAlerts({ open_alerts: open, urgent_alerts: urgent, first_alert: first }) {
  const count = counted(open, "safety alert") + (urgent ? `, ${urgent} urgent` : "");
  const detail = first ? `${ownerName(first, first.page)}: ${first.reason}` : "";
  // A screen reader announces every change here.
  if (shownAlerts === count + detail) return;
  shownAlerts = count + detail;
  fill(
    byId("alerts"),
    first && [
      h("b", { class: "sign", "aria-hidden": "true" }, "!"),
      h("strong", {}, count),
      h("span", "clip grow", detail),
      linkButton("See and acknowledge", place("alerts"), { key: "Shift+A" }),
    ],
  );
}

/** @param {Summary} summary */
function showWork({ rereading: { running, share, outcome, failed }, alert_command_failure: failure }) {
  fill(
    byId("work"),
    failure && h("b", {}, `The alert command failed, and will be tried again: ${failure}`),
    running
      ? ["Reading the affected pages again", h("progress", { value: share })]
      : failed && `Some pages could not be read again: ${outcome}`,
  );
  if (rereading && !running && !failed) toast(outcome);
  rereading = running;
}

/** @param {number} delay */
function refreshIn(delay) {
  clearTimeout(timer);
  // If the server is gone, the person's next step says so.
  timer = setTimeout(() => refresh().catch(() => {}), delay);
}

async function refresh() {
  /** @type {Summary} */
  const summary = await get("summary");
  showAlerts(summary);
  showWork(summary);
  flagCount.textContent = summary.open_flags ? summary.open_flags.toLocaleString("en") : "";
  if (summary.open_flags) events.dispatchEvent(new Event("flags"));
  if (rereading) refreshIn(BUSY_POLL_MS);
}

/** Takes the name that a person gives, in a study with no accounts. @param {string} name */
export function setName(name) {
  session.typed = name.trim();
  localStorage.setItem("name", session.typed);
  showPerson();
}

export function nameBox() {
  return textInput({ name: "who", value: session.typed || session.who, required: true, maxlength: 60 });
}

function askName() {
  const name = nameBox();
  name.dataset.focus = "";
  const content = [labelled("Your name", name, "The audit trail records it with each of your decisions.")];
  return ask({ title: "Who is reviewing?", verb: "Use this name", content }, async () => setName(name.value));
}

async function signOut() {
  await post("sign-out");
  location.reload();
}

function showPerson() {
  fill(
    person,
    button("Keys", showKeys, { key: "?", class: "quiet" }),
    session.accounts
      ? [h("span", "muted", session.who), button("Sign out", signOut, { class: "quiet" })]
      : button(["Reviewing as", h("b", {}, session.typed || session.who)], askName, {
          class: "quiet",
          id: "who",
        }),
  );
}

/** @param {string} name */
export function markTab(name) {
  tabs.forEach((tab, i) => setAttributes(tab, { "aria-current": TABS[i] === name && "page" }));
  document.title = `${name} · ${session.study} · formtally`;
}

export async function startShell() {
  Object.assign(session, await get("session"));
  fill(
    byId("top"),
    h(
      "span",
      "brand",
      h("img", { src: "/icon.svg", alt: "" }),
      "formtally",
      h("span", "muted clip", session.study),
    ),
    h("nav", { "aria-label": "Screens" }, tabs),
    person,
  );
  showPerson();
  events.addEventListener("session", showPerson);
  events.addEventListener("change", () => refreshIn(AFTER_CHANGE_MS));
  setInterval(() => refreshIn(0), POLL_MS);
  await refresh();
  byId("app").hidden = false;
}
