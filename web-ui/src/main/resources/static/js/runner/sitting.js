import { make } from "../dom.js";
import { onServer } from "./clock.js";
import { confirm } from "./panel.js";
import { FAINT } from "./stage.js";
/** @import { Outbox } from "./outbox.js" */
/** @import { Stage } from "./stage.js" */
/** @import { Outcome, Play, Screen, Sitting } from "./types.js" */

/**
 * The modules that these steps need, fetched now since the network may go.
 * @param {Screen[]} screens
 * @returns {Promise<Record<string, Play>>}
 */
export async function loadModules(screens) {
  const names = [...new Set(screens.map((screen) => screen.module))];
  return Object.fromEntries(await Promise.all(names.map(async (name) => [name, (await import(`./tasks/${name}.js`)).play])));
}

/**
 * Plays the steps that are neither stored nor learned, and returns how many trials the sitting then has.
 * @param {Stage} stage
 * @param {Sitting} sitting
 * @param {Record<string, Play>} modules
 * @param {Outbox} outbox
 */
export async function playSitting(stage, { screens, stored }, modules, outbox) {
  let trials = Object.keys(stored).length;
  let resumed = trials > 0;
  /** @type {Screen | null} */
  let unread = null;
  /** @type {number | undefined} */
  let triggerMs;
  /** @type {Map<string | undefined, number>} */
  const rightInARow = new Map();
  /** @type {Outcome[]} */
  const block = [];
  for (const [step, screen] of screens.entries()) {
    const count = (right = false) => rightInARow.set(screen.item, right ? (rightInARow.get(screen.item) ?? 0) + 1 : 0);
    unread = screen.instructions ? screen : unread;
    if (step in stored) {
      count(stored[step]);
      continue;
    }
    if ((rightInARow.get(screen.item) ?? 0) >= (screen.learnedAfter ?? Infinity)) {
      continue;
    }
    if (outbox.refusal) {
      throw outbox.refusal;
    }
    if (unread) {
      // After a reload the scanner is in mid-run, and its next pulse is not the trigger.
      triggerMs = (await instruct(stage, unread, trials === 0 ? screens[0].triggerKey : undefined)) ?? triggerMs;
      unread = null;
    } else if (screen.restMs !== undefined) {
      await rest(stage, screen.restMs, screen.restFeedback ? block.splice(0) : []);
    }
    const first = resumed;
    stage.begin(step);
    await modules[screen.module](stage, screen, (outcome) => {
      count(outcome.right);
      block.push(outcome);
      // The server cannot store half of a character, as a cut-off paste may end in.
      const response = outcome.response?.replace(/[\p{Cs}\p{Cc}]/gu, " ");
      outbox.add({ step, ...outcome, response, rtMs: outcome.rtMs && Math.round(outcome.rtMs * 10) / 10, timing: { ...timing(stage, first), triggerMs } });
    });
    resumed = false;
    trials++;
  }
  return trials;
}

/**
 * @param {Stage} stage
 * @param {boolean} resumed
 */
function timing({ trial, frameMs, scale }, resumed) {
  const { onsetMs, soundMs, droppedFrames, lostFocus } = trial;
  // A false start has no stimulus, and so no marker.
  const marker = onsetMs > 0 ? onServer(onsetMs, frameMs) : {};
  return { onsetMs: performance.timeOrigin + (onsetMs || performance.now()), soundMs, frameMs, droppedFrames, lostFocus, resumed, pxScale: scale, ...marker };
}

/**
 * @param {Stage} stage
 * @param {Screen} screen
 * @param {string} [triggerKey]
 * @returns {Promise<number | undefined>} when the scanner sent that key
 */
async function instruct(stage, { instructions = "", readyMs }, triggerKey) {
  const test = Object.assign(make("button", "Play a test sound"), { className: "quiet", onclick: () => stage.media.beep() });
  stage.draw(() => {});
  await confirm("Continue", [instructions], stage.media.sounds.size > 0 ? [test] : []);
  let trigger = null;
  if (triggerKey) {
    stage.draw(() => stage.text("Waiting for the scanner"));
    trigger = await stage.input((input) => (input instanceof KeyboardEvent && input.key.toLowerCase() === triggerKey) || null, performance.now());
  }
  await stage.hold(() => stage.cross(), readyMs);
  return trigger ? performance.timeOrigin + trigger.timeMs : undefined;
}

/**
 * @param {Stage} stage
 * @param {number} restMs
 * @param {Outcome[]} block
 */
async function rest(stage, restMs, block) {
  const right = block.filter((outcome) => outcome.right);
  const meanMs = right.reduce((sum, outcome) => sum + (outcome.rtMs ?? 0), 0) / right.length;
  for (let leftMs = restMs; leftMs > 0; leftMs -= 1000) {
    await stage.hold(() => {
      stage.text("Rest", 0, -40);
      stage.text(right.length > 0 ? `${Math.round(meanMs)} ms on average · ${block.length - right.length} wrong` : "", 0, 20, 24);
      stage.text(String(Math.ceil(leftMs / 1000)), 0, 80, 28, FAINT);
    }, Math.min(1000, leftMs));
  }
}
