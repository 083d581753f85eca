import { post } from "../lib/api.js";
import { badge, button, linkButton } from "../lib/controls.js";
import { tell } from "../lib/dialog.js";
import { fill, h } from "../lib/dom.js";
import { place } from "../lib/places.js";
import { toast } from "../lib/toast.js";
import { formName, inWords, pageName } from "../lib/words.js";
import { pageStrip } from "../parts/figure.js";
import { totalText } from "../parts/status.js";
import { fieldQuestion } from "./field.js";
import { flagQuestion } from "./flag.js";
import { confirmSubject } from "./identity.js";
import { itemQuestion } from "./item.js";
/** @import { Child } from "../lib/dom.js" */
/** @import { Brief, Card, Decision, Entry } from "../lib/types.js" */

/**
 * @typedef {(said: string, ...decisions: Decision[]) => Promise<unknown>} Decide `said` is in words.
 * @typedef {{stage: HTMLElement[], controls: Child[]}} Question With no stage, the whole pages are shown.
 */

/** While a form is keyed item by item, its pages keep their place. */
let lastStrip = { pages: "", element: h("div"), top: 0 };

/** @param {Card} card */
function stripOf(card) {
  const pages = card.pages.map(({ url }) => url).join();
  if (lastStrip.pages !== pages) {
    const kept = { pages, element: pageStrip(card.pages), top: 0 };
    kept.element.addEventListener("scroll", () => (kept.top = kept.element.scrollTop));
    lastStrip = kept;
  }
  const { element, top } = lastStrip;
  requestAnimationFrame(() => element.scrollTo(0, top));
  return element;
}

/** @param {Card} card @param {HTMLElement[]} closeUp @param {boolean} blind */
function stageOf(card, closeUp, blind) {
  const view = h("div", "view", closeUp.length ? closeUp : stripOf(card));
  const pagesButton = button(
    "Whole pages",
    () => {
      const whole = pagesButton.ariaPressed !== "true";
      pagesButton.ariaPressed = String(whole);
      fill(view, whole ? stripOf(card) : closeUp);
    },
    { key: "P", class: "quiet", "aria-pressed": "false" },
  );
  const outlinesButton = button(
    "Hide outlines",
    () => {
      outlinesButton.ariaPressed = String(view.classList.toggle("bare"));
    },
    { key: "H", class: "quiet", "aria-pressed": "false" },
  );
  const source = card.pictures[0]?.page;
  return h(
    "section",
    { class: "stage", "aria-label": "The scan" },
    view,
    h(
      "div",
      "stage-foot",
      h("span", "muted clip", source && pageName(source)),
      card.pictures.length > 0 && outlinesButton,
      closeUp.length > 0 && pagesButton,
      !blind &&
        linkButton("Open the form", place("form", { id: card.form.id }), { key: "O", class: "button quiet" }),
    ),
  );
}

/**
 * Someone keying from whole pages watches the paper, and one lost key would put all later answers on the
 * wrong items. So they are stopped.
 * @param {Card} card
 */
function tooEarly(card) {
  const text = "A key came before the next question was shown, and was not used.";
  if (card.pictures.length) return toast(text);
  return tell("Check where you are", h("p", {}, text));
}

/** @param {Card} card */
export function cardTitle(card) {
  return card.title || inWords(card.key);
}

/**
 * One question beside its picture.
 * @param {Card} card @param {Decide} decide @param {{blind?: boolean, foot?: Child}} options
 */
export function cardView(card, decide, { blind = false, foot } = {}) {
  let saving = false;
  /** A key typed ahead of the picture answers nothing. @type {Decide} */
  const onceSeen = async (...answer) => {
    if (saving || element.querySelector("img")?.complete === false) return tooEarly(card);
    saving = true;
    try {
      return await decide(...answer);
    } finally {
      saving = false;
    }
  };
  const question =
    card.target === "item"
      ? itemQuestion(card, onceSeen, blind)
      : card.target === "field"
        ? fieldQuestion(card, onceSeen)
        : flagQuestion(card, onceSeen);
  const about = !blind && [formName(card.form), card.form.instrument, totalText(card.form)];
  const reasons = card.flags.map(({ kind, reason }) =>
    h("p", "reason", card.target !== "flag" && h("b", {}, inWords(kind)), reason),
  );
  /** @type {HTMLElement} */
  const element = h(
    "div",
    { class: "card", "data-form": card.form.id, "data-about": card.key },
    stageOf(card, question.stage, blind),
    h(
      "section",
      "panel",
      h(
        "div",
        "stack scroll",
        h(
          "div",
          {},
          about &&
            h(
              "p",
              "about",
              about.filter(Boolean).map((part) => h("span", {}, part)),
            ),
          h("h1", {}, cardTitle(card)),
          card.safety && badge("alarm", "Safety item"),
        ),
        reasons,
        ...question.controls,
      ),
      foot && h("div", "panel-foot", foot),
    ),
  );
  return element;
}

/**
 * Records decisions on a form in turn, and gives it as it then stands, unless the person backs out.
 * @param {Brief} form @param {Decision[]} decisions @param {string} reason
 * @param {Entry[]} entries Gets each entry as it is made, since a later decision may fail.
 */
export async function record(form, decisions, reason, entries = []) {
  if (!(await confirmSubject(decisions))) return undefined;
  let latest = form;
  for (const decision of decisions) {
    const answer = await post("decide", { form: form.id, seen: form.revision, reason, ...decision });
    entries.push(answer.entry);
    if (answer.form.id === form.id) latest = answer.form;
  }
  return latest;
}
