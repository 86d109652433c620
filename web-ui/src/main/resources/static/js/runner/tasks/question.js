// One question of a questionnaire. Any may be passed over, and then counts as missing.
import { make } from "../../dom.js";
import { say } from "../panel.js";
/** @import { Screen } from "../types.js" */

/** Long enough that a double click does not answer the next question too. */
const PAUSE_MS = 300;

/** @type {import("../types.js").Play} */
export async function play(stage, screen, keep) {
  const skip = Object.assign(make("button", "I would rather not answer"), { className: "quiet", value: "", formNoValidate: true });
  const form = make("form", make("h1", screen.text ?? ""), ...controls(screen), skip);
  const field = form.querySelector("input");
  /** @type {Promise<SubmitEvent>} */
  const sent = new Promise((resolve) => (form.onsubmit = (event) => {
    event.preventDefault();
    resolve(event);
  }));
  const onsetMs = await stage.present(() => {
    if (!form.isConnected) {
      say(form);
      field?.focus();
    }
  }, undefined, PAUSE_MS);
  const { submitter, timeStamp } = await sent;
  const response = field?.value ?? (submitter instanceof HTMLButtonElement ? submitter.value : "");
  stage.draw(() => {});
  say();
  keep({ response: submitter === skip ? undefined : response, rtMs: Math.max(0, timeStamp - onsetMs) });
}

/** @param {Screen} screen */
function controls({ reply, text, choices = [], least, most }) {
  const buttons = (/** @type {string[]} */ values, /** @type {string} */ className) =>
    Object.assign(make("div", ...values.map((value) => Object.assign(make("button", value), { value }))), { className });
  if (reply === "CHOICE") {
    return [buttons(choices, "choices")];
  }
  if (reply === "SCALE") {
    const points = Array.from({ length: (most ?? 0) - (least ?? 0) + 1 }, (_, i) => String((least ?? 0) + i));
    return [make("div", buttons(points, "scale"), Object.assign(make("div", ...choices.map((end) => make("small", end))), { className: "ends" }))];
  }
  const field = Object.assign(make("input"), { type: String(reply).toLowerCase(), ariaLabel: text, required: true, autocomplete: "off", maxLength: 1000 });
  if (reply === "NUMBER") {
    Object.assign(field, { step: "any", min: least ?? "", max: most ?? "" });
  }
  const unit = reply === "NUMBER" && choices.length > 0 && choices[0] !== "count" ? [make("small", `in ${choices[0]}`)] : [];
  return [field, ...unit, Object.assign(make("button", "Next"), { className: "primary" })];
}
