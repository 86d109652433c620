import { make } from "../dom.js";
import { say } from "./panel.js";
import { LIT } from "./stage.js";
/** @import { Stage } from "./stage.js" */
/** @import { Keep, Screen } from "./types.js" */

/**
 * Case, accents, spaces and punctuation do not count, as in the server's scores.
 * @param {string} text
 */
const plain = (text) => text.normalize("NFKD").toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

/**
 * Plays a step of paired learning: the cue with its answer for a while, or the cue alone until something is typed.
 * @param {Stage} stage
 * @param {Screen} screen
 * @param {Keep} keep
 * @param {(whole: boolean) => void} paint the cue, with whatever else goes with the answer
 */
export async function studyOrRecall(stage, screen, keep, paint) {
  const whole = () => {
    paint(true);
    stage.text(screen.answer ?? "", 0, 70, 40, LIT);
  };
  stage.draw(() => stage.cross());
  if (screen.showMs !== undefined) {
    await stage.until((await stage.present(whole, screen.sound, screen.pauseMs)) + screen.showMs);
    keep({});
    return;
  }
  const field = Object.assign(make("input"), { ariaLabel: "Your answer", autocomplete: "off", autocapitalize: "off", spellcheck: false, maxLength: 200 });
  const form = Object.assign(make("form", field), { className: "low" });
  /** @type {Promise<number>} */
  const sent = new Promise((resolve) => (form.onsubmit = (event) => {
    event.preventDefault();
    resolve(event.timeStamp);
  }));
  const onsetMs = await stage.present(() => {
    paint(false);
    if (!form.isConnected) {
      say(form);
      field.focus();
    }
  }, screen.sound, screen.pauseMs);
  const rtMs = Math.max(0, (await sent) - onsetMs);
  const right = screen.answer === undefined ? undefined : plain(field.value) === plain(screen.answer);
  stage.draw(() => {});
  say();
  keep({ response: field.value, rtMs, right });
  if (screen.feedbackMs !== undefined) {
    await stage.hold(() => {
      whole();
      stage.text(right ? "✓ Right" : "✕ Not that", 0, 140, 26);
    }, screen.feedbackMs);
  }
}
