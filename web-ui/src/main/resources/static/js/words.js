/** @import { NightEvent } from "./types.js" */

/** @type {Record<string, string>} */
const REASONS = {
  stopped: "Stimulation is over for tonight",
  paused: "Paused by a person",
  stale: "Samples are arriving late",
  missing: "Samples are missing",
  flat: "Flat signal",
  clipped: "Clipped signal",
  amplitude: "Implausible amplitude",
  blanking: "Blanked after a burst",
  unscored: "No stage is known",
  stage: "Not in a target stage",
  settling: "Waiting for stable sleep",
  slow_wave_power: "Too little slow-wave power",
  spacing: "Too soon after the last cue",
  spindle: "Too near a spindle",
  balance: "Keeping the conditions in balance",
  unlikely: "Reactivation is unlikely (experimental predictor)",
  predictor_unready: "The experimental predictor is waiting for clean signal",
  ceiling: "Above the bed's ceiling",
  late: "It would have been late",
  dose: "The night's dose is reached",
  time: "The time limit is reached",
  count: "The count is reached",
  arousals: "Too many arousals",
  forbidden: "The participant has left or is barred",
  suppression: "Slow waves were suppressed",
};

/**
 * A code such as not_stable, as words.
 * @param {string} code
 */
export function readable(code) {
  const words = code.replaceAll("_", " ");
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/**
 * Why a gate is closed or a cue was withheld. An agent may know reasons that this list does not.
 * @param {string} code
 */
export function reason(code) {
  return Object.hasOwn(REASONS, code) ? REASONS[code] : readable(code);
}

/** @param {string | undefined} stage */
export function stageName(stage) {
  return stage === "W" ? "Wake" : stage === "R" ? "REM" : (stage ?? "Unknown");
}

/** @param {NightEvent} event */
export function isStimulus(event) {
  return event.type === "cue" || event.type === "burst";
}

/**
 * A line for the log, or null for the kinds of event that come too often.
 * @param {NightEvent} event
 */
export function describe(event) {
  const why = reason(event.reason ?? "unknown").toLowerCase();
  switch (event.type) {
    case "stage":
      return `${event.item ? `${stageName(event.item)}, gate` : "Gate"} ${event.reason ? `closed: ${why}` : "open"}`;
    case "command":
      return `Command: ${event.item?.replaceAll("_", " ")} ${event.reason ?? ""}`.trim();
    case "note":
      return `Note: ${event.reason}`;
    case "biocal":
      return `Biocalibration: ${event.item?.replaceAll("_", " ")}`;
    case "alarm":
      return `Alarm: ${event.reason}`;
    case "block":
      return `Block ${event.item} started`;
    case "gap":
      return `No samples for ${event.durationS.toFixed(1)} s`;
    case "stop":
      return `Stimulation ended: ${why}`;
    default:
      return null;
  }
}

/** @param {number} seconds */
export function duration(seconds) {
  const minutes = Math.floor(seconds / 60);
  if (minutes < 1) {
    return `${Math.max(0, Math.floor(seconds))} s`;
  }
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${String(minutes % 60).padStart(2, "0")} min`;
}

/** A night's seconds as times on its site's clock. */
export class SiteClock {
  /** @param {HTMLElement} page has the night's start and zone */
  constructor(page) {
    const timeZone = page.dataset.zone;
    this.startMs = Date.parse(page.dataset.started ?? "");
    this.format = new Intl.DateTimeFormat("en-GB", { timeZone, timeStyle: "medium" });
    this.label = `Time (${timeZone})`;
  }

  /** @param {number} seconds */
  time(seconds) {
    return this.format.format(Math.round(this.startMs + seconds * 1000));
  }

  /**
   * Round times between the start and the end.
   * @param {number} endS
   * @param {number} most
   * @returns {[number, string][]}
   */
  ticks(endS, most) {
    const stepS = 60 * ([1, 2, 5, 10, 15, 30, 60, 120, 360].find((minutes) => endS / 60 / minutes <= most) ?? 1440);
    const [hour, minute, second] = this.time(0).split(":").map(Number);
    const ofDayS = hour * 3600 + minute * 60 + second + (this.startMs % 1000) / 1000;
    /** @type {[number, string][]} */
    const ticks = [];
    for (let at = Math.ceil(ofDayS / stepS) * stepS - ofDayS; at <= endS; at += stepS) {
      ticks.push([at, this.time(at).slice(0, 5)]);
    }
    return ticks;
  }
}
