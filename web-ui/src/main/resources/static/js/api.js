import { find } from "./dom.js";
import { request } from "./server.js";

/**
 * Calls a REST route. A refusal is shown in the notice, and gives null.
 * @template T
 * @param {"GET" | "POST" | "PUT" | "DELETE"} method
 * @param {string} path under /api/v1
 * @param {unknown} body
 * @param {HTMLElement} notice
 * @returns {Promise<T | null>}
 */
export async function call(method, path, body, notice) {
  const json = body ? new Blob([JSON.stringify(body)], { type: "application/json" }) : undefined;
  const response = await request(`/api/v1${path}`, method, json);
  const answer = await response?.json().catch(() => ({}));
  notice.hidden = Boolean(response?.ok);
  notice.dataset.status = String(response?.status);
  notice.textContent = response?.ok ? "" : (answer?.detail ?? "The server did not answer. Try again.");
  return response?.ok ? answer : null;
}

/**
 * Saves an edit. After a stale one it offers the other person's version to look at, and to be replaced.
 * @template {{version: number}} T
 * @param {"POST" | "PUT"} method
 * @param {string} path
 * @param {string} current the route that gives the stored record
 * @param {{version: number}} edit its version is moved on when the user chooses to replace
 * @param {object} content
 * @returns {Promise<T | null>}
 */
export async function saveEdit(method, path, current, edit, content) {
  const notice = find("#save-mistake", HTMLElement);
  const stale = find("#stale", HTMLElement);
  const reason = document.querySelector("#reason");
  /** @type {T | null} */
  const saved = await call(method, path, { ...content, version: edit.version, reason: reason instanceof HTMLInputElement ? reason.value : null }, notice);
  /** @type {T | null} */
  const stored = notice.dataset.status === "409" ? await call("GET", current, null, document.createElement("p")) : null;
  stale.hidden = !stored || stored.version === edit.version;
  find("button", HTMLButtonElement, stale).onclick = () => {
    edit.version = stored?.version ?? edit.version;
    stale.hidden = notice.hidden = true;
  };
  edit.version = saved?.version ?? edit.version;
  return saved;
}

/** @param {() => boolean} unsaved */
export function warnBeforeLeaving(unsaved) {
  addEventListener("beforeunload", (event) => unsaved() && event.preventDefault());
}
