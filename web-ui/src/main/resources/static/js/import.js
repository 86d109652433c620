import { find, make } from "./dom.js";
import { upload } from "./upload.js";

/**
 * @typedef {{line: number, code: string, known: boolean, site?: {name: string}, attributes: Record<string, string>,
 *   identity: {name?: string, email?: string, phone?: string, bornOn?: string}, mistake?: string}} Row
 * @typedef {{imported: boolean, ambiguousDate?: string, ignoredColumns: string[], rows: Row[]}} Preview
 */

const MOST_SHOWN = 200;
const form = find("form[data-route]", HTMLFormElement);
const preview = find("#preview", HTMLElement);
const confirmation = find("#confirm", HTMLButtonElement);
const question = find("#dates", HTMLElement);
let latest = 0;

/** @param {Row} row */
function tableRow(row) {
  const state = make("span", row.mistake ?? (row.known ? "Already there; left as it is" : "New"));
  state.className = `state ${row.mistake ? "bad" : ""} ${row.mistake || row.known ? "" : "good"}`;
  const { name, email, phone, bornOn } = row.identity;
  const contact = [email, phone].filter(Boolean).join(", ");
  const texts = [row.site?.name, Object.values(row.attributes).join(", "), name, contact, bornOn];
  const details = row.mistake ? [] : texts.map((text) => make("td", text ?? ""));
  const last = make("td", state);
  last.colSpan = 1 + texts.length - details.length;
  return make("tr", make("td", String(row.line)), make("td", row.code), ...details, last);
}

/** @param {Preview} answer */
function showPreview({ ambiguousDate, ignoredColumns, rows }) {
  const wrong = rows.filter((row) => row.mistake);
  const right = rows.filter((row) => !row.mistake);
  const fresh = right.filter((row) => !row.known).length;
  if (ambiguousDate) {
    question.hidden = false;
    find("legend", HTMLElement, question).textContent = `Which comes first in ${ambiguousDate}?`;
  }
  find("#summary", HTMLElement).textContent = [
    `${fresh} new, ${right.length - fresh} already there, ${wrong.length} with mistakes.`,
    wrong.length > 0 ? "Nothing is imported until every row is right." : "",
    ignoredColumns.length > 0 ? `Not imported: ${ignoredColumns.join(", ")}.` : "",
    rows.length > MOST_SHOWN ? `The first ${MOST_SHOWN} rows are shown, mistakes first.` : "",
  ].join(" ");
  find("tbody", HTMLElement, preview).replaceChildren(...[...wrong, ...right].slice(0, MOST_SHOWN).map(tableRow));
  confirmation.textContent = `Import ${fresh} participant${fresh === 1 ? "" : "s"}`;
  confirmation.disabled = wrong.length > 0 || fresh === 0;
  preview.hidden = false;
}

/** @param {boolean} confirmed */
async function send(confirmed) {
  const mine = ++latest;
  confirmation.disabled = true;
  const answer = /** @type {Preview | null} */ (await upload(form, { confirmed: String(confirmed) }));
  if (answer?.imported) {
    location.assign(form.dataset.done ?? "/");
  } else if (mine === latest) {
    preview.hidden = true;
    if (answer) {
      showPreview(answer);
    }
  }
}

form.addEventListener("change", (event) => {
  // An answer about one file's dates says nothing of the next file's.
  if (event.target instanceof HTMLInputElement && event.target.type === "file") {
    question.hidden = true;
    question.querySelectorAll("input").forEach((choice) => (choice.checked = false));
  }
  send(false);
});
confirmation.addEventListener("click", () => send(true));
