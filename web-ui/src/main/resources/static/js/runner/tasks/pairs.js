// Word pairs: the first word is shown, and the second is learned or typed.
import { studyOrRecall } from "../typing.js";

/** @type {import("../types.js").Play} */
export function play(stage, screen, keep) {
  return studyOrRecall(stage, screen, keep, () => stage.text(screen.text ?? "", 0, 0, 48));
}
