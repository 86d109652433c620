import { make } from "./dom.js";
import { Axes, Plot, legendKey, roundTicks, seriesOf } from "./plot.js";
import { PHASES, capital, distinct } from "./task-words.js";

/**
 * @typedef {object} Score
 * @property {string} participantId
 * @property {string} participant
 * @property {string} task
 * @property {string} night
 * @property {string} visit
 * @property {string} phase
 * @property {string} measure
 * @property {Record<string, string>} levels
 * @property {number} [value]
 * @property {string} unit
 * @property {number} count
 * @property {string} [missing]
 * @property {number} [cues]
 * @property {string} [arm]
 * @property {boolean} [included]
 */
/** @typedef {{participantId: string, participant: string, task: string, visit: string, phase: string, state: string}} Sitting */

/** @param {{visit: string, phase: string}} row */
export const sittingOf = (row) => (row.phase === "ONCE" ? row.visit : `${row.visit}, ${PHASES[row.phase].toLowerCase()}`);

/** @param {Score} score */
export const levelsOf = (score) => Object.entries(score.levels)
  .filter(([factor]) => factor !== "block")
  .map(([factor, level]) => (["condition", "contrast", "sequence", "images", "item"].includes(factor) ? level.replace(" - ", " − ") : `${factor} ${level}`))
  .join(", ");

/** @param {Score} score */
export const titleOf = (score) => `${capital(score.measure)} (${score.unit})`;

/** @param {Score[]} scores */
export function mean(scores) {
  const values = scores.flatMap((score) => score.value ?? []);
  return values.length > 0 ? values.reduce((sum, value) => sum + value) / values.length : NaN;
}

/**
 * Block by block through the sittings, with a line for each sequence: the mean of whoever has that block.
 * @param {Score[]} scores of one measure, each with a block
 * @param {string[]} order the sittings'
 */
export function learningCurve(scores, order) {
  const sittings = order.filter((sitting) => scores.some((score) => sittingOf(score) === sitting));
  /** @type {string[]} */
  const places = [];
  /** @type {[number, string][]} */
  const ticks = [];
  for (const sitting of sittings) {
    const blocks = distinct(scores.filter((score) => sittingOf(score) === sitting).map((score) => Number(score.levels.block))).sort((a, b) => a - b);
    if (sittings.length > 1) {
      ticks.push([places.length + (blocks.length - 1) / 2, shortName(sitting, sittings)]);
    } else {
      blocks.forEach((block, x) => ticks.push([x, String(block)]));
    }
    places.push(...blocks.map((block) => `${sitting}/${block}`), "");
  }
  return figure(scores, places.slice(0, -1), (score) => `${sittingOf(score)}/${score.levels.block}`, ticks, sittings.length > 1 ? "A point for each block" : `Block or round (${sittings[0]})`, false);
}

/**
 * From sitting to sitting, with a line for each condition, over each participant's own.
 * @param {Score[]} scores of one measure
 * @param {string[]} order
 */
export function beforeAndAfter(scores, order) {
  const sittings = order.filter((sitting) => scores.some((score) => sittingOf(score) === sitting));
  const nightOf = (/** @type {string} */ sitting) => scores.find((score) => sittingOf(score) === sitting)?.night;
  // A line stops between nights that each have a test before them, since those use different items.
  const places = sittings.flatMap((sitting, i) => (i > 0 && sitting.endsWith("before sleep") && nightOf(sitting) !== nightOf(sittings[i - 1]) ? ["", sitting] : [sitting]));
  return figure(scores, places, sittingOf, sittings.map((sitting) => [places.indexOf(sitting), shortName(sitting, sittings)]), "", true);
}

/**
 * The phase alone, unless several sittings share it.
 * @param {string} sitting
 * @param {string[]} all
 */
function shortName(sitting, all) {
  const phase = sitting.split(", ").at(-1) ?? "";
  return all.filter((other) => other.endsWith(phase)).length > 1 ? sitting.replace(" sleep", "").replace(", follow-up", "") : capital(phase);
}

/**
 * @param {Score[]} scores
 * @param {string[]} places along the x axis; an empty one is a gap
 * @param {(score: Score) => string} placeOf
 * @param {[number, string][]} ticks
 * @param {string} across
 * @param {boolean} withEach whether each participant is drawn as well
 */
function figure(scores, places, placeOf, ticks, across, withEach) {
  const groups = distinct(scores.map(levelsOf)).sort();
  const line = (/** @type {Score[]} */ some) => places.map((place, x) => [x, mean(some.filter((score) => placeOf(score) === place))]);
  const series = groups.map((group) => {
    const own = scores.filter((score) => levelsOf(score) === group);
    const people = distinct(own.map((score) => score.participantId));
    return { mean: line(own), each: withEach && people.length > 1 ? people.map((id) => line(own.filter((score) => score.participantId === id))) : [] };
  });
  const values = series.flatMap((one) => [one.mean, ...one.each].flat()).map(([, value]) => value).filter(Number.isFinite);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const margin = (high - low) * 0.1 || Math.abs(high) * 0.1 || 1;
  const canvas = Object.assign(make("canvas"), { className: "plot tall", role: "img", ariaLabel: `${titleOf(scores[0])}; the table has the values` });
  new Plot(canvas, (plot) => {
    const axes = Axes.filling(plot, [-0.5, places.length - 0.5], [low - margin, high + margin]);
    axes.labelY(roundTicks(low - margin, high + margin, 6), titleOf(scores[0]));
    // Labels that would run into the last one shown are left out.
    let freeFrom = 0;
    axes.labelX(ticks.filter(([x, label]) => {
      const half = plot.pen.measureText(label).width / 2 + 3;
      const fits = axes.x(x) - half >= freeFrom;
      freeFrom = fits ? axes.x(x) + half : freeFrom;
      return fits;
    }), across, false);
    series.forEach((one, i) => {
      const { colour, dash } = seriesOf(i);
      const shift = withEach ? (i - (series.length - 1) / 2) * 8 : 0;
      for (const points of [...one.each, one.mean]) {
        const bold = points === one.mean;
        const drawn = points.map(([x, value]) => [axes.x(x) + shift, axes.y(value)]);
        const half = bold && places.length < 40 ? 3 : 1.5;
        plot.line(drawn, colour, { width: bold ? 2.5 : 1, alpha: bold ? 1 : 0.25, dash: bold ? dash : [] });
        drawn.filter(([, y]) => Number.isFinite(y)).forEach(([x, y]) => plot.fill({ left: x - half, top: y - half, right: x + half, bottom: y + half }, colour, bold ? 1 : 0.35));
      }
    });
  });
  const keys = groups.flatMap((group, i) => (group ? [legendKey(i, capital(group))] : []));
  return make("figure", canvas, Object.assign(make("ul", ...keys), { className: "legend" }));
}
