import { raise } from "./alarm.js";
import { show } from "./dom.js";
import { duration, isStimulus, readable, reason, stageName } from "./words.js";
/** @import { TracePlot } from "./trace.js" */
/** @import { Status, Update } from "./types.js" */

/** An agent reports a few times a second; after this long, what it last said is no longer shown as current. */
const SILENCE_MS = 5000;
/** Long enough for the agent or this browser to connect again after a hiccup. */
const ALARM_AFTER_MS = 15000;

/** One session's state, written into the fields that a tile or a page has. */
export class Monitor {
  /** @type {Status | undefined} */
  status;
  /** @type {"unknown" | "linked" | "lost" | "ended"} */
  link = "unknown";
  #heardAtMs = performance.now();
  /** @type {string[]} */
  #alarms = [];

  /** Why the predictor held the latest cue back, if it did. */
  #held = "";

  /**
   * @param {HTMLElement} root
   * @param {TracePlot} trace
   */
  constructor(root, trace) {
    this.root = root;
    this.trace = trace;
    this.timer = setInterval(() => this.#render(), 1000);
  }

  /** @param {Update} update */
  take({ linked, message }) {
    if (this.link !== "ended") {
      this.link = linked ? "linked" : "lost";
    }
    if (message?.message === "status") {
      this.status = message;
      this.#heardAtMs = linked ? performance.now() : this.#heardAtMs;
      this.trace.reach(message.timeS);
    } else if (message?.message === "panel") {
      this.#alarms = message.alarms;
    } else if (message?.message === "trace") {
      this.trace.add(message);
    } else if (message?.message === "events") {
      message.events.filter(isStimulus).forEach((cue) => this.trace.mark(cue.onsetS));
      const offered = message.events.filter((event) => isStimulus(event) || event.type === "withheld").at(-1);
      if (offered) {
        this.#held = offered.reason === "unlikely" || offered.reason === "predictor_unready" ? `Cue held. ${reason(offered.reason)}` : "";
      }
    } else if (message?.message === "ended") {
      this.link = "ended";
    }
    this.#render();
  }

  /** This browser has lost the server, and knows nothing about the bed. */
  loseServer() {
    this.link = "unknown";
    this.#render();
  }

  close() {
    clearInterval(this.timer);
    this.trace.close();
    raise(this, []);
  }

  /** @param {number} silentMs */
  #showAlarms(silentMs) {
    let alarms = this.#alarms;
    if (this.link === "ended") {
      alarms = [];
    } else if (silentMs > ALARM_AFTER_MS) {
      alarms = [this.link === "unknown" ? "This browser has lost the server, so no alarm can reach it." : "The bedside agent is not answering. Check that it still runs."];
    }
    show(this.root, "alarms", alarms.join(" "), "bad");
    this.root.querySelector("[data-field=alarms]")?.toggleAttribute("hidden", alarms.length === 0);
    raise(this, alarms);
  }

  #render() {
    const { root, status, link } = this;
    const silentMs = performance.now() - this.#heardAtMs;
    const current = link === "linked" && silentMs < SILENCE_MS;
    root.classList.toggle("stale", !current);
    this.#showAlarms(silentMs);
    if (current) {
      show(root, "link", "Connected", "good");
    } else if (link === "ended") {
      show(root, "link", "Ended");
    } else if (link === "lost") {
      show(root, "link", "Link lost", "bad");
    } else {
      show(root, "link", link === "linked" ? "Silent" : "Connecting", "warn");
    }
    if (status) {
      const closed = status.closedBecause;
      show(root, "stage", stageName(status.stage));
      show(root, "confidence", status.stage ? `${Math.round(status.confidence * 100)} % confident` : "not judged yet");
      show(root, "gate", status.paused ? "Paused" : closed ? "Closed" : "Open", gateTone(status));
      show(root, "why", status.paused ? reason("paused") : closed ? reason(closed) : this.#held || "Cues may play");
      show(root, "quality", readable(status.quality), status.quality === "good" ? "good" : "bad");
      show(root, "cues", String(status.stimuli));
      show(root, "elapsed", current ? `${duration(status.timeS)} recorded` : `no news for ${duration(silentMs / 1000)}`);
    }
    if (link === "lost") {
      show(root, "why", "Unknown: the bed runs on without the link");
    }
  }
}

/** @param {Status} status */
function gateTone(status) {
  if (status.paused) {
    return "warn";
  }
  return status.closedBecause ? undefined : "good";
}
