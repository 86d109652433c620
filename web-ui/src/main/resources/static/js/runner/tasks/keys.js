// Serial reaction time, and its imagery: a square lights up, and its key is pressed or imagined.
import { drawKeys, readKey } from "../keypad.js";

/** @type {import("../types.js").Play} */
export async function play(stage, screen, keep) {
  const keys = screen.keys ?? 4;
  const paint = (lit = 0) => {
    drawKeys(stage, keys, lit);
    stage.text(screen.text ?? "", 0, -110);
  };
  const read = (/** @type {import("../stage.js").Input} */ input) => readKey(stage, keys, input);
  stage.draw(paint);
  if (screen.leadSound) {
    stage.media.play(screen.leadSound, performance.now());
  }
  const onsetMs = await stage.present(() => paint(screen.key), screen.sound, screen.pauseMs);
  const endMs = onsetMs + (screen.showMs ?? Infinity);
  const press = await stage.input(read, onsetMs, endMs);
  keep(press ? { response: String(press.value), rtMs: press.timeMs - onsetMs, right: press.value === screen.key } : {});
  if (screen.showMs !== undefined) {
    await stage.until(endMs);
  } else if (screen.untilRight && press?.value !== screen.key) {
    await stage.input((input) => read(input) === screen.key || null, onsetMs);
  }
}
