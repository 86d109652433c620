import { find } from "../dom.js";
/** @import { Media } from "./media.js" */

/** The side of the square that tasks draw in. A smaller window shrinks it, and the trial says by how much. */
const SIDE_PX = 720;
const LONGEST_SOUND_DELAY_MS = 300;

export const INK = "#f2f3f7";
export const FAINT = "#b4b9c7";
export const LIT = "#ffd166";

/** @typedef {KeyboardEvent | PointerEvent} Input */

/** The screen and the participant's hands, on the clock of the animation frames. The origin is the screen's centre. */
export class Stage {
  canvas = find("canvas", HTMLCanvasElement);
  pen = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext("2d"));
  panel = find("main", HTMLElement);
  scale = 1;
  frameMs = 1000 / 60;
  /** What happened to the present trial. */
  trial = { step: 0, onsetMs: 0, soundMs: /** @type {number | null} */ (null), droppedFrames: 0, lostFocus: false };
  #ending = new AbortController();
  /** @type {Input[]} */
  #inputs = [];
  /** @type {number[]} */
  #gaps = [];
  #lastFrameMs = 0;
  #paint = () => {};

  /** @param {Media} media */
  constructor(media) {
    this.media = media;
    const options = { signal: this.#ending.signal };
    addEventListener("keydown", (event) => this.#take(event), options);
    for (const type of /** @type {const} */ (["pointerdown", "pointermove", "pointerup"])) {
      addEventListener(type, (event) => this.#inputs.push(event), options);
    }
    addEventListener("blur", () => (this.trial.lostFocus = true), options);
    addEventListener("resize", () => this.draw(this.#paint), options);
    document.addEventListener("visibilitychange", () => {
      this.trial.lostFocus = true;
      this.#lastFrameMs = 0;
    }, options);
    requestAnimationFrame((timeMs) => this.#count(timeMs));
  }

  close() {
    this.#ending.abort();
    this.draw(() => {});
  }

  /** @param {number} step */
  begin(step) {
    this.#inputs = [];
    this.trial = { step, onsetMs: 0, soundMs: null, droppedFrames: 0, lostFocus: !document.hasFocus() };
  }

  /** @returns {Promise<number>} */
  frame() {
    return new Promise(requestAnimationFrame);
  }

  /**
   * Returns in the frame whose drawing reaches the screen nearest to this moment.
   * @param {number} atMs
   */
  async until(atMs) {
    let nowMs = await this.frame();
    while (nowMs + 1.5 * this.frameMs < atMs) {
      nowMs = await this.frame();
    }
  }

  /**
   * Draws at once. What is drawn during one frame is on the screen from the next.
   * @param {() => void} paint
   */
  draw(paint) {
    const [width, height] = [innerWidth, innerHeight].map((size) => Math.round(size * devicePixelRatio));
    if (this.canvas.width !== width || this.canvas.height !== height) {
      Object.assign(this.canvas, { width, height });
    }
    this.scale = Math.min(1, innerWidth / SIDE_PX, innerHeight / SIDE_PX);
    this.pen.resetTransform();
    this.pen.clearRect(0, 0, width, height);
    this.pen.setTransform(this.scale * devicePixelRatio, 0, 0, this.scale * devicePixelRatio, width / 2, height / 2);
    this.#paint = paint;
    paint();
  }

  /**
   * Shows something that is no stimulus, for so long.
   * @param {() => void} paint
   */
  async hold(paint, forMs = 0) {
    this.draw(paint);
    await this.until(performance.now() + forMs);
  }

  /**
   * Shows the trial's stimulus after a pause, together with its sound, and returns its onset.
   * @param {() => void} paint
   * @param {string} [sound]
   */
  async present(paint, sound, pauseMs = 0) {
    const wantedMs = performance.now() + pauseMs;
    const heardMs = sound ? this.media.play(sound, wantedMs) : null;
    await this.until(Math.min(heardMs ?? wantedMs, wantedMs + LONGEST_SOUND_DELAY_MS));
    this.draw(paint);
    const onsetMs = await this.frame();
    Object.assign(this.trial, { onsetMs, soundMs: heardMs === null ? null : heardMs - onsetMs });
    // For the browser's profiler, in which a lab can check its own timing.
    performance.mark("onset", { startTime: onsetMs, detail: this.trial.step });
    return onsetMs;
  }

  /**
   * The first input between two moments of which read makes something, judged by the event's own time stamp.
   * @template T
   * @param {(input: Input) => T | null} read
   * @param {number} fromMs
   * @param {() => void} [eachFrame]
   * @returns {Promise<{value: T, timeMs: number} | null>} null once the time is up
   */
  async input(read, fromMs, untilMs = Infinity, eachFrame = undefined) {
    for (let nowMs = fromMs; ; nowMs = await this.frame()) {
      for (let input = this.#inputs.shift(); input; input = this.#inputs.shift()) {
        const value = input.timeStamp >= fromMs && input.timeStamp <= untilMs ? read(input) : null;
        if (value !== null) {
          return { value, timeMs: input.timeStamp };
        }
      }
      if (nowMs + 2.5 * this.frameMs >= untilMs) {
        return null;
      }
      eachFrame?.();
    }
  }

  /** @param {PointerEvent} event */
  place(event) {
    return [(event.clientX - innerWidth / 2) / this.scale, (event.clientY - innerHeight / 2) / this.scale];
  }

  /** @param {string} words */
  text(words, x = 0, y = 0, sizePx = 36, colour = INK) {
    Object.assign(this.pen, { font: `${sizePx}px ${getComputedStyle(this.canvas).fontFamily}`, fillStyle: colour, textAlign: "center", textBaseline: "middle" });
    this.pen.fillText(words, x, y, SIDE_PX);
  }

  cross() {
    this.pen.fillStyle = INK;
    this.pen.fillRect(-12, -1.5, 24, 3);
    this.pen.fillRect(-1.5, -12, 3, 24);
  }

  /**
   * Fitted into a square of this side.
   * @param {string | undefined} name
   * @param {number} sidePx
   */
  picture(name, sidePx, x = 0, y = 0) {
    const image = this.media.pictures.get(name ?? "");
    if (image) {
      const [width, height] = [image.width, image.height].map((size) => (size * sidePx) / Math.max(image.width, image.height));
      this.pen.drawImage(image, x - width / 2, y - height / 2, width, height);
    }
  }

  /** @param {KeyboardEvent} event */
  #take(event) {
    // Some browsers open a search on a letter, or scroll on the space bar.
    if (!this.panel.hasChildNodes() && !event.ctrlKey && !event.metaKey && !event.altKey && !/^F\d/.test(event.code)) {
      event.preventDefault();
    }
    if (!event.repeat || event.code.startsWith("Arrow")) {
      this.#inputs.push(event);
    }
  }

  /** @param {number} timeMs */
  #count(timeMs) {
    if (this.#lastFrameMs > 0) {
      const gapMs = timeMs - this.#lastFrameMs;
      this.#gaps = [...this.#gaps.slice(-59), gapMs];
      this.frameMs = Math.max(1, [...this.#gaps].sort((a, b) => a - b)[this.#gaps.length >> 2]);
      this.trial.droppedFrames = Math.min(100000, this.trial.droppedFrames + Math.max(0, Math.round(gapMs / this.frameMs) - 1));
    }
    this.#lastFrameMs = timeMs;
    if (!this.#ending.signal.aborted) {
      requestAnimationFrame((next) => this.#count(next));
    }
  }
}
