import { call, saveEdit, warnBeforeLeaving } from "./api.js";
import { find, make } from "./dom.js";
import { timeline } from "./timeline.js";
/** @import { Timeline } from "./timeline.js" */
/** @typedef {{yaml: string, mistake?: string, line?: number, values: Record<string, string>, timeline?: Timeline}} Check */

const PAUSE_MS = 400;
/** Offered even when the text leaves them out, with what then holds. */
const USUAL = { "gate.stager": "live", "gate.stages": "[N2, N3]", "gate.stable_for": "0s", "gate.resume_after": "0s", "slow_waves.detector": "forecast", "schedule.spacing": "2.5s", "stop.after": "never", "stop.stimuli": "no limit", "stop.arousals": "no limit" };

const editor = find("#editor", HTMLFormElement);
const text = find("#yaml", HTMLTextAreaElement);
const settings = find("#settings", HTMLFieldSetElement);
const route = `/protocols/${editor.dataset.protocol}`;
const edit = { version: Number(editor.dataset.version) };
let saved = text.value;
let timer = 0;
let pending = Promise.resolve();

/** @param {string[]} changes */
async function check(changes) {
  const yaml = text.value;
  /** @type {Check | null} */
  const answer = await call("POST", `${route}/check`, { yaml, settings: changes }, find("#check-mistake", HTMLElement));
  return text.value === yaml ? answer : null;
}

/** @param {Check | null} answer */
function drawLines(answer) {
  find("#predicted", HTMLElement).hidden = !answer?.values["gate.predictor.path"];
  const lines = text.value.split("\n");
  find("#lines", HTMLElement).replaceChildren(...lines.map((line, i) => {
    const wrong = answer?.line === i + 1;
    return Object.assign(make("li", line || " ", ...(wrong ? [make("mark", answer.mistake ?? "")] : [])), { className: wrong ? "wrong" : "" });
  }));
  const verdict = find("#verdict", HTMLElement);
  verdict.textContent = !answer ? "Checking" : answer.line ? `Mistake in line ${answer.line}` : (answer.mistake ?? "Valid");
  verdict.className = `state ${!answer ? "" : answer.mistake ? "bad" : "good"}`;
}

/** @param {Check} answer */
function drawResult(answer) {
  drawLines(answer);
  settings.inert = !answer.timeline;
  if (answer.timeline) {
    find("#timeline", HTMLElement).replaceChildren(...timeline(answer.timeline));
  }
}

/** @type {(key: string, value: string, usual: string) => HTMLElement} */
function field(key, value, usual) {
  const control = Object.assign(make("input"), { value, placeholder: usual });
  const mistake = Object.assign(make("small"), { role: "alert" });
  // In turn, since each change rewrites the text that the next one starts from.
  control.onchange = () => (pending = pending.then(async () => {
    const free = ["name", "description"].includes(key) && control.value;
    const answer = await check([`${key}=${free ? JSON.stringify(control.value) : control.value}`]);
    mistake.textContent = answer?.mistake ?? "";
    control.setCustomValidity(answer?.mistake ?? "");
    if (answer && !answer.mistake) {
      text.value = answer.yaml;
      drawResult(answer);
    }
  }));
  const label = key.slice(key.indexOf(".") + 1).replaceAll(".", " · ").replaceAll("_", " ");
  return make("label", make("span", label), control, mistake);
}

async function fromText() {
  const answer = await check([]);
  if (answer) {
    drawResult(answer);
  }
  if (answer?.timeline) {
    /** @type {Record<string, string>} */
    const usual = USUAL;
    const keys = Object.keys({ ...answer.values, ...usual }).filter((key) => key !== "format");
    const part = (/** @type {string} */ key) => (key.includes(".") ? key.split(".")[0] : "protocol");
    settings.replaceChildren(...[...new Set(keys.map(part))].flatMap((name) => [
      make("h3", String(name).replace("_", " ")),
      ...keys.filter((key) => part(key) === name).map((key) => field(key, answer.values[key] ?? "", usual[key] ?? "")),
    ]));
  }
}

text.addEventListener("input", () => {
  drawLines(null);
  clearTimeout(timer);
  timer = window.setTimeout(fromText, PAUSE_MS);
});
editor.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target instanceof HTMLInputElement) {
    event.preventDefault();
    // Leaving the field commits its change.
    event.target.blur();
    event.target.focus();
  }
});
editor.addEventListener("submit", async (event) => {
  event.preventDefault();
  const publish = event.submitter?.id === "publish";
  await pending;
  const yaml = text.value;
  if (editor.reportValidity() && (await saveEdit(publish ? "POST" : "PUT", publish ? `${route}/versions` : route, route, edit, { yaml }))) {
    saved = yaml;
    location.assign(route);
  }
});
warnBeforeLeaving(() => text.value !== saved);
drawLines(null);
await fromText();
