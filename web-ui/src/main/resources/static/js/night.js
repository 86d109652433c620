import { Axes, roundTicks, signed } from "./plot.js";
import { stageName } from "./words.js";
/** @import { Box, Plot } from "./plot.js" */
/** @import { Spectrogram, StageSpan } from "./types.js" */

/** From the bottom up. Cues have a row above them. */
const STAGES = ["N3", "N2", "N1", "R", "W"];

/**
 * Stages as a stepped line over the stretches when the gate was open, and a tick for each cue.
 * @param {Plot} plot
 * @param {Box} box
 * @param {number} endS
 * @param {StageSpan[]} stages
 * @param {number[]} cuesS
 */
export function drawHypnogram(plot, box, endS, stages, cuesS) {
  const axes = new Axes(plot, box, [0, endS], [-0.5, STAGES.length + 0.6]);
  const open = new Path2D();
  for (const span of stages.filter((each) => each.gateOpen)) {
    const left = axes.x(span.onsetS);
    open.rect(left, axes.y(4.4), axes.x(span.onsetS + span.durationS) - left, box.bottom - axes.y(4.4));
  }
  plot.pen.fillStyle = plot.colour("gate");
  plot.pen.fill(open);
  axes.labelY(STAGES.map((stage, row) => [row, stageName(stage)]), "");
  plot.text("Cues", box.left - 8, axes.y(5.1), "right");
  const steps = stages.flatMap((span) => {
    const y = span.stage ? axes.y(STAGES.indexOf(span.stage)) : NaN;
    return [[axes.x(span.onsetS), y], [axes.x(span.onsetS + span.durationS), y]];
  });
  plot.line(steps, "trace", { width: 1.5 });
  // Where cues crowd they are drawn fainter, so that their density shows.
  const alpha = Math.min(1, Math.max(0.15, (box.right - box.left) / cuesS.length / 3));
  for (const x of cuesS.map((cueS) => axes.x(cueS))) {
    plot.line([[x, axes.y(5.5)], [x, axes.y(4.7)]], "cue", { alpha });
  }
  return axes;
}

/**
 * The spectrogram, with its colour scale to the right of the box.
 * @param {Plot} plot
 * @param {Box} box
 * @param {number} endS
 * @param {Spectrogram} spectrogram
 */
export function drawSpectrogram(plot, box, endS, { epochS, lowestHz, stepHz, db }) {
  const bins = Math.max(1, ...db.map((epoch) => epoch.length));
  const hz = [lowestHz - stepHz / 2, lowestHz + (bins - 0.5) * stepHz];
  const axes = new Axes(plot, box, [0, endS], hz);
  axes.labelY(roundTicks(hz[0], hz[1], 5), "Frequency (Hz)", false);
  const sorted = Float32Array.from(db.flat()).sort();
  if (sorted.length === 0) {
    return axes;
  }
  // A few artefacts must not set the scale.
  const low = sorted[Math.floor(sorted.length * 0.03)];
  const high = Math.max(low + 1, sorted[Math.floor(sorted.length * 0.985)]);
  const stops = plot.colour("heat").split(/\s+/);
  const colours = stops.map((hex) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16)));
  const image = new ImageData(db.length, bins);
  db.forEach((epoch, column) => {
    epoch.forEach((value, bin) => {
      image.data.set(blend(colours, (value - low) / (high - low)), 4 * ((bins - 1 - bin) * db.length + column));
    });
  });
  const sheet = new OffscreenCanvas(db.length, bins);
  sheet.getContext("2d")?.putImageData(image, 0, 0);
  const height = box.bottom - box.top;
  plot.pen.drawImage(sheet, 0, 0, endS / epochS, bins, box.left, box.top, box.right - box.left, height);

  const gradient = plot.pen.createLinearGradient(0, box.bottom, 0, box.top);
  stops.forEach((stop, i) => gradient.addColorStop(i / (stops.length - 1), stop));
  plot.pen.fillStyle = gradient;
  plot.pen.fillRect(box.right + 10, box.top, 8, height);
  for (const [value] of roundTicks(low, high, 5)) {
    plot.text(signed(value), box.right + 23, box.bottom - ((value - low) / (high - low)) * height, "left");
  }
  plot.pen.save();
  plot.pen.translate(box.right + 58, box.top + height / 2);
  plot.pen.rotate(-Math.PI / 2);
  plot.text("dB re 1 µV²/Hz", 0, 0);
  plot.pen.restore();
  return axes;
}

/**
 * @param {number[][]} colours
 * @param {number} share
 */
function blend(colours, share) {
  const at = Math.min(0.9999, Math.max(0, share)) * (colours.length - 1);
  const [below, above] = colours.slice(Math.floor(at));
  return [...below.map((part, i) => part + (above[i] - part) * (at % 1)), 255];
}
