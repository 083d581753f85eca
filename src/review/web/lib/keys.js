// A key presses the control that shows it, so nothing can be done by mouse that cannot by keyboard.

/** @param {KeyboardEvent} event */
function keyName(event) {
  // By place, since some keyboards need Shift for digits.
  const digit = /^Digit(\d)$/.exec(event.code);
  if (digit && !/^[\d?/.,]$/.test(event.key)) return digit[1];
  if (!/^[a-z]$/i.test(event.key)) return event.key;
  return (event.shiftKey ? "Shift+" : "") + event.key.toUpperCase();
}

/** @param {Element} element */
function takesTyping(element) {
  return element.matches("textarea, select, input:not([type=checkbox], [type=radio])");
}

/** Moves the focus among a list's rows. @param {ParentNode} scope @param {number} step */
function moveAmongRows(scope, step) {
  const rows = /** @type {HTMLElement[]} */ ([...scope.querySelectorAll("[data-row]")]);
  const at = rows.findIndex((row) => row === document.activeElement);
  rows[Math.max(0, Math.min(at + step, rows.length - 1))]?.focus();
  return rows.length > 0;
}

/** Scrolls whole pages without the focus leaving the question or the list. @param {number} step */
function scrollScans(step) {
  const strips = document.querySelectorAll(".strip");
  for (const strip of strips) strip.scrollBy(0, step * 0.8 * strip.clientHeight);
  return strips.length > 0;
}

/** Whether the key was used. @param {KeyboardEvent} event @param {Element} focused */
function press(event, focused) {
  const dialog = [...document.querySelectorAll("dialog[open]")].at(-1);
  const scope = dialog ?? document;
  const key = keyName(event);
  if ((key === "PageDown" || key === "PageUp") && !dialog) return scrollScans(key === "PageDown" ? 1 : -1);
  if (takesTyping(focused)) {
    if (key === "ArrowDown" && focused.matches("[type=search]")) return moveAmongRows(scope, 1);
    if (key !== "Escape" || dialog) return false;
    document.querySelector("main")?.focus();
    return true;
  }
  if (key === "ArrowDown" || key === "ArrowUp") return moveAmongRows(scope, key === "ArrowDown" ? 1 : -1);

  // A key that is held down must not answer a flag that nobody has seen.
  if (event.repeat) return key === "Enter";
  if (key === "Enter" && focused.matches("a, button, summary, input")) return false;
  const control = scope.querySelector(`[data-key="${CSS.escape(key)}"]:not(:disabled, [hidden] *)`);
  if (!(control instanceof HTMLElement)) return false;
  if (takesTyping(control)) control.focus();
  else control.click();
  return true;
}

export function listenForKeys() {
  document.addEventListener("keydown", (event) => {
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.target instanceof Element && press(event, event.target)) event.preventDefault();
  });
}
