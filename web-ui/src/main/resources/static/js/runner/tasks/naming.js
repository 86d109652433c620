// Sound and item: a sound is heard, and the name of its picture is learned or typed.
import { studyOrRecall } from "../typing.js";

/** @type {import("../types.js").Play} */
export function play(stage, screen, keep) {
  return studyOrRecall(stage, screen, keep, (whole) => (whole ? stage.picture(screen.picture, 200, 0, -80) : stage.text("Which picture was that?")));
}
