import { find } from "./dom.js";
import { request } from "./server.js";

/**
 * Sends a form's file to the route in its data-route, with its other fields as the query, and shows a refusal.
 * @param {HTMLFormElement} form
 * @param {Record<string, string>} more further parameters
 * @returns {Promise<unknown>} the answer, or null
 */
export async function upload(form, more = {}) {
  const file = find("[type=file]", HTMLInputElement, form).files?.[0];
  const mistake = find("#upload-mistake", HTMLElement);
  mistake.hidden = true;
  if (!file) {
    return null;
  }
  const query = new URLSearchParams({ name: file.name, ...more });
  for (const [name, value] of new FormData(form)) {
    if (typeof value === "string" && value) {
      query.set(name, value);
    }
  }
  const response = await request(`${form.dataset.route}?${query}`, "POST", file);
  const answer = await response?.json().catch(() => null);
  if (response?.ok) {
    return answer;
  }
  mistake.textContent = answer?.detail ?? "The file was not sent. If it has changed since you chose it, choose it again.";
  mistake.dataset.status = String(response?.status);
  mistake.hidden = false;
  return null;
}
