// The results of one participant in every task, or of everyone in one task.
import "./api-forms.js";
import { call } from "./api.js";
import { find, make } from "./dom.js";
import { beforeAndAfter, learningCurve, sittingOf, titleOf } from "./score-plots.js";
import { byItem, byMeasure, byParticipant } from "./score-tables.js";
import { distinct } from "./task-words.js";
/** @import { Score, Sitting } from "./score-plots.js" */

const root = find("#results", HTMLElement);
const { route, task: single } = root.dataset;

/**
 * A card that shows one measure at a time.
 * @param {string} heading
 * @param {Score[]} scores
 * @param {(scores: Score[]) => HTMLElement} view
 * @param {Score} [first]
 */
function chooser(heading, scores, view, first = scores[0]) {
  if (scores.length === 0) {
    return [];
  }
  const measures = distinct(scores.map(titleOf));
  const select = Object.assign(make("select", ...measures.map((title) => new Option(title))), { value: titleOf(first), ariaLabel: `Measure of ${heading}`, hidden: measures.length < 2 });
  const body = make("div");
  select.onchange = () => body.replaceChildren(view(scores.filter((score) => titleOf(score) === select.value)));
  select.onchange(new Event("change"));
  return [Object.assign(make("section", make("header", make("h2", heading), select), body), { className: "card" })];
}

/**
 * The measures that several sittings have, by condition where they have conditions.
 * @param {Score[]} whole
 */
function repeated(whole) {
  return distinct(whole.map(titleOf)).flatMap((title) => {
    const own = whole.filter((score) => titleOf(score) === title && !score.levels.contrast && !score.levels.hand);
    const split = own.filter((score) => Object.keys(score.levels).length > 0);
    const chosen = distinct(split.map(sittingOf)).length > 1 ? split : own.filter((score) => !split.includes(score));
    return distinct(chosen.map(sittingOf)).length > 1 ? chosen : [];
  });
}

/**
 * @param {Score[]} scores of one task
 * @param {Sitting[]} sittings
 */
function show(scores, sittings) {
  const order = distinct(sittings.map(sittingOf));
  const whole = scores.filter((score) => !score.levels.block && !score.levels.item);
  const drawable = (/** @type {Score} */ score) => score.value !== undefined && !(single && score.included === false);
  const compared = repeated(whole.filter(drawable));
  const blocks = scores.filter((score) => score.levels.block && drawable(score));
  const plots = [
    ...chooser("Learning curve", distinct(blocks.map((score) => score.levels.block)).length > 1 ? blocks : [], (some) => learningCurve(some, order)),
    ...chooser("Before against after", compared, (some) => beforeAndAfter(some, order), compared.find((score) => Object.keys(score.levels).length > 0)),
  ];
  const top = plots.length > 0 ? [Object.assign(make("div", ...plots), { className: "columns" })] : [];
  if (single) {
    return [...top, ...chooser("Each participant", whole, (some) => byParticipant(some, sittings), whole.find((score) => score.levels.contrast))];
  }
  const items = scores.filter((score) => score.levels.item !== undefined && !score.levels.hand);
  const details = distinct(items.map((score) => score.night)).map((night) =>
    make("details", make("summary", night ? `Each item, around ${night}` : "Each item"), byItem(items.filter((score) => score.night === night))));
  return [...top, Object.assign(make("section", byMeasure(whole, sittings.filter((sitting) => sitting.state !== "TO_COME")), ...details), { className: "card" })];
}

/** @type {{scores: Score[], sittings: Sitting[], blinded: boolean} | null} */
const results = await call("GET", `${route}${single ? `?${new URLSearchParams({ task: single })}` : ""}`, null, find("#results-mistake", HTMLElement));
if (results) {
  find("#blinded", HTMLElement).hidden = !results.blinded || results.scores.length === 0;
  find("#no-scores", HTMLElement).hidden = results.scores.length > 0;
  for (const task of distinct(results.scores.map((score) => score.task))) {
    const heading = single ? [] : [Object.assign(make("h2", task), { className: "part" })];
    root.append(...heading, ...show(results.scores.filter((score) => score.task === task), results.sittings.filter((sitting) => sitting.task === task)));
  }
}
root.ariaBusy = "false";
