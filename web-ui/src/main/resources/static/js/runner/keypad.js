// The row of squares that the sequence tasks share. Keys are known by their places, whatever the keyboard's layout.
import { FAINT, INK, LIT } from "./stage.js";
/** @import { Input, Stage } from "./stage.js" */

const PITCH_PX = 82;
const SIDE_PX = 70;
const HANDS_APART_PX = 44;

/** @param {number} keys */
const letters = (keys) => [...(keys === 8 ? "ASDFJKL;" : "DFJK")];

/** @type {(keys: number, key: number) => number} */
const centre = (keys, key) => (key - (keys + 1) / 2) * PITCH_PX + (key <= keys / 2 ? -HANDS_APART_PX : HANDS_APART_PX) / 2;

/**
 * @param {Stage} stage
 * @param {number} keys
 */
export function drawKeys(stage, keys, lit = 0) {
  letters(keys).forEach((letter, i) => {
    const left = centre(keys, i + 1) - SIDE_PX / 2;
    Object.assign(stage.pen, { fillStyle: LIT, strokeStyle: INK, lineWidth: 2 });
    stage.pen.strokeRect(left, -SIDE_PX / 2, SIDE_PX, SIDE_PX);
    if (i + 1 === lit) {
      stage.pen.fillRect(left, -SIDE_PX / 2, SIDE_PX, SIDE_PX);
    }
    stage.text(letter, left + SIDE_PX / 2, SIDE_PX - 8, 20, FAINT);
  });
}

/**
 * Which key, from 1, an input presses or touches.
 * @param {Stage} stage
 * @param {number} keys
 * @param {Input} input
 */
export function readKey(stage, keys, input) {
  const place = letters(keys).findIndex((letter, i) => {
    if (input instanceof KeyboardEvent) {
      return input.code === (letter === ";" ? "Semicolon" : `Key${letter}`);
    }
    const [x, y] = stage.place(input);
    return input.type === "pointerdown" && Math.abs(x - centre(keys, i + 1)) < PITCH_PX / 2 && Math.abs(y) < SIDE_PX;
  });
  return place < 0 ? null : place + 1;
}
