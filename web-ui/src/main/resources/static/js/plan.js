/** @import { Entry, Field } from "./fields.js" */
import { call, saveEdit, warnBeforeLeaving } from "./api.js";
import { find, make } from "./dom.js";
import { choice, flag, input, labelled, list, row, several } from "./fields.js";

/** @typedef {{source: string, measure: string, where: Record<string, string>}} Variable */

const form = find("#plan", HTMLFormElement);
const notice = find("#save-mistake", HTMLElement);
const route = `/studies/${form.dataset.study}`;
/** @type {{version: number, plan: Entry} | null} */
const stored = await call("GET", `${route}/plan`, null, notice);
/** @type {{source: string, measure: string, levels: Record<string, string[]>}[]} */
const available = (stored && (await call("GET", `${route}/measures`, null, notice))) ?? [];
/** @type {Record<string, Entry>} */
const templates = (stored && (await call("GET", "/plan-templates", null, notice))) ?? {};
let plan = stored?.plan ?? {};
let saved = JSON.stringify(plan);
let suggestions = 0;

const TESTS = { T: "t test", WELCH: "Welch's t test", RANK: "Rank test", ANOVA: "ANOVA or ANCOVA", PEARSON: "Pearson", SPEARMAN: "Spearman", LINEAR: "Linear dose fit", QUADRATIC: "Quadratic dose fit" };
const MAPS = {
  cue_erp: "Cue-locked average", trough_erp: "Trough-locked average", cue_morlet: "Power around the cue", trough_hanning: "Power around the trough",
  slow_spindle_energy: "Slow spindle energy", fast_spindle_energy: "Fast spindle energy", cue_spindle_density: "Spindle density around the cue",
  spindle_density: "Spindle density", slow_wave_density: "Slow-wave density", spectrum_n2: "Spectrum of N2", spectrum_n3: "Spectrum of N3",
};
const blankVariable = () => ({ source: "", measure: "", where: {} });
const levelsOf = (/** @type {Variable} */ { source, measure }) => available.find((each) => each.source === source && each.measure === measure)?.levels ?? {};
const allLevels = (/** @type {unknown} */ name) => available.flatMap((each) => each.levels[String(name)] ?? []);

/** @type {(field: HTMLElement, options: () => string[]) => HTMLElement} */
const suggesting = (field, options) => {
  const control = find("input", HTMLInputElement, field);
  const offered = Object.assign(make("datalist"), { id: `suggestions-${suggestions++}` });
  control.setAttribute("list", offered.id);
  control.onfocus = () => offered.replaceChildren(...[...new Set(options())].map((value) => new Option("", value)));
  field.append(offered);
  return field;
};

/** @type {(owner: {where: Record<string, string>}, levels: () => Record<string, string[]>) => HTMLElement} */
const restrictions = (owner, levels) => {
  const control = Object.assign(make("input"), { placeholder: "phase=after sleep; hand=left", value: Object.entries(owner.where).map((pair) => pair.join("=")).join("; ") });
  control.oninput = () => {
    const pairs = control.value.split(";").filter((part) => part.trim()).map((part) => part.split("="));
    owner.where = Object.fromEntries(pairs.map(([key, ...level]) => [key.trim(), level.join("=").trim()]));
  };
  return suggesting(labelled("Only where", control, "long"), () => Object.entries(levels()).flatMap(([key, all]) => all.map((level) => `${key}=${level}`)));
};

/** @type {(variable: Variable, label: string) => HTMLElement} */
const variableFields = (variable, label) => row([
  () => suggesting(input("source", `${label} from`)(variable), () => available.map((each) => each.source)),
  () => suggesting(input("measure", "Measure")(variable), () => available.filter((each) => each.source === variable.source).map((each) => each.measure)),
  () => restrictions(variable, () => levelsOf(variable)),
])(variable);

/** @type {(key: string, label: string) => Field} */
const variable = (key, label) => (entry) => Object.assign(variableFields(/** @type {Variable} */ ((entry[key] ??= blankVariable())), label), { className: "entry all" });

/** @type {Field[]} */
const FACTOR = [
  (factor) => suggesting(input("name", "Factor")(factor), () => available.flatMap((each) => Object.keys(each.levels))),
  (factor) => suggesting(several("levels", "Levels in order, or none for all", ";")(factor), () => [[...new Set(allLevels(factor.name))].join("; ")]),
  flag("within", "Within participants"),
];

/** @type {(key: string, label: string) => Field} */
const limit = (key, label) => (entry) => {
  const field = input(key, label, "number")(entry);
  find("input", HTMLInputElement, field).required = false;
  return field;
};

/** @type {Record<string, Field[]>} */
const PARTS = {
  questions: [
    list("questions", "question", { title: "", outcome: blankVariable(), factors: [], covariates: [], test: "T", tail: "TWO_SIDED" }, [
      input("title", "Question", "text", "long"), choice("test", "Test", () => TESTS),
      choice("tail", "Expecting the first", () => ({ TWO_SIDED: "Either way", GREATER: "Higher", LESS: "Lower" })), input("term", "An ANOVA's main term"),
      variable("outcome", "Outcome"),
      list("factors", "factor", { name: "", within: true, levels: [] }, FACTOR),
      list("covariates", "covariate", { variable: blankVariable(), medianSplit: false }, [variable("variable", "Covariate"), flag("medianSplit", "Split at the median")]),
    ]),
    row([choice("correction", "Correction for several tests", () => ({ NONE: "None", BONFERRONI: "Bonferroni", FDR: "False discovery rate" }))]),
  ],
  eeg: [list("eeg", "comparison", { title: "", map: "cue_erp", factor: { name: "condition", within: true, levels: [] }, where: {}, channels: [], clusterAlpha: 0.05, permutations: 1000, size: "MASS" }, [
    input("title", "Question", "text", "long"), choice("map", "Map", () => MAPS),
    (entry) => restrictions(/** @type {{where: Record<string, string>}} */ (entry), () => ({ condition: allLevels("condition"), arm: allLevels("arm"), night: allLevels("night") })),
    (entry) => Object.assign(row(FACTOR)(/** @type {Entry} */ (entry.factor)), { className: "entry all" }),
    several("channels", "Channels, or none for all", ","), limit("fromS", "From, s"), limit("untilS", "To, s"), limit("lowHz", "From, Hz"), limit("highHz", "To, Hz"),
    input("clusterAlpha", "Point's p", "number"), input("permutations", "Permutations", "number"), choice("size", "Cluster size", () => ({ MASS: "Sum of t", EXTENT: "Run length" })),
    variable("behaviour", "Any behaviour"),
  ])],
  rules: [
    row([flag("designRules", "A night must meet the design's inclusion rules"), flag("keepsWithdrawn", "Keep what participants gave before they withdrew")]),
    list("rules", "rule", { variable: blankVariable() }, [variable("variable", "Measure"), limit("least", "At least"), limit("most", "At most")]),
  ],
};

function draw() {
  Object.entries(PARTS).forEach(([id, fields]) => find(`#${id}`, HTMLElement).replaceChildren(...fields.map((field) => field(plan))));
}

/** The plan as the server takes it, where a blank behaviour or term is none. */
function tidy() {
  return JSON.stringify(plan, (key, value) => ((key === "behaviour" && !value?.source && !value?.measure) || (key === "term" && !value) ? undefined : value));
}

if (stored) {
  draw();
  saved = tidy();
  warnBeforeLeaving(() => tidy() !== saved);
  const template = find("#template", HTMLSelectElement);
  template.append(...Object.keys(templates).map((name) => new Option(name, name)));
  template.onchange = () => {
    if (template.value && confirm("Replace what is in this form? Saved versions stay.")) {
      plan = structuredClone(templates[template.value]);
      draw();
    }
    template.value = "";
  };
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const sent = tidy();
    if (await saveEdit("PUT", `${route}/plan`, `${route}/plan`, stored, { plan: JSON.parse(sent) })) {
      saved = sent;
      location.assign(`${route}/outcomes`);
    }
  });
}
