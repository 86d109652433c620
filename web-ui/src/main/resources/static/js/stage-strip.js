import { Axes, Plot } from "./plot.js";

/** @typedef {{onsetS: number, durationS: number}} Stretch */
/** @typedef {Stretch & {stage: string}} Span */
/** @typedef {{key: string, title: string, stages: {spans: Span[]}}} Side */
/** @typedef {{first: Side, second: Side, disagreements: {onsetS: number, epochs: number}[]}} Comparison */

export const EPOCH_S = 30;
const FROM_THE_TOP = ["W", "R", "N1", "N2", "N3"];
const LEFT = 84;
const RIGHT = 20;

/** One or two hypnograms through the whole night. A click picks a time. */
export class StageStrip {
  /** @type {{title: string, spans: Span[]}[]} */
  lanes = [];
  /** @type {Stretch[]} */
  differences = [];
  /** @type {Stretch | null} */
  cursor = null;

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {import("./words.js").SiteClock} clock
   * @param {number} durationS
   * @param {(timeS: number) => void} onPick
   */
  constructor(canvas, clock, durationS, onPick) {
    this.clock = clock;
    this.durationS = durationS;
    this.plot = new Plot(canvas, () => this.#paint());
    canvas.addEventListener("click", ({ offsetX }) => {
      onPick(durationS * Math.min(1, Math.max(0, (offsetX - LEFT) / (this.plot.width - LEFT - RIGHT))));
    });
  }

  /** @param {Comparison} comparison */
  compare({ first, second, disagreements }) {
    this.lanes = (first.key === second.key ? [first] : [first, second]).map((side) => ({ title: side.title, spans: side.stages.spans }));
    this.differences = disagreements.map(({ onsetS, epochs }) => ({ onsetS, durationS: epochs * EPOCH_S }));
    this.plot.draw();
  }

  #paint() {
    const { plot } = this;
    const whole = new Axes(plot, { left: LEFT, top: 2, right: plot.width - RIGHT, bottom: plot.height - 22 }, [0, this.durationS], [0, 1]);
    const { top, bottom } = whole.box;
    whole.labelX(this.clock.ticks(this.durationS, plot.width / 110), "");
    /** @param {Stretch} stretch */
    const across = ({ onsetS, durationS }) => {
      const left = whole.x(Math.max(0, onsetS));
      return { left, right: Math.max(left + 1.5, whole.x(Math.min(this.durationS, onsetS + durationS))) };
    };
    const gap = this.lanes.length > 1 ? 14 : 0;
    const height = (bottom - top - gap) / Math.max(1, this.lanes.length);
    for (const difference of this.differences) {
      plot.fill({ ...across(difference), top: top + height + 3, bottom: top + height + gap - 3 }, "cue");
    }
    plot.pen.font = `10px ${plot.style.fontFamily}`;
    this.lanes.forEach((lane, i) => {
      const box = { ...whole.box, top: top + i * (height + gap), bottom: top + i * (height + gap) + height };
      this.#lane(new Axes(plot, box, whole.xRange, [FROM_THE_TOP.length - 0.5, -0.5]), lane);
    });
    if (this.cursor) {
      const { left, right } = across(this.cursor);
      plot.fill({ left, right, top, bottom }, "accent", 0.3);
      plot.line([[left, top], [left, bottom]], "accent", { width: 1.5 });
    }
  }

  /**
   * @param {Axes} axes
   * @param {{title: string, spans: Span[]}} lane
   */
  #lane(axes, { title, spans }) {
    const { plot } = this;
    FROM_THE_TOP.forEach((stage, row) => plot.text(stage, LEFT - 8, axes.y(row), "right"));
    plot.fill(axes.box, "edge", 0.07);
    const points = [];
    let endS = NaN;
    for (const span of spans.filter((each) => each.onsetS < this.durationS && each.onsetS + each.durationS > 0)) {
      const y = axes.y(FROM_THE_TOP.indexOf(span.stage));
      if (Math.abs(span.onsetS - endS) > 0.01) {
        points.push([0, NaN]);
      }
      endS = span.onsetS + span.durationS;
      points.push([axes.x(Math.max(0, span.onsetS)), y], [axes.x(Math.min(this.durationS, endS)), y]);
    }
    plot.line(points, "trace", { width: 1.5 });
    const words = (title.match(/\S{1,10}(?:[ -]|$)|\S{1,9}/g) ?? []).slice(0, 4);
    words.forEach((word, i) => plot.text(word, 0, axes.y(2) + 12 * (i - (words.length - 1) / 2), "left"));
  }
}
