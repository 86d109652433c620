// Explicit recall: a whole sequence is entered from memory.
import { drawKeys, readKey } from "../keypad.js";
import { FAINT } from "../stage.js";

const PAUSE_MS = 500;

/** @type {import("../types.js").Play} */
export async function play(stage, screen, keep) {
  const { keys = 4, length = 0 } = screen;
  /** @type {number[]} */
  const entered = [];
  const paint = () => {
    stage.text(screen.text ?? "", 0, -130);
    drawKeys(stage, keys, entered.at(-1));
    stage.text("● ".repeat(entered.length) + "○ ".repeat(length - entered.length), 0, 130, 24);
    stage.text("Backspace takes a key back", 0, 190, 18, FAINT);
  };
  stage.draw(() => stage.cross());
  const onsetMs = await stage.present(paint, screen.sound, PAUSE_MS);
  const last = await stage.input((input) => {
    const key = readKey(stage, keys, input);
    if (key) {
      entered.push(key);
    } else if (input instanceof KeyboardEvent && input.key === "Backspace") {
      entered.pop();
    }
    return entered.length === length || null;
  }, onsetMs, Infinity, () => stage.draw(paint));
  keep({ response: entered.join(""), rtMs: (last?.timeMs ?? onsetMs) - onsetMs });
}
