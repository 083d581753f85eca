import { kbd } from "../lib/controls.js";
import { tell } from "../lib/dialog.js";
import { h } from "../lib/dom.js";

/** @type {[string[], string][]} */
const KEYS = [
  [["Shift+Q", "F", "P", "L", "O"], "Queue, Forms, Pages, Layouts, Overview"],
  [["Shift+A"], "Safety alerts"],
  [["0", "9"], "A digit chooses that option"],
  [["Enter"], "Take the suggestion"],
  [["U", "C"], "Unanswered; cannot tell"],
  [["S", "Z"], "Skip; undo"],
  [["↑", "↓"], "Move through a list"],
  [["PgUp", "PgDn"], "Scroll whole pages"],
  [["Escape"], "Leave a text box, or go back"],
];

export function showKeys() {
  return tell(
    "Keys",
    h(
      "dl",
      "keys",
      KEYS.flatMap(([keys, meaning]) => [h("dt", {}, keys.map(kbd)), h("dd", {}, meaning)]),
    ),
    h("p", "muted", "Every other key is shown on its button. Tab reaches everything."),
  );
}
