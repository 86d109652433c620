// Target detection: a scene is shown for a fixed time, during which the answer must come.
import { FAINT, LIT } from "../stage.js";

/** @type {Record<string, string>} */
const KEYS = { KeyF: "absent", KeyJ: "present" };

/** @type {import("../types.js").Play} */
export async function play(stage, screen, keep) {
  const paint = (given = "") => {
    stage.picture(screen.picture, 640, 0, -20);
    stage.text("F: no target", -200, 330, 22, given === "absent" ? LIT : FAINT);
    stage.text("J: target", 200, 330, 22, given === "present" ? LIT : FAINT);
  };
  stage.draw(() => stage.cross());
  const onsetMs = await stage.present(paint, undefined, screen.pauseMs);
  const endMs = onsetMs + (screen.showMs ?? 0);
  const press = await stage.input((input) => {
    if (input instanceof KeyboardEvent) {
      return KEYS[input.code] ?? null;
    }
    return input.type === "pointerdown" && input.pointerType === "touch" ? KEYS[stage.place(input)[0] < 0 ? "KeyF" : "KeyJ"] : null;
  }, onsetMs, endMs);
  keep(press ? { response: press.value, rtMs: press.timeMs - onsetMs } : {});
  stage.draw(() => paint(press?.value));
  await stage.until(endMs);
  if (screen.feedbackMs !== undefined) {
    await stage.hold(() => {
      stage.text(!press ? "Too slow" : press.value === screen.answer ? "✓ Right" : "✕ Wrong", 0, -30);
      stage.text(screen.answer === "present" ? "There was a target." : "There was no target.", 0, 30, 26);
    }, screen.feedbackMs);
  }
}
