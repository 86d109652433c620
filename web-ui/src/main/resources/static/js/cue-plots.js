import { Axes, roundTicks, seriesOf } from "./plot.js";
/** @import { Plot } from "./plot.js" */
/** @import { CueGroup, Spread } from "./types.js" */

const PETAL_DEG = 15;

/**
 * A rose with the peak at the top, running clockwise. A petal's area is its share of the cues.
 * @param {Plot} plot
 * @param {CueGroup} group
 * @param {number[]} phasesDeg
 * @param {string} colour
 */
export function drawRose(plot, group, phasesDeg, colour) {
  const centre = [plot.width / 2, plot.height / 2];
  const radius = Math.min(plot.width / 2 - 48, plot.height / 2 - 22);
  /** @type {(deg: number, share: number) => number[]} */
  const at = (deg, share) => [
    centre[0] + radius * share * Math.sin((deg * Math.PI) / 180),
    centre[1] - radius * share * Math.cos((deg * Math.PI) / 180),
  ];
  /** @type {(fromDeg: number, spanDeg: number, share: number) => number[][]} */
  const arc = (fromDeg, spanDeg, share) => Array.from({ length: spanDeg + 1 }, (_, i) => at(fromDeg + i, share));

  const counts = new Array(360 / PETAL_DEG).fill(0);
  phasesDeg.forEach((deg) => counts[Math.round(deg / PETAL_DEG) % counts.length]++);
  const most = Math.max(1, ...counts);
  for (let deg = 0; deg < 360; deg += 45) {
    plot.line([centre, at(deg, 1)], "line");
  }
  plot.line(arc(0, 360, 1), "line");
  plot.line(arc(0, 360, 0.5), "line");
  counts.forEach((count, petal) => {
    const outline = [centre, ...arc((petal - 0.5) * PETAL_DEG, PETAL_DEG, Math.sqrt(count / most)), centre];
    plot.area(outline, colour, 0.75);
    plot.line(outline, "card");
  });
  if (group.targetDeg !== undefined) {
    plot.line([centre, at(group.targetDeg, 1.05)], "cue", { width: 2, dash: [5, 3] });
  }
  if (group.phase) {
    plot.line([centre, at(group.phase.meanDeg, group.phase.vectorLength)], "text", { width: 2 });
  }
  plot.text("0° peak", centre[0], centre[1] - radius - 13);
  plot.text("180° trough", centre[0], centre[1] + radius + 14);
  for (const [side, deg, word] of /** @type {const} */ ([[1, "90°", "falling"], [-1, "270°", "rising"]])) {
    plot.text(deg, centre[0] + side * (radius + 27), centre[1] - 7);
    plot.text(word, centre[0] + side * (radius + 27), centre[1] + 7);
  }
  const [x, y] = at(135, 1.06);
  plot.text(`rim: ${most} ${most === 1 ? "cue" : "cues"}`, x, y + 4, "left");
}

/**
 * @param {Plot} plot
 * @param {CueGroup[]} groups
 */
export function drawAverages(plot, groups) {
  const extremes = groups.flatMap(({ average }) => average?.meanUv.map((uv, i) => Math.abs(uv) + average.errorUv[i]) ?? []);
  const limitUv = 1.1 * Math.max(5, ...extremes);
  const axes = Axes.filling(plot, [-2, 3], [-limitUv, limitUv]);
  axes.labelX(roundTicks(-2, 3, 6), "Time from the cue (s)");
  axes.labelY(roundTicks(-limitUv, limitUv, 8), "EEG (µV)");
  plot.line([[axes.x(0), axes.box.top], [axes.x(0), axes.box.bottom]], "cue", { width: 1.5 });
  groups.forEach(({ average }, group) => {
    if (average) {
      const { colour, dash } = seriesOf(group);
      /** @param {number} errors */
      const curve = (errors) =>
        average.meanUv.map((uv, i) => [axes.x(average.startS + i * average.stepS), axes.y(uv + errors * average.errorUv[i])]);
      plot.area([...curve(1), ...curve(-1).reverse()], colour, 0.22);
      plot.line(curve(0), colour, { width: 2, dash });
    }
  });
}

/**
 * @param {Plot} plot
 * @param {Spread} spread
 * @param {string} title
 */
export function drawHistogram(plot, { firstBin, binWidth, counts }, title) {
  const range = [firstBin - 2 * binWidth, firstBin + (counts.length + 2) * binWidth];
  const top = 1.05 * Math.max(...counts);
  const axes = Axes.filling(plot, range, [0, top]);
  axes.labelY(roundTicks(0, top, 4, 1), "Cues");
  axes.labelX(roundTicks(range[0], range[1], plot.width / 70), title, false);
  counts.forEach((count, bin) => {
    const [left, right] = [bin, bin + 1].map((edge) => axes.x(firstBin + edge * binWidth));
    plot.fill({ left: left + 0.5, right: right - 0.5, top: axes.y(count), bottom: axes.box.bottom }, "series-0");
  });
}
