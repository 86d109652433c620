import { make } from "./dom.js";
import { levelsOf, mean, sittingOf, titleOf } from "./score-plots.js";
import { capital, distinct } from "./task-words.js";
/** @import { Score, Sitting } from "./score-plots.js" */

/** @type {Record<string, string>} */
const STATES = { TO_COME: "to come", STARTED: "begun", MISSING: "missing", FINISHED: "" };

/** @type {Record<string, number | undefined>} */
const DECIMALS = { px: 1, ms: 1, "%": 1, proportion: 3, ratio: 3, z: 2 };

/** @type {(value: number, unit: string) => string} */
function shown(value, unit) {
  const decimals = DECIMALS[unit];
  const text = decimals === undefined ? String(Number(value.toFixed(3))) : value.toFixed(decimals);
  return Number(text) === 0 ? text.replace("-", "") : text.replace("-", "−");
}

/** @type {(content: Node | string, className?: string) => HTMLElement} */
const cell = (content, className = "number") => Object.assign(make("td", content), { className });

/**
 * A value, or why there is none.
 * @param {Score | undefined} score
 */
function valueCell(score, otherwise = "") {
  if (score?.value === undefined) {
    return score ? cell(`none: ${score.missing}`, "number muted small absent") : cell(otherwise, "number muted small");
  }
  return Object.assign(cell(shown(score.value, score.unit)), { title: `From ${score.count}` });
}

/**
 * @param {string[]} head
 * @param {number} words how many of the first columns hold no numbers
 * @param {HTMLElement[][]} rows
 */
export function table(head, words, rows) {
  const titles = head.map((title, i) => Object.assign(make("th", title), { className: i < words ? "" : "number" }));
  return Object.assign(make("div", make("table", make("thead", make("tr", ...titles)), make("tbody", ...rows.map((row) => make("tr", ...row))))), { className: "scroll scores", tabIndex: 0 });
}

/**
 * One participant's measures down, and their sittings across.
 * @param {Score[]} scores
 * @param {Sitting[]} sittings
 */
export function byMeasure(scores, sittings) {
  const rows = distinct(scores.map(titleOf)).flatMap((title) => {
    const own = scores.filter((score) => titleOf(score) === title);
    return distinct(own.map(levelsOf)).map((levels, i) => [
      cell(i === 0 ? title : "", ""),
      cell(levels || "all", "muted"),
      ...sittings.map((sitting) => valueCell(own.find((score) => levelsOf(score) === levels && sittingOf(score) === sittingOf(sitting)), STATES[sitting.state])),
    ]);
  });
  return table(["Measure", "Of", ...sittings.map(sittingOf)], 2, rows);
}

/**
 * One participant's items around one night, with their conditions and cues.
 * @param {Score[]} scores
 */
export function byItem(scores) {
  const columnOf = (/** @type {Score} */ score) => `${titleOf(score)}\n${sittingOf(score)}`;
  const columns = distinct(scores.map(columnOf));
  const cued = scores.some((score) => score.levels.condition);
  const rows = distinct(scores.map((score) => score.levels.item)).map((item) => {
    const own = scores.filter((score) => score.levels.item === item);
    const night = [cell(own.find((score) => score.levels.condition)?.levels.condition ?? "", ""), cell(String(own.find((score) => score.cues !== undefined)?.cues ?? "–"))];
    return [cell(item, ""), ...(cued ? night : []), ...columns.map((column) => valueCell(own.find((score) => columnOf(score) === column)))];
  });
  return table(["Item", ...(cued ? ["Condition", "Cues"] : []), ...columns], cued ? 2 : 1, rows);
}

/**
 * One measure of everyone, with the mean of those whose night is not excluded.
 * @param {Score[]} scores
 * @param {Sitting[]} sittings
 */
export function byParticipant(scores, sittings) {
  const columns = distinct(sittings.map(sittingOf)).flatMap((sitting) =>
    distinct(scores.filter((score) => sittingOf(score) === sitting).map(levelsOf)).map((levels) => ({
      sitting, levels, scores: scores.filter((score) => sittingOf(score) === sitting && levelsOf(score) === levels),
    })));
  const rows = distinct(sittings.map((sitting) => sitting.participantId)).map((id) => {
    const own = sittings.filter((sitting) => sitting.participantId === id);
    const mine = scores.filter((score) => score.participantId === id);
    const excluded = distinct(mine.filter((score) => score.included === false).map((score) => `${score.night} is excluded`));
    return [
      cell(Object.assign(make("a", own[0].participant), { href: `/participants/${id}/tasks` }), "code"),
      cell([distinct(mine.flatMap((score) => score.arm ?? [])).join(" > "), ...excluded].filter(Boolean).join(" · "), "muted"),
      ...columns.map((column) => valueCell(column.scores.find((score) => score.participantId === id), STATES[own.find((sitting) => sittingOf(sitting) === column.sitting)?.state ?? ""])),
    ];
  });
  const means = columns.map((column) => {
    const counted = column.scores.filter((score) => score.included !== false && score.value !== undefined);
    return cell(counted.length > 0 ? `${shown(mean(counted), counted[0].unit)} (n = ${counted.length})` : "none", "number total");
  });
  const head = columns.map(({ sitting, levels }, i) => [sitting === columns[i - 1]?.sitting ? "" : sitting, capital(levels)].filter(Boolean).join("\n"));
  return table(["Participant", "Arm and night", ...head], 2, [[cell("Mean", "total"), cell("of those not excluded", "muted"), ...means], ...rows]);
}
