import { Axes, Plot, roundTicks, signed } from "./plot.js";
/** @import { Trace } from "./types.js" */

const KEPT_S = 40;
const FRAME_MS = 33;
/** Samples come in bursts. The right edge eases towards the newest over about this long, which hides them. */
const EASE_MS = 400;
const still = matchMedia("(prefers-reduced-motion: reduce)");

/** The scrolling EEG, positive up, with a mark at each cue. */
export class TracePlot {
  /** @type {Trace[]} */
  #pieces = [];
  /** @type {number[]} */
  #cuesS = [];
  #edgeS = NaN;
  #reachedS = -Infinity;
  #drawnAtMs = 0;
  #frame = 0;

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {{spanS: number, scaleUv: number, bare: boolean}} view bare has a scale bar in place of axes
   */
  constructor(canvas, view) {
    this.view = view;
    this.plot = new Plot(canvas, () => this.#paint());
  }

  /** @param {Trace} piece */
  add(piece) {
    // A new connection repeats the last half minute.
    if (this.#pieces.length > 0 && endS(piece) <= this.#newestS()) {
      return;
    }
    this.#pieces = [...this.#pieces.filter((old) => endS(old) > piece.startS - KEPT_S), piece];
    this.#cuesS = this.#cuesS.filter((cueS) => cueS > piece.startS - KEPT_S);
    this.#animate();
  }

  /**
   * Scrolls on when the night does and no samples are shown, as for a blinded viewer.
   * @param {number} timeS
   */
  reach(timeS) {
    this.#reachedS = timeS;
    this.#animate();
  }

  /** @param {number} onsetS */
  mark(onsetS) {
    if (!this.#cuesS.includes(onsetS)) {
      this.#cuesS.push(onsetS);
    }
    this.#animate();
  }

  close() {
    cancelAnimationFrame(this.#frame);
    this.plot.close();
  }

  #newestS() {
    const last = this.#pieces.at(-1);
    return last ? endS(last) : NaN;
  }

  #hidden() {
    return this.#reachedS > 0 && !(this.#reachedS - this.#newestS() < 2);
  }

  #animate() {
    this.#frame ||= requestAnimationFrame((nowMs) => {
      this.#frame = 0;
      const nowS = this.#hidden() ? this.#reachedS : this.#newestS();
      const behindS = nowS - this.#edgeS;
      const elapsedMs = nowMs - this.#drawnAtMs;
      if (elapsedMs >= FRAME_MS) {
        const glides = behindS < 3 && !still.matches;
        this.#edgeS = glides ? this.#edgeS + behindS * Math.min(1, elapsedMs / EASE_MS) : nowS;
        this.#drawnAtMs = nowMs;
        this.plot.draw();
      }
      if (behindS > 0.005 || elapsedMs < FRAME_MS) {
        this.#animate();
      }
    });
  }

  #paint() {
    const { plot } = this;
    const axes = this.#axes();
    const { left, top, right, bottom } = axes.box;
    if (this.#pieces.length === 0 || this.#hidden()) {
      plot.text(this.#hidden() ? "No EEG is shown now" : "Waiting for the signal", (left + right) / 2, (top + bottom) / 2 - 12);
    }
    plot.pen.save();
    plot.pen.beginPath();
    plot.pen.rect(left, top, right - left, bottom - top);
    plot.pen.clip();
    for (const cueS of this.#cuesS) {
      const x = axes.x(cueS - this.#edgeS);
      plot.line([[x, top], [x, bottom]], "cue", { width: 1.5, alpha: 0.8 });
      plot.area([[x - 5, top], [x + 5, top], [x, top + 8]], "cue");
    }
    plot.line(this.#points(axes), "trace", { width: 1.25 });
    plot.pen.restore();
  }

  #axes() {
    const { plot } = this;
    const { spanS, scaleUv, bare } = this.view;
    if (bare) {
      plot.text(`${spanS} s, ±${scaleUv} µV`, 8, plot.height - 10, "left");
      const box = { left: 0, top: 0, right: plot.width, bottom: plot.height };
      return new Axes(plot, box, [-spanS, 0], [-scaleUv, scaleUv]);
    }
    const axes = Axes.filling(plot, [-spanS, 0], [-scaleUv, scaleUv]);
    axes.labelX(roundTicks(-spanS, 0, plot.width / 90), "Time before now (s)");
    const levels = [-3, -2, -1, 0, 1, 2, 3].map((thirds) => (thirds * scaleUv) / 3);
    axes.labelY(levels.map((uv) => [uv, signed(uv)]), "EEG (µV)");
    return axes;
  }

  /** @param {Axes} axes */
  #points(axes) {
    const points = [];
    let expectedS = NaN;
    for (const piece of this.#pieces.filter((each) => endS(each) > this.#edgeS - this.view.spanS)) {
      if (piece.startS - expectedS > 1.5 / piece.rateHz) {
        points.push([0, NaN]);
      }
      for (const [i, uv] of piece.uv.entries()) {
        points.push([axes.x(piece.startS + i / piece.rateHz - this.#edgeS), axes.y(Number(uv))]);
      }
      expectedS = endS(piece);
    }
    return points;
  }
}

/** @param {Trace} piece */
function endS(piece) {
  return piece.startS + piece.uv.length / piece.rateHz;
}
