import { make } from "./dom.js";

/** @typedef {{left: number, top: number, right: number, bottom: number}} Box */
/** @typedef {[value: number, label: string][]} Ticks */
/** @typedef {{width?: number, dash?: number[], alpha?: number}} Stroke */

const DASHES = [[], [7, 4], [2, 3], [10, 3, 2, 3]];
const KEYS = ["key", "key dashed", "key dotted", "key dashed"];

/** A canvas that is drawn in CSS pixels and the theme's colours, and again when its size or the theme changes. */
export class Plot {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {(plot: Plot) => void} paint
   */
  constructor(canvas, paint) {
    this.canvas = canvas;
    this.paint = paint;
    this.pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    this.style = getComputedStyle(canvas);
    this.width = 0;
    this.height = 0;
    this.redraw = () => this.draw();
    this.observer = new ResizeObserver(this.redraw);
    this.observer.observe(canvas);
    addEventListener("themechange", this.redraw);
  }

  close() {
    this.observer.disconnect();
    removeEventListener("themechange", this.redraw);
  }

  draw() {
    this.width = this.canvas.clientWidth;
    this.height = this.canvas.clientHeight;
    const [across, down] = [this.width, this.height].map((size) => Math.round(size * devicePixelRatio));
    if (this.canvas.width !== across || this.canvas.height !== down) {
      this.canvas.width = across;
      this.canvas.height = down;
    }
    this.pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    this.pen.clearRect(0, 0, this.width, this.height);
    this.pen.font = `12px ${this.style.fontFamily}`;
    this.pen.textBaseline = "middle";
    this.pen.lineJoin = "round";
    if (this.width > 0) {
      this.paint(this);
    }
  }

  /** @param {string} name of a property in theme.css */
  colour(name) {
    return this.style.getPropertyValue(`--${name}`).trim();
  }

  /**
   * @param {string} text
   * @param {number} x
   * @param {number} y
   * @param {CanvasTextAlign} align
   */
  text(text, x, y, align = "center") {
    this.pen.fillStyle = this.colour("muted");
    this.pen.textAlign = align;
    this.pen.fillText(text, x, y);
  }

  /**
   * @param {number[][]} points a point whose y is NaN breaks the line
   * @param {string} colour
   * @param {Stroke} stroke
   */
  line(points, colour, { width = 1, dash = [], alpha = 1 } = {}) {
    this.pen.save();
    Object.assign(this.pen, { strokeStyle: this.colour(colour), lineWidth: width, globalAlpha: alpha });
    this.pen.setLineDash(dash);
    this.#path(points);
    this.pen.stroke();
    this.pen.restore();
  }

  /**
   * @param {number[][]} points
   * @param {string} colour
   */
  area(points, colour, alpha = 1) {
    this.pen.save();
    Object.assign(this.pen, { fillStyle: this.colour(colour), globalAlpha: alpha });
    this.#path(points);
    this.pen.fill();
    this.pen.restore();
  }

  /**
   * @param {Box} box
   * @param {string} colour
   */
  fill({ left, top, right, bottom }, colour, alpha = 1) {
    this.area([[left, top], [right, top], [right, bottom], [left, bottom]], colour, alpha);
  }

  /** @param {number[][]} points */
  #path(points) {
    this.pen.beginPath();
    let lifted = true;
    for (const [x, y] of points) {
      if (lifted) {
        this.pen.moveTo(x, y);
      } else {
        this.pen.lineTo(x, y);
      }
      lifted = Number.isNaN(y);
    }
  }
}

/** A rectangle of a plot, with its two scales. */
export class Axes {
  /**
   * @param {Plot} plot
   * @param {Box} box
   * @param {number[]} xRange left and right
   * @param {number[]} yRange bottom and top
   */
  constructor(plot, box, xRange, yRange) {
    this.plot = plot;
    this.box = box;
    this.xRange = xRange;
    this.yRange = yRange;
  }

  /**
   * Axes that fill the plot, less room for their labels.
   * @param {Plot} plot
   * @param {number[]} xRange
   * @param {number[]} yRange
   */
  static filling(plot, xRange, yRange) {
    return new Axes(plot, { left: 60, top: 10, right: plot.width - 12, bottom: plot.height - 42 }, xRange, yRange);
  }

  /** @param {number} value */
  x(value) {
    const [from, to] = this.xRange;
    return this.box.left + ((value - from) / (to - from)) * (this.box.right - this.box.left);
  }

  /** @param {number} value */
  y(value) {
    const [from, to] = this.yRange;
    return this.box.bottom - ((value - from) / (to - from)) * (this.box.bottom - this.box.top);
  }

  /**
   * @param {Ticks} ticks
   * @param {string} title
   */
  labelX(ticks, title, grid = true) {
    const { left, top, right, bottom } = this.box;
    for (const [value, label] of ticks) {
      const x = Math.round(this.x(value)) + 0.5;
      this.plot.line([[x, grid ? top : bottom], [x, bottom + 4]], "line");
      this.plot.text(label, x, bottom + 15);
    }
    this.plot.text(title, (left + right) / 2, bottom + 34);
  }

  /**
   * @param {Ticks} ticks
   * @param {string} title
   */
  labelY(ticks, title, grid = true) {
    const { left, top, right, bottom } = this.box;
    for (const [value, label] of ticks) {
      const y = Math.round(this.y(value)) + 0.5;
      this.plot.line([[left - 4, y], [grid ? right : left, y]], "line");
      this.plot.text(label, left - 8, y, "right");
    }
    this.plot.pen.save();
    this.plot.pen.translate(8, (top + bottom) / 2);
    this.plot.pen.rotate(-Math.PI / 2);
    this.plot.text(title, 0, 0);
    this.plot.pen.restore();
  }
}

/**
 * How a series is told from the others: by dash as well as colour.
 * @param {number} index
 */
export function seriesOf(index) {
  return { colour: `series-${index % 4}`, dash: DASHES[(index + Math.floor(index / 4)) % 4] };
}

/**
 * A series' item in a legend.
 * @param {number} index
 * @param {string} name
 */
export function legendKey(index, name) {
  const { colour, dash } = seriesOf(index);
  const key = Object.assign(make("li", name), { className: KEYS[DASHES.indexOf(dash)] });
  key.style.setProperty("--key", `var(--${colour})`);
  return key;
}

/**
 * Round values within a range.
 * @param {number} from
 * @param {number} to
 * @param {number} most
 * @returns {Ticks}
 */
export function roundTicks(from, to, most, leastStep = 0) {
  const rough = Math.max(leastStep, (to - from) / most);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  /** @type {Ticks} */
  const ticks = [];
  for (let i = Math.ceil(from / step); i * step <= to; i++) {
    ticks.push([i * step, signed(Number((i * step).toPrecision(10)))]);
  }
  return ticks;
}

/**
 * With a true minus sign.
 * @param {number} value
 */
export function signed(value) {
  return String(value).replace("-", "−");
}
