import { button, form, labelled, submitButton, textInput } from "./controls.js";
import { focusWithin, h } from "./dom.js";
/** @import { Child } from "./dom.js" */

/** @param {string} title @param {Child[]} content */
export function openDialog(title, ...content) {
  const dialog = h("dialog", { "aria-label": title }, h("h2", {}, title), ...content);
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
  if (dialog.querySelector("[data-focus]")) focusWithin(dialog);
  return dialog;
}

/** @param {HTMLDialogElement} dialog @returns {Promise<void>} */
export function closed(dialog) {
  return new Promise((resolve) => dialog.addEventListener("close", () => resolve()));
}

/** Says something that must not be missed. @param {string} title @param {Child[]} content */
export function tell(title, ...content) {
  const close = button("Close", () => dialog.close(), { key: "Enter", class: "primary", "data-focus": true });
  const dialog = openDialog(title, h("div", "stack", ...content), h("div", "actions end", close));
  return closed(dialog);
}

/**
 * Asks until `submit` succeeds or the person gives up. A failure is shown beside what they typed.
 * @template T
 * @param {{title: string, verb: string, content: Child[], insist?: boolean}} question
 * @param {() => Promise<T>} submit
 * @returns {Promise<T | undefined>}
 */
export async function ask({ title, verb, content, insist }, submit) {
  const problem = h("p", { class: "problem", role: "alert" });
  const send = submitButton(verb);
  send.dataset.focus = "";
  const cancel = button("Cancel", () => dialog.close(), { key: "Escape" });
  /** @type {T | undefined} */
  let result;
  const attempt = async () => {
    send.disabled = cancel.disabled = true;
    try {
      result = await submit();
      dialog.close();
    } catch (error) {
      problem.textContent = error instanceof Error ? error.message : String(error);
      send.disabled = cancel.disabled = false;
      focusWithin(dialog);
    }
  };
  const dialog = openDialog(
    title,
    form(attempt, ...content, problem, h("div", "actions end", !insist && cancel, send)),
  );
  dialog.addEventListener("cancel", (event) => {
    if (insist || send.disabled) event.preventDefault();
  });
  await closed(dialog);
  return result;
}

/**
 * Asks why, for the audit trail.
 * @template T
 * @param {{title: string, verb: string, text?: string, content?: Child[]}} question
 * @param {(reason: string) => Promise<T>} submit
 */
export function askReason({ title, verb, text, content = [] }, submit) {
  const reason = textInput({ name: "reason", required: true, maxlength: 500, "data-focus": true });
  const why = labelled("Reason", reason, "It goes into the audit trail with your name.");
  return ask({ title, verb, content: [text && h("p", {}, text), ...content, why] }, () =>
    submit(reason.value),
  );
}
