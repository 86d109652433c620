// The psychomotor vigilance task: a counter starts after a wait, and a press stops it.
import { INK, LIT } from "../stage.js";

/** @param {import("../stage.js").Input} input */
const isPress = (input) => (input instanceof KeyboardEvent ? input.code === "Space" : input.type === "pointerdown") || null;

/** @type {import("../types.js").Play} */
export async function play(stage, screen, keep) {
  const box = (words = "") => {
    Object.assign(stage.pen, { strokeStyle: INK, lineWidth: 2 });
    stage.pen.strokeRect(-150, -55, 300, 110);
    stage.text(words, 0, 3, 56, LIT);
  };
  const startMs = performance.now();
  stage.draw(box);
  let shown = "Too soon";
  if (await stage.input(isPress, startMs, startMs + (screen.pauseMs ?? 0))) {
    keep({ response: "early" });
  } else {
    const onsetMs = await stage.present(() => box("0"));
    const count = () => stage.draw(() => box(String(Math.round(performance.now() - onsetMs))));
    const press = await stage.input(isPress, startMs, onsetMs + (screen.showMs ?? 0), count);
    if (press && press.timeMs < onsetMs) {
      keep({ response: "early" });
    } else {
      keep(press ? { response: "press", rtMs: press.timeMs - onsetMs } : {});
      shown = press ? String(Math.round(press.timeMs - onsetMs)) : "Too slow";
    }
  }
  await stage.hold(() => box(shown), screen.feedbackMs);
}
