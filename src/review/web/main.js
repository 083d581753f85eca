import { ApiError } from "./lib/api.js";
import { emptyState, linkButton } from "./lib/controls.js";
import { tell } from "./lib/dialog.js";
import { byId, fill, focusWithin, h } from "./lib/dom.js";
import { listenForKeys } from "./lib/keys.js";
import { place } from "./lib/places.js";
import { alertsScreen } from "./screens/alerts.js";
import { arrangeScreen } from "./screens/arrange.js";
import { correctScreen } from "./screens/correct.js";
import { formScreen } from "./screens/form.js";
import { formsScreen } from "./screens/forms.js";
import { layoutScreen } from "./screens/layout.js";
import { layoutsScreen } from "./screens/layouts.js";
import { newFormScreen } from "./screens/new_form.js";
import { overviewScreen } from "./screens/overview.js";
import { pagesScreen } from "./screens/pages.js";
import { queueScreen } from "./screens/queue.js";
import { spotCheckScreen } from "./screens/spot_check.js";
import { markTab, startShell } from "./shell.js";

/** @type {Map<string, [tab: string, make: (parameters: Record<string, string>) => Promise<HTMLElement>]>} */
const SCREENS = new Map([
  ["queue", ["Queue", queueScreen]],
  ["alerts", ["Alerts", alertsScreen]],
  ["forms", ["Forms", formsScreen]],
  ["form", ["Forms", formScreen]],
  ["correct", ["Forms", correctScreen]],
  ["pages", ["Pages", pagesScreen]],
  ["arrange", ["Pages", arrangeScreen]],
  ["layouts", ["Layouts", layoutsScreen]],
  ["layout", ["Layouts", layoutScreen]],
  ["new-form", ["Layouts", newFormScreen]],
  ["overview", ["Overview", overviewScreen]],
  ["spot-check", ["Overview", spotCheckScreen]],
]);

let visits = 0;
let shownAddress = "";

/** A screen marks itself `data-unsaved` while leaving it would lose work. */
function hasUnsavedWork() {
  return document.querySelector("[data-unsaved]") !== null;
}

async function showScreen() {
  if (hasUnsavedWork() && !confirm("Leave without saving your changes?")) {
    history.replaceState(null, "", shownAddress);
    return;
  }
  shownAddress = location.hash;
  const [name, search] = location.hash.slice(2).split("?");
  const [tab, make] = SCREENS.get(name) ?? ["Queue", queueScreen];
  const visit = ++visits;
  const screen = byId("screen");
  screen.ariaBusy = "true";
  const content = await make(Object.fromEntries(new URLSearchParams(search))).catch((error) =>
    emptyState("This cannot be shown", error.message, linkButton("Go to the queue", place("queue"))),
  );
  if (visit !== visits) return;
  markTab(tab);
  fill(screen, content);
  screen.ariaBusy = "false";
  screen.dataset.name = name;
  focusWithin(screen);
}

addEventListener("unhandledrejection", (event) => {
  const conflict = event.reason instanceof ApiError && event.reason.status === 409;
  if (event.reason instanceof ApiError) event.preventDefault();
  tell(conflict ? "Someone else came first" : "That did not work", h("p", {}, event.reason?.message));
});
addEventListener("beforeunload", (event) => hasUnsavedWork() && event.preventDefault());

// The launch's secret is in a cookie by now, and need not be on the screen.
history.replaceState(null, "", `/${location.hash || place("queue")}`);
listenForKeys();
startShell().then(() => {
  addEventListener("hashchange", showScreen);
  return showScreen();
});
