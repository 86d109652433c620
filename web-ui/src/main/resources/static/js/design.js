/** @import { Entry, Field } from "./fields.js" */
import "./api-forms.js";
import { call, saveEdit, warnBeforeLeaving } from "./api.js";
import { find, make } from "./dom.js";
import { choice, entries, flag, input, list, row, several } from "./fields.js";
import { KINDS, PHASES } from "./task-words.js";

const form = find("#design", HTMLFormElement);
const notice = find("#save-mistake", HTMLElement);
const route = `/studies/${form.dataset.study}`;
/** @type {{version: number, design: Entry, frozenAt?: string} | null} */
const study = await call("GET", `${route}/design`, null, notice);
/** @type {{name: string, published: number}[] | null} */
const protocols = study && (await call("GET", `${route}/protocols`, null, notice));
/** @type {Record<string, string[]> | null} */
const kinds = study && (await call("GET", "/task-kinds", null, notice));
const design = study?.design ?? {};
// The editor knows a task's visits only through its sittings, which an older design lacks.
for (const task of /** @type {{visits: string[], sittings: Entry[]}[]} */ (design.tasks ?? [])) {
  task.sittings = task.sittings.length > 0 ? task.sittings : task.visits.map((visit) => ({ visit, phase: "ONCE" }));
  task.visits = [];
}
let saved = JSON.stringify(design);

const ORDERS = { ONE: "One each", ALL_ORDERS: "All, in every order", WILLIAMS: "All, in a Williams square" };
const named = (/** @type {unknown[]} */ names) => Object.fromEntries(names.map((name) => [name, name]));
const REPLIES = { CHOICE: "A choice", TEXT: "A short answer", SCALE: "A rating scale", NUMBER: "A number", TIME: "A time of day" };
const published = named((protocols ?? []).filter((each) => each.published).map((each) => each.name));
const visitNames = () => entries(design.visits).map((visit) => String(visit.name));

/** @type {Field} */
const visitName = (visit) => {
  const field = input("name", "Visit")(visit);
  let before = visit.name;
  field.onchange = () => {
    const renamed = (/** @type {unknown} */ name) => (name === before ? visit.name : name);
    entries(design.visits).forEach((other) => (other.after = renamed(other.after)));
    entries(design.tasks).flatMap((task) => entries(task.sittings)).forEach((sitting) => (sitting.visit = renamed(sitting.visit)));
    before = visit.name;
    document.dispatchEvent(new Event("renamed"));
  };
  return field;
};

/** @type {Field} */
const taskDetails = (task) => {
  const defaults = make("code");
  const hint = Object.assign(make("p", "Defaults: ", defaults), { className: "all muted small" });
  const settings = several("settings", "Settings, one a line", "\n")(task);
  const questions = list("questions", "question", { name: "", text: "", reply: "CHOICE", choices: [], answers: [] }, [
    input("name", "Score"), input("text", "Wording", "text", "long"), choice("reply", "Reply", () => REPLIES), input("least", "Least", "number"), input("most", "Most", "number"),
    several("choices", "Choices, the two ends of a scale, or the unit: one a line", "\n"), several("answers", "Right answers, if any", "\n")])(task);
  const kind = choice("kind", "Kind", () => KINDS)(task);
  const fit = () => {
    defaults.textContent = (kinds?.[String(task.kind)] ?? []).join(" · ");
    hint.hidden = !defaults.textContent;
    settings.hidden = hint.hidden && entries(task.settings).length === 0;
    questions.hidden = task.kind !== "QUESTIONNAIRE";
  };
  fit();
  kind.addEventListener("change", fit);
  const sittings = list("sittings", "sitting", { phase: "ONCE" }, [choice("visit", "At", () => named(visitNames())), choice("phase", "Phase", () => PHASES)])(task);
  sittings.classList.add("sittings");
  return Object.assign(make("div", kind, settings, hint, sittings, questions), { className: "entry all" });
};

/** @type {Record<string, Field[]>} */
const PARTS = {
  arms: [
    row([choice("armOrder", "Each participant gets", () => ORDERS), flag("blinded", "Hide the arms until the study is locked")]),
    list("arms", "arm", { name: "", protocol: Object.keys(published)[0], sham: false }, [input("name", "Arm"), choice("protocol", "Protocol", () => published), flag("sham", "Sham")]),
  ],
  factors: [list("factors", "factor", { name: "", order: "ONE", levels: [] }, [input("name", "Factor"), choice("order", "Each participant gets", () => ORDERS),
    list("levels", "level", { name: "", settings: [] }, [input("name", "Level"), several("settings", "Protocol settings, one a line", "\n")])])],
  scheme: [(entry) => row([
    choice("method", "Method", () => ({ BLOCKS: "Permuted blocks", MINIMISATION: "Minimisation", LIST: "An uploaded list" })),
    several("strata", "Strata", ","), several("blockMultiples", "Block sizes, in multiples of the cells", ",", Number),
    input("preferredChance", "Minimisation's chance of the best cell", "number", ""), flag("replacesDropOuts", "Replace drop-outs"),
  ])(/** @type {Entry} */ (entry.scheme))],
  visits: [list("visits", "visit", { name: "", bed: true, period: 1, earliestDays: 0, latestDays: 0, washoutDays: 0, start: "21:00", minutes: 660 }, [
    visitName, input("start", "Starts", "time", "clock"), input("minutes", "Minutes", "number"), input("period", "Period", "number"),
    choice("protocol", "Own protocol", () => ({ "": "None", ...published })),
    choice("after", "Counts from", (visit) => ({ "": "No window", ...named(visitNames().slice(0, entries(design.visits).indexOf(visit))) })),
    input("earliestDays", "From day", "number"), input("latestDays", "To day", "number"), input("washoutDays", "Wash-out, d", "number"), flag("bed", "Bed")])],
  tasks: [list("tasks", "task", { name: "", description: "", visits: [], settings: [], sittings: [], questions: [] }, [input("name", "Task"), input("description", "Description", "text", "long"), taskDetails])],
  eligibility: [list("eligibility", "question", { question: "", eligible: "YES" }, [input("question", "Question", "text", "long"),
    choice("eligible", "Eligible answer", () => ({ YES: "Yes", NO: "No", NUMBER: "A number" })), input("least", "Least", "number"), input("most", "Most", "number")])],
  inclusion: [list("inclusion", "rule", { measure: "STIMULI", least: 1 }, [
    choice("measure", "Measure", () => ({ SLEEP_MINUTES: "Minutes of sleep", N2_N3_MINUTES: "Minutes of N2 and N3", STIMULI: "Stimuli", CUE_ROUNDS: "Rounds of the cue list" })), input("least", "At least", "number")])],
};

if (study) {
  Object.entries(PARTS).forEach(([id, fields]) => find(`#${id}`, HTMLElement).append(...fields.map((field) => field(design))));
  warnBeforeLeaving(() => JSON.stringify(design) !== saved);
  const done = find("#saved", HTMLElement);
  form.addEventListener("input", () => (done.textContent = ""));
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const sent = JSON.stringify(design);
    if (await saveEdit("PUT", `${route}/design`, `${route}/design`, study, { design })) {
      saved = sent;
      done.textContent = "The design is saved.";
    }
  });
}
