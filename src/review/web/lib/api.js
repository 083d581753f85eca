import { labelled, textInput } from "./controls.js";
import { ask } from "./dialog.js";
import { byId, h } from "./dom.js";

export class ApiError extends Error {
  /** @param {number} status 0 when the server was not reached. @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** `typed` is the name that a person gave in a study with no accounts. */
export const session = { who: "", accounts: false, study: "", typed: localStorage.getItem("name") ?? "" };

/**
 * Gets "change" after each request that may have changed the study, "session" after a sign-in, and "flags"
 * whenever some are found to be open.
 */
export const events = new EventTarget();

/** @type {Promise<void> | null} */
let signingIn = null;

async function signIn() {
  byId("app").hidden = true;
  const name = textInput({ name: "name", required: true, autocomplete: "username", "data-focus": true });
  const password = h("input", {
    type: "password",
    name: "password",
    required: true,
    autocomplete: "current-password",
  });
  const content = [labelled("Name", name), labelled("Password", password)];
  const attempt = async () => {
    const body = JSON.stringify({ name: name.value, password: password.value });
    password.value = "";
    return send("/api/sign-in", { method: "POST", headers: { "Content-Type": "application/json" }, body });
  };
  while (!(await ask({ title: "Sign in to formtally", verb: "Sign in", content, insist: true }, attempt)));
  signingIn = null;
  Object.assign(session, await get("session"));
  byId("app").hidden = false;
  events.dispatchEvent(new Event("session"));
}

/** @param {string} url @param {RequestInit} [request] @returns {Promise<Response>} */
export async function send(url, request) {
  const response = await fetch(url, request).catch(() => {
    throw new ApiError(0, "The server does not answer. Is “formtally review” still running?");
  });
  if (response.ok) return response;
  const failure = await response.json().catch(() => ({ error: `The server answered ${response.status}.` }));
  if (!failure.sign_in) throw new ApiError(response.status, failure.error);
  await (signingIn ??= signIn());
  // Someone else may have signed in, and the change is not theirs.
  if (request) throw new ApiError(401, "Your sign-in had run out, so that was not saved. Do it again.");
  return send(url);
}

/** The query string of those parameters that are set. @param {Record<string, string | number>} parameters */
export function query(parameters) {
  const pairs = Object.entries(parameters).filter(([, value]) => value);
  return pairs.length ? `?${new URLSearchParams(pairs.map(([name, value]) => [name, String(value)]))}` : "";
}

/** @param {string} route @param {Record<string, string | number>} parameters */
export async function get(route, parameters = {}) {
  return (await send(`/api/${route}${query(parameters)}`)).json();
}

/** @param {string} url @param {string} type @param {BodyInit} body */
async function change(url, type, body) {
  try {
    return await (await send(url, { method: "POST", headers: { "Content-Type": type }, body })).json();
  } finally {
    events.dispatchEvent(new Event("change"));
  }
}

/** @param {string} route @param {object} body */
export function post(route, body = {}) {
  return change(`/api/${route}`, "application/json", JSON.stringify({ who: session.typed, ...body }));
}

/** @param {string} route @param {File} file */
export function upload(route, file) {
  return change(`/api/${route}${query({ name: file.name })}`, "application/octet-stream", file);
}
