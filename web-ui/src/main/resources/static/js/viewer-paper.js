import { Axes, Plot } from "./plot.js";
import { EPOCH_S } from "./stage-strip.js";
import { describe, isStimulus } from "./words.js";

/** @typedef {import("./stage-strip.js").Stretch} Stretch */
/** @typedef {import("./types.js").NightEvent & {condition?: string}} NightEvent */
/** @typedef {{spindles: Stretch[], slowWaves: Stretch[]}} Waves */
/**
 * @typedef {object} Row
 * @property {string} label
 * @property {import("./viewer-montage.js").Channel} channel
 * @property {Float32Array} values
 * @property {boolean} bad
 * @property {Stretch[]} artefacts of this channel alone
 * @property {Waves} [waves]
 */
/**
 * @typedef {object} Sheet all that is drawn of one page
 * @property {number} fromS
 * @property {number} pageS
 * @property {number} rowUv
 * @property {number} up the sign of what is drawn upwards
 * @property {Row[]} rows
 * @property {Stretch[]} artefacts
 * @property {Stretch[]} gaps
 * @property {Stretch[]} masks
 * @property {NightEvent[]} events
 * @property {(timeS: number) => string} stageAt
 */

const LEFT = 84;
const RIGHT = 12;
const TOP = 22;
const BOTTOM = 24;
/** The AASM's least slow wave, from peak to peak. */
const SLOW_WAVE_UV = 75;
const LEAST_DRAG_PX = 6;

/** The canvas with a page of signal on it. */
export class Paper {
  /** @type {Sheet | null} */
  sheet = null;
  /** @type {{from: number, to: number} | null} */
  #drag = null;

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {import("./words.js").SiteClock} clock
   */
  constructor(canvas, clock) {
    this.canvas = canvas;
    this.clock = clock;
    this.plot = new Plot(canvas, () => this.sheet && this.#paint(this.sheet));
  }

  /** How many columns of pixels the signal has, in steps that a small change of size leaves alone. */
  columns() {
    return Math.min(4000, 100 * Math.ceil((Math.max(200, this.canvas.clientWidth - LEFT - RIGHT) * devicePixelRatio) / 100));
  }

  /** @param {Sheet} sheet */
  show(sheet) {
    this.sheet = sheet;
    this.canvas.style.setProperty("--rows", String(sheet.rows.length));
    this.plot.draw();
  }

  /** @param {(stretch: Stretch, channel: string | undefined) => void} onSweep */
  listen(onSweep) {
    const { canvas } = this;
    /** @param {PointerEvent} event */
    const x = (event) => Math.min(this.plot.width - RIGHT, Math.max(LEFT, event.offsetX));
    let startY = 0;
    canvas.addEventListener("pointerdown", (event) => {
      if (event.button === 0) {
        canvas.setPointerCapture(event.pointerId);
        this.#drag = { from: x(event), to: x(event) };
        startY = event.offsetY;
      }
    });
    canvas.addEventListener("pointermove", (event) => {
      if (this.#drag) {
        this.#drag.to = x(event);
        this.plot.draw();
      }
    });
    canvas.addEventListener("pointercancel", () => this.#endDrag());
    canvas.addEventListener("pointerup", (event) => {
      const drag = this.#endDrag();
      if (drag && this.sheet && Math.abs(drag.to - drag.from) >= LEAST_DRAG_PX) {
        const { fromS, pageS, rows } = this.sheet;
        const [onsetS, endS] = [Math.min(drag.from, drag.to), Math.max(drag.from, drag.to)].map(
          (at) => Math.round(100 * (fromS + (pageS * (at - LEFT)) / (this.plot.width - LEFT - RIGHT))),
        );
        const row = Math.min(rows.length - 1, Math.max(0, Math.floor((rows.length * (startY - TOP)) / (this.plot.height - TOP - BOTTOM))));
        onSweep({ onsetS: onsetS / 100, durationS: (endS - onsetS) / 100 }, event.shiftKey ? rows[row].channel.label : undefined);
      }
    });
  }

  #endDrag() {
    const drag = this.#drag;
    this.#drag = null;
    this.plot.draw();
    return drag;
  }

  /** @param {Sheet} sheet */
  #paint(sheet) {
    const { plot } = this;
    const box = { left: LEFT, top: TOP, right: plot.width - RIGHT, bottom: plot.height - BOTTOM };
    const axes = new Axes(plot, box, [sheet.fromS, sheet.fromS + sheet.pageS], [sheet.rows.length, 0]);
    this.#grid(axes, sheet);
    this.#shade(axes, sheet.artefacts, "bad", 0.13);
    this.#shade(axes, sheet.gaps, "edge", 0.2, "No samples");
    this.#shade(axes, sheet.masks, "edge", 0.2, "Masked");
    sheet.rows.forEach((row, i) => this.#row(new Axes(plot, { ...box, top: axes.y(i), bottom: axes.y(i + 1) }, axes.xRange, [-0.5, 0.5]), row, sheet));
    this.#events(axes, sheet.events);
    this.#scaleBar(axes, sheet);
    if (this.#drag) {
      plot.fill({ ...box, left: this.#drag.from, right: this.#drag.to }, "bad", 0.2);
    }
  }

  /**
   * @param {Axes} axes
   * @param {Sheet} sheet
   */
  #grid(axes, { fromS, pageS, stageAt }) {
    const { plot } = this;
    const { top, bottom, right } = axes.box;
    const stepS = pageS <= 30 ? 1 : pageS / 12;
    const labelEvery = pageS <= 10 ? 1 : pageS <= 30 ? 5 : 2;
    for (let i = 0; i * stepS <= pageS; i++) {
      const timeS = fromS + i * stepS;
      const x = Math.round(axes.x(timeS)) + 0.5;
      plot.line([[x, top], [x, bottom]], timeS % EPOCH_S === 0 ? "edge" : "line", { alpha: i % labelEvery ? 0.55 : 1 });
      if (i % labelEvery === 0) {
        plot.text(this.clock.time(timeS), x, bottom + 13, x > right - 20 ? "right" : "center");
      }
    }
    plot.pen.save();
    plot.pen.font = `650 13px ${plot.style.fontFamily}`;
    for (let timeS = fromS; timeS < fromS + pageS; timeS += EPOCH_S) {
      Object.assign(plot.pen, { fillStyle: plot.colour("accent"), textAlign: timeS === fromS ? "right" : "left" });
      plot.pen.fillText(stageAt(timeS + Math.min(pageS, EPOCH_S) / 2), axes.x(timeS) + (timeS === fromS ? -8 : 4), top / 2 + 1);
    }
    plot.pen.restore();
  }

  /**
   * @param {Axes} axes
   * @param {Stretch[]} stretches
   * @param {string} colour
   * @param {number} alpha
   */
  #shade(axes, stretches, colour, alpha, word = "") {
    const [fromS, toS] = axes.xRange;
    for (const { onsetS, durationS } of stretches) {
      if (onsetS < toS && onsetS + durationS > fromS) {
        const [left, right] = [Math.max(fromS, onsetS), Math.min(toS, onsetS + durationS)].map((timeS) => axes.x(timeS));
        this.plot.fill({ ...axes.box, left, right }, colour, alpha);
        if (word && right - left > 80) {
          this.plot.text(word, (left + right) / 2, axes.box.top + 12);
        }
      }
    }
  }

  /**
   * @param {Axes} axes
   * @param {Row} row
   * @param {Sheet} sheet
   */
  #row(axes, row, { rowUv, up }) {
    const { plot } = this;
    const { left, top, right, bottom } = axes.box;
    const middle = axes.y(0);
    this.#shade(axes, row.artefacts, "bad", 0.18);
    if (row.waves) {
      this.#shade(axes, row.waves.spindles, "series-2", 0.2);
      this.#shade(new Axes(plot, { left, right, top: bottom - 4, bottom: bottom - 1.5 }, axes.xRange, [0, 1]), row.waves.slowWaves, "series-0", 0.7);
    }
    if (row.channel.kind === "EEG" && bottom - top >= 30 && rowUv > SLOW_WAVE_UV) {
      for (const side of [-0.5, 0.5]) {
        const y = Math.round(axes.y((side * SLOW_WAVE_UV) / rowUv)) + 0.5;
        plot.line([[left, y], [right, y]], "edge", { dash: [2, 4], alpha: 0.55 });
      }
    }
    Object.assign(plot.pen, { fillStyle: plot.colour(row.bad ? "bad" : "text"), textAlign: "right" });
    plot.pen.fillText(row.bad ? `✕ ${row.label}` : row.label, left - 8, middle, left - 10);

    const [centre, span] = row.channel.kind === "OTHER" ? fitted(row.values) : [0, up * rowUv];
    const pxPerUnit = (bottom - top) / span;
    const { pen } = plot;
    const { values } = row;
    pen.save();
    Object.assign(pen, { strokeStyle: plot.colour("trace"), lineWidth: 1 / devicePixelRatio, globalAlpha: row.bad ? 0.3 : 1 });
    pen.beginPath();
    let lifted = true;
    for (let i = 0; i < values.length; i++) {
      const x = left + ((right - left) * i) / values.length;
      const y = Math.max(TOP, Math.min(plot.height - BOTTOM, middle - (values[i] - centre) * pxPerUnit));
      if (lifted) {
        pen.moveTo(x, y);
      } else {
        pen.lineTo(x, y);
      }
      lifted = Number.isNaN(y);
    }
    pen.stroke();
    pen.restore();
  }

  /**
   * @param {Axes} axes
   * @param {NightEvent[]} events
   */
  #events(axes, events) {
    const { plot } = this;
    const [fromS, toS] = axes.xRange;
    let freeFrom = 0;
    for (const event of events.filter(({ onsetS, durationS }) => onsetS < toS && onsetS + durationS >= fromS)) {
      const x = axes.x(Math.max(fromS, event.onsetS));
      const colour = isStimulus(event) ? "cue" : "muted";
      this.#shade(axes, [event], colour, 0.12);
      if (event.onsetS >= fromS) {
        plot.line([[x, TOP - 4], [x, axes.box.bottom]], colour, { width: 1.5, dash: isStimulus(event) ? [] : [4, 3] });
      }
      const text = describe(event) ?? [event.condition, event.item].filter(Boolean).join(" · ");
      if (x >= freeFrom && toS - fromS <= EPOCH_S) {
        const width = plot.pen.measureText(text).width;
        plot.text(text, Math.max(LEFT, Math.min(x, axes.box.right - width)), TOP / 2, "left");
        freeFrom = x + width + 8;
      }
    }
  }

  /**
   * @param {Axes} axes
   * @param {Sheet} sheet
   */
  #scaleBar({ box }, { rowUv, rows }) {
    const { plot } = this;
    const uv = rowUv / 2;
    const height = (box.bottom - box.top) / rows.length / 2;
    plot.fill({ left: box.right - 66, right: box.right - 1, top: box.bottom - Math.max(height, 14) - 8, bottom: box.bottom - 1 }, "card", 0.85);
    plot.line([[box.right - 8, box.bottom - 4], [box.right - 8, box.bottom - 4 - height]], "text", { width: 2 });
    plot.text(`${uv} µV`, box.right - 14, box.bottom - 4 - Math.max(height, 14) / 2, "right");
  }
}

/**
 * The centre and the span that fit these values into a row.
 * @param {Float32Array} values
 */
function fitted(values) {
  const finite = values.filter(Number.isFinite);
  const [least, most] = [Math.min(...finite), Math.max(...finite)];
  return [(least + most) / 2, 1.2 * (most - least) || 1];
}
