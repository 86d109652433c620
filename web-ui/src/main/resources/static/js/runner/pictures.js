// The pictures that come with the tasks. A recipe always gives the same picture.
import { make } from "../dom.js";

/** @type {Record<string, string>} */
const COLOURS = { blue: "#4aa3ff", yellow: "#ffd23f", red: "#e8452c", white: "#ffffff" };

/**
 * Outlines within ±50.
 * @type {Record<string, string>}
 */
const SHAPES = {
  circle: "M-44 0a44 44 0 1 0 88 0a44 44 0 1 0-88 0",
  ring: "M-44 0a44 44 0 1 0 88 0a44 44 0 1 0-88 0M-24 0a24 24 0 1 1 48 0a24 24 0 1 1-48 0",
  heart: "M0 44C-70-6-36-62 0-24C36-62 70-6 0 44",
  moon: "M26-40A46 46 0 1 0 26 40A44 44 0 0 1 26-40",
  drop: "M0-48C14-22 32-6 32 14A32 32 0 0 1-32 14C-32-6-14-22 0-48",
  flower: "M0-24A19 19 0 1 1 23-7A19 19 0 1 1 14 19A19 19 0 1 1-14 19A19 19 0 1 1-23-7A19 19 0 1 1 0-24",
  square: "M-38-38H38V38H-38Z",
  triangle: "M0-42L46 38H-46Z",
  star: "M0-48L11-15H46L18 6L28 40L0 19L-28 40L-18 6L-46-15H-11Z",
  cross: "M-14-44H14V-14H44V14H14V44H-14V14H-44V-14H-14Z",
  arrow: "M-46-14H6V-38L48 0L6 38V14H-46Z",
  diamond: "M0-48L32 0L0 48L-32 0Z",
};
const FIGURE = "M-11-36a11 11 0 1 0 22 0a11 11 0 1 0-22 0M-26-22H26V-12H12V48H3V12H-3V48H-12V-12H-26Z";
const CLUTTER = ["circle", "square", "triangle", "diamond", "drop", "moon", "arrow", "cross"];
const EARTH = ["#7d7358", "#5d6b53", "#9a8c69", "#6b6f7a", "#87705c"];

/** @param {string} recipe shape:COLOUR:SHAPE, or scene:present/NUMBER:VIEW:SET */
export function generate(recipe) {
  const [kind, first, second, ...rest] = recipe.split(":");
  const canvas = Object.assign(make("canvas"), kind === "shape" ? { width: 256, height: 256 } : { width: 640, height: 480 });
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.translate(canvas.width / 2, canvas.height / 2);
  if (kind === "shape") {
    stamp(pen, SHAPES[second], COLOURS[first], [0, 0], 2.5, 0);
  } else {
    scene(pen, first, second === "1", rest.join(":"));
  }
  return canvas;
}

/**
 * Clutter that may hide a figure, in the set "people", or else a star. The second view is mirrored, turned and nearer.
 * @param {CanvasRenderingContext2D} pen
 * @param {string} name
 * @param {boolean} secondView
 * @param {string} set
 */
function scene(pen, name, secondView, set) {
  let state = [...`${set}/${name}`].reduce((hash, letter) => Math.imul(hash ^ letter.charCodeAt(0), 16777619), 2166136261);
  const share = () => (state = Math.imul(state ^ (state >>> 15), 2246822507) + 1013904223 >>> 0) / 2 ** 32;
  const within = (/** @type {number} */ reach) => (2 * share() - 1) * reach;
  const any = (/** @type {string[]} */ list) => list[Math.floor(share() * list.length)];
  pen.fillStyle = "#3f4238";
  pen.fillRect(-320, -240, 640, 480);
  if (secondView) {
    pen.scale(-1.15, 1.15);
    pen.rotate(0.2);
  }
  for (let i = 0; i < 110; i++) {
    stamp(pen, SHAPES[any(CLUTTER)], any(EARTH), [within(350), within(280)], 0.3 + share() * 0.4, within(Math.PI));
  }
  if (name.startsWith("present")) {
    stamp(pen, set === "people" ? FIGURE : SHAPES.star, any(EARTH), [within(210), within(130)], 0.5, within(0.4));
  }
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {string} outline
 * @param {string} colour
 * @param {number[]} at
 * @param {number} scale
 * @param {number} turn
 */
function stamp(pen, outline, colour, [x, y], scale, turn) {
  const path = new Path2D(outline);
  pen.save();
  pen.translate(x, y);
  pen.rotate(turn);
  pen.scale(scale, scale);
  Object.assign(pen, { fillStyle: colour, strokeStyle: "#23252b", lineWidth: 3, lineJoin: "round" });
  pen.fill(path);
  pen.stroke(path);
  pen.restore();
}
