// Item and location: a picture is seen at its place on a grid, or dragged there from the centre.
import { LIT } from "../stage.js";
/** @import { Input, Stage } from "../stage.js" */

const EDGE_PX = 350;
const PICTURE_PX = 96;
const ARROW_PX = 10;
/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @type {import("../types.js").Play} */
export async function play(stage, screen, keep) {
  const home = [screen.x ?? 0, screen.y ?? 0];
  const paintAt = (/** @type {number[]} */ [x, y]) => {
    grid(stage);
    stage.picture(screen.picture, PICTURE_PX, x, y);
  };
  stage.draw(() => grid(stage));
  if (screen.showMs !== undefined) {
    await stage.until((await stage.present(() => paintAt(home), screen.sound, screen.pauseMs)) + screen.showMs);
    keep({});
    return;
  }
  const hand = new Hand(stage);
  const onsetMs = await stage.present(() => paintAt(hand.at), screen.sound, screen.pauseMs);
  const dropped = await stage.input((input) => hand.follow(input), onsetMs, Infinity, () => stage.draw(() => paintAt(hand.at)));
  const [x, y] = hand.at;
  keep({ place: [x, y], rtMs: (dropped?.timeMs ?? onsetMs) - onsetMs, right: Math.hypot(x - home[0], y - home[1]) <= (screen.withinPx ?? 0) });
  if (screen.feedbackMs !== undefined) {
    await stage.hold(() => {
      paintAt(home);
      stage.pen.strokeStyle = LIT;
      stage.pen.strokeRect(x - PICTURE_PX / 2, y - PICTURE_PX / 2, PICTURE_PX, PICTURE_PX);
    }, screen.feedbackMs);
  }
}

/** Moves the picture by pointer or by arrow keys. */
class Hand {
  at = [0, 0];
  /** @type {number[] | null} */
  #grip = null;

  /** @param {Stage} stage */
  constructor(stage) {
    this.stage = stage;
  }

  /**
   * True once the picture is let go. A click that moves nothing is taken for a slip.
   * @param {Input} input
   */
  follow(input) {
    if (input instanceof KeyboardEvent) {
      this.#move(this.at.map((px, axis) => px + ARROW_PX * (ARROWS[input.code]?.[axis] ?? 0)));
      return input.key === "Enter" || null;
    }
    const pointer = this.stage.place(input);
    const grip = this.#grip;
    if (input.type === "pointerdown") {
      const offset = pointer.map((px, axis) => px - this.at[axis]);
      this.#grip = offset.every((px) => Math.abs(px) <= PICTURE_PX * 0.75) ? offset : null;
    } else if (grip) {
      this.#move(pointer.map((px, axis) => px - grip[axis]));
      if (input.type === "pointerup") {
        this.#grip = null;
        return this.at.some((px) => px !== 0) || null;
      }
    }
    return null;
  }

  /** @param {number[]} to */
  #move(to) {
    this.at = to.map((px) => Math.round(Math.max(-EDGE_PX, Math.min(EDGE_PX, px))));
  }
}

/** @param {Stage} stage */
function grid({ pen }) {
  pen.fillStyle = "#777d8e";
  for (let px = -EDGE_PX; px <= EDGE_PX; px += EDGE_PX / 4) {
    pen.fillRect(px - 0.5, -EDGE_PX, 1, 2 * EDGE_PX);
    pen.fillRect(-EDGE_PX, px - 0.5, 2 * EDGE_PX, 1);
  }
}
