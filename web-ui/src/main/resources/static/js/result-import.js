// Imports a file of results: its columns are mapped, previewed on every change, and then imported.
import { call } from "./api.js";
import { find, keepingFocus, make } from "./dom.js";
import { labelled } from "./fields.js";
import { table } from "./score-tables.js";
import { request } from "./server.js";
import { PHASES, capital } from "./task-words.js";

/** @typedef {{column: string, values: Record<string, string>}} Column */
/**
 * @typedef {object} Mapping
 * @property {Column} [participant]
 * @property {string} [codePattern]
 * @property {Column} [visit]
 * @property {Column} [phase]
 * @property {string} [item]
 * @property {string} [block]
 * @property {{name: string, from: Column}[]} factors
 * @property {{name: string, column: string, unit: string}[]} measures
 * @property {{column: string, values: string[]}[]} only
 */
/** @typedef {{id: string, format: string, rows: number, columns: {name: string, values: string[], moreValues: boolean, unit?: string}[], saved?: Mapping}} Upload */
/**
 * @typedef {object} Report
 * @property {{participant: string, visit: string, phase: string, trials: number, effect: string}[]} sittings
 * @property {Record<string, string>} units
 * @property {{block: number, item: string, levels: Record<string, string>, values: Record<string, number>}[]} firstTrials
 * @property {string[]} notes
 * @property {string[]} mistakes
 */

/** @type {Record<string, string>} */
const FORMATS = { TABLE: "A table", JSON: "JSON", PSYCHOPY: "PsychoPy", JSPSYCH: "jsPsych", JSPSYCH_JSON: "jsPsych", EPRIME_LOG: "An E-Prime log", EPRIME_EXPORT: "An E-Prime export" };
/** @type {Record<string, string>} */
const EFFECTS = { NEW: "New", UNCHANGED: "Already there", REPLACES: "Replaces other results" };
const MEASURES = ["rt", "correct", "time"];
const MOST_TRANSLATED = 12;

/** @type {(className: string, ...children: (Node | string)[]) => HTMLElement} */
const box = (className, ...children) => Object.assign(make("div", ...children), { className });

/** @type {(label: string, value: string | undefined, set: (text: string) => unknown, more?: object) => HTMLElement} */
function text(label, value, set, more = {}) {
  const input = Object.assign(make("input"), { value: value ?? "", oninput: () => set(input.value.trim()), ...more });
  return labelled(label, input);
}

/** @type {(label: string, options: Record<string, string>, value: string | undefined, set: (value: string) => unknown) => HTMLElement} */
function select(label, options, value, set) {
  const entries = Object.entries(options).sort(([a], [b]) => Number(a !== "") - Number(b !== ""));
  const control = make("select", ...entries.map(([each, words]) => new Option(words, each, false, each === (value ?? ""))));
  control.onchange = () => set(control.value);
  return labelled(label, control);
}

class Editor {
  /** @type {Record<string, string | undefined>} */
  whose = {};
  #asked = 0;
  notice = find("#mapping-mistake", HTMLElement);

  /**
   * @param {string} study
   * @param {{name: string, visits: string[], sittings: {phase: string}[]}} task
   * @param {Upload} upload
   * @param {string[]} needs
   */
  constructor(study, task, upload, needs) {
    this.route = `/studies/${study}/result-imports?file=${upload.id}`;
    this.task = task;
    this.upload = upload;
    const named = (/** @type {RegExp} */ pattern) => upload.columns.find((column) => pattern.test(column.name))?.name;
    const participant = named(/^(participant|subject|sub|code)[ _]?(id|num|number|code)?$/i);
    const measures = needs.filter((need) => MEASURES.includes(need));
    /** @type {Mapping} */
    this.mapping = upload.saved ?? {
      participant: participant ? { column: participant, values: {} } : undefined,
      factors: needs.filter((need) => ![...MEASURES, "item", "block"].includes(need)).map((name) => ({ name, from: { column: "", values: {} } })),
      measures: (measures.length > 0 ? measures : [""]).map((name) => ({ name, column: "", unit: name === "correct" ? "proportion" : "" })),
      only: [],
    };
  }

  /** @type {(label: string, value: string | undefined, set: (column: string) => unknown, none?: string) => HTMLElement} */
  column = (label, value, set, none = "None") => {
    const options = Object.fromEntries(this.upload.columns.map(({ name, values }) => [name, `${name} (${values.slice(0, 3).join(", ").slice(0, 30) || "empty"})`]));
    return select(label, { "": none, ...options }, value, (column) => {
      set(column);
      this.draw();
    });
  };

  /**
   * A field for each of a column's values, if they are few.
   * @param {Column} from
   * @param {Record<string, string>} [options]
   */
  translations(from, options) {
    const seen = this.upload.columns.find((column) => column.name === from.column)?.values ?? [];
    return (seen.length > MOST_TRANSLATED ? [] : seen).map((value) => {
      const set = (/** @type {string} */ meant) => (from.values[value] = meant);
      return options ? select(`${value} means`, { "": value, ...options }, from.values[value], set) : text(`${value} means`, from.values[value], set, { placeholder: value });
    });
  }

  /**
   * @param {"participant" | "visit" | "phase"} role
   * @param {Record<string, string>} [options]
   */
  role(role, options) {
    const from = this.mapping[role];
    const fix = (/** @type {string} */ value) => (this.whose[role] = value || undefined);
    const chosen = this.column(`${capital(role)}: column`, from?.column, (column) => {
      this.mapping[role] = column ? { column, values: {} } : undefined;
      fix("");
    }, "None: the same in all");
    if (!from) {
      return box("entry", chosen, options ? select(capital(role), { "": "The only one that fits", ...options }, this.whose[role], fix) : text("Participant's code", this.whose[role], fix));
    }
    const pattern = options ? [] : [text("Code from a number", this.mapping.codePattern, (typed) => (this.mapping.codePattern = typed), { placeholder: "P###" })];
    const few = options || this.upload.columns.find((column) => column.name === from.column)?.values.length === 1;
    return box("entry", chosen, ...pattern, ...(few ? this.translations(from, options) : []));
  }

  /**
   * @template T
   * @param {string} what
   * @param {T[]} items
   * @param {T} blank
   * @param {(item: T) => HTMLElement[]} fields
   */
  list(what, items, blank, fields) {
    const button = (/** @type {string} */ words, /** @type {string} */ ariaLabel, /** @type {() => unknown} */ act) =>
      Object.assign(make("button", words), { type: "button", className: "quiet", ariaLabel, onclick: () => {
        act();
        this.draw();
        void this.preview();
      } });
    return box("entries", ...items.map((item, i) => make("div", box("entry", ...fields(item)), button("✕", `Remove this ${what}`, () => items.splice(i, 1)))),
      button(`Add a ${what}`, `Add a ${what}`, () => items.push(structuredClone(blank))));
  }

  draw() {
    const { mapping, task, upload } = this;
    const phases = task.sittings.length > 0 ? task.sittings.map((sitting) => sitting.phase) : ["ONCE"];
    const root = find("#mapping", HTMLElement);
    keepingFocus(root, () => root.replaceChildren(
      this.role("participant"),
      this.role("visit", Object.fromEntries(task.visits.map((visit) => [visit, visit]))),
      this.role("phase", Object.fromEntries(phases.map((phase) => [phase, PHASES[phase]]))),
      box("entry", this.column("Item, such as a route or a sequence", mapping.item, (column) => (mapping.item = column || undefined)),
        this.column("Block", mapping.block, (column) => (mapping.block = column || undefined))),
      this.list("measure", mapping.measures, { name: "", column: "", unit: "" }, (measure) => [
        this.column("Measure: column", measure.column, (column) => Object.assign(measure, {
          column, name: measure.name || (/(^|\.)rt$/i.test(column) ? "rt" : column.toLowerCase()), unit: upload.columns.find((each) => each.name === column)?.unit ?? measure.unit,
        }), "Choose"),
        text("Measure's name", measure.name, (name) => (measure.name = name)),
        text("Unit in the file", measure.unit, (unit) => (measure.unit = unit), { placeholder: "ms, s, min, proportion, %, …" })]),
      this.list("factor", mapping.factors, { name: "", from: { column: "", values: {} } }, (factor) => [
        this.column("Factor: column", factor.from.column, (column) => Object.assign(factor, { from: { column, values: {} }, name: factor.name || column.toLowerCase() }), "Choose"),
        text("Factor's name; condition is compared", factor.name, (name) => (factor.name = name)),
        ...this.translations(factor.from)]),
      this.list("filter", mapping.only, { column: "", values: [] }, (filter) => [
        this.column("Only rows whose column", filter.column, (column) => (filter.column = column), "Choose"),
        text("Is one of", filter.values.join(", "), (typed) => (filter.values = typed.split(",").map((value) => value.trim()).filter(Boolean)), { placeholder: "anything but empty" })])));
  }

  /**
   * @param {boolean} commit
   * @returns {Promise<Report | null>}
   */
  send(commit) {
    const reason = find("#replace-reason", HTMLInputElement).value;
    return call("POST", this.route, { task: this.task.name, mapping: this.mapping, ...this.whose, reason, commit }, this.notice);
  }

  async preview() {
    const asked = ++this.#asked;
    const card = find("#preview", HTMLElement);
    const confirm = find("#confirm", HTMLButtonElement);
    confirm.disabled = true;
    const chosen = this.mapping.measures.every((measure) => measure.column && measure.unit) && this.mapping.factors.every((factor) => factor.from.column) && this.mapping.only.every((filter) => filter.column);
    const report = chosen ? await this.send(false) : null;
    if (asked !== this.#asked) {
      return;
    }
    find("#unfinished", HTMLElement).hidden = chosen;
    this.notice.hidden ||= !chosen;
    card.hidden = !report;
    if (report) {
      const fresh = report.sittings.filter((sitting) => sitting.effect !== "UNCHANGED");
      confirm.disabled = report.mistakes.length > 0 || fresh.length === 0;
      confirm.textContent = report.mistakes.length > 0 ? "Mend the mistakes first" : fresh.length === 0 ? "Nothing new to import" : `Import ${fresh.length} sitting${fresh.length > 1 ? "s" : ""}`;
      find("#replace-reason", HTMLElement).hidden = !fresh.some((sitting) => sitting.effect === "REPLACES");
      find("#report", HTMLElement).replaceChildren(...describe(report));
    }
  }
}

/** @param {Report} report */
function describe({ sittings, units, firstTrials, notes, mistakes }) {
  const cells = (/** @type {unknown[]} */ values) => values.map((value) => make("td", String(value)));
  const factors = Object.keys(firstTrials[0]?.levels ?? {});
  const lines = (/** @type {string[]} */ sentences, /** @type {string} */ tone) => (sentences.length > 0 ? [box(`notice ${tone}`, ...sentences.map((sentence) => make("p", sentence)))] : []);
  const tables = box("columns top",
    table(["Participant", "Visit", "Phase", "Trials", "Effect"], 5, sittings.map((each) => cells([each.participant, each.visit, PHASES[each.phase], each.trials, EFFECTS[each.effect]]))),
    table(["The first trials", ...factors, ...Object.entries(units).map(([name, unit]) => `${name} (${unit})`)], Infinity,
      firstTrials.map((trial, i) => cells([trial.item || i + 1, ...factors.map((factor) => trial.levels[factor]), ...Object.keys(units).map((name) => trial.values[name] ?? "missing")]))));
  return [...lines(mistakes, "bad"), ...lines(notes, ""), ...(sittings.length > 0 ? [tables] : [])];
}

const form = document.querySelector("#choose");
if (form instanceof HTMLFormElement) {
  const study = form.dataset.study ?? "";
  const notice = find("#upload-mistake", HTMLElement);
  form.onchange = async () => {
    const file = find("[type=file]", HTMLInputElement, form).files?.[0];
    const option = find("select", HTMLSelectElement, form).selectedOptions[0];
    const card = find("#map", HTMLElement);
    card.hidden = find("#preview", HTMLElement).hidden = true;
    /** @type {{design: {tasks: Editor["task"][]}} | null} */
    const stored = file ? await call("GET", `/studies/${study}/design`, null, notice) : null;
    const task = stored?.design.tasks.find((each) => each.name === option.value);
    if (!file || !task) {
      return;
    }
    const response = await request(`/api/v1/studies/${study}/result-files?${new URLSearchParams({ task: task.name, name: file.name })}`, "POST", file);
    const upload = await response?.json().catch(() => null);
    notice.hidden = Boolean(response?.ok);
    notice.textContent = upload?.detail ?? "The file was not sent. Choose it again.";
    if (response?.ok) {
      const editor = new Editor(study, task, upload, (option.dataset.needs ?? "").split(" ").filter(Boolean));
      find("#found", HTMLElement).textContent = `${FORMATS[upload.format]}, with ${upload.rows} rows. ${upload.saved ? "The saved mapping fits it." : "The mapping is saved with the import."}`;
      card.hidden = false;
      card.onchange = () => editor.preview();
      find("#confirm", HTMLElement).onclick = async () => {
        if (await editor.send(true)) {
          location.assign(`/studies/${study}/scores?${new URLSearchParams({ task: task.name })}`);
        }
      };
      editor.draw();
      await editor.preview();
    }
  };
  form.hidden = false;
}
