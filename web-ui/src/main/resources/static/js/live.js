import { Controls } from "./controls.js";
import { find, make, show } from "./dom.js";
import { Monitor } from "./monitor.js";
import { drawHypnogram } from "./night.js";
import { Plot } from "./plot.js";
import { follow, request } from "./server.js";
import { TracePlot } from "./trace.js";
import { SiteClock, describe, duration, isStimulus } from "./words.js";
/** @import { NightEvent, Update } from "./types.js" */

const LOG_LINES = 6;
const LEAST_SHOWN_S = 300;

const page = find("main", HTMLElement);
const session = page.dataset.session ?? "";
const clock = new SiteClock(page);
const trace = new TracePlot(find("#trace", HTMLCanvasElement), { spanS: 20, scaleUv: 150, bare: false });
const monitor = new Monitor(page, trace);
const soFar = new Plot(find("#so-far", HTMLCanvasElement), paintSoFar);
const pause = /** @type {HTMLButtonElement | null} */ (document.getElementById("pause"));
const card = document.getElementById("controls");
const controls = card && new Controls(card, session);

/** @type {NightEvent[]} */
const stageChanges = [];
/** @type {number[]} */
const cuesS = [];
/** Events 1 to this one have been taken. */
let known = 0;
let behind = true;
let fetching = false;

/**
 * @param {number} firstSequence
 * @param {NightEvent[]} events
 */
function takeEvents(firstSequence, events) {
  if (firstSequence > known + 1) {
    behind = true;
    return;
  }
  const fresh = events.slice(known + 1 - firstSequence);
  known += fresh.length;
  const log = find("#log", HTMLElement);
  for (const event of fresh) {
    if (event.type === "stage") {
      stageChanges.push(event);
    } else if (isStimulus(event)) {
      cuesS.push(event.onsetS);
    }
    const line = describe(event);
    if (line) {
      log.prepend(make("li", make("time", clock.time(event.onsetS)), make("span", line)));
      log.children[LOG_LINES]?.remove();
    }
  }
}

/** Fetches the events that came before this page, or while its socket was down. */
async function catchUp() {
  fetching = true;
  behind = false;
  for (let more = true; more; ) {
    const after = known;
    const response = await request(`/api/v1/sessions/${session}/events?after=${after}`);
    /** @type {NightEvent[] | null} */
    const events = response?.ok ? await response.json().catch(() => null) : null;
    takeEvents(after + 1, events ?? []);
    behind ||= !events;
    more = Boolean(events?.length);
  }
  fetching = false;
  soFar.draw();
}

function nowS() {
  return Math.max(monitor.status?.timeS ?? 0, stageChanges.at(-1)?.onsetS ?? 0, cuesS.at(-1) ?? 0);
}

/** @param {Plot} plot */
function paintSoFar(plot) {
  const stages = stageChanges.map((change, i) => ({
    onsetS: change.onsetS,
    durationS: (stageChanges[i + 1]?.onsetS ?? nowS()) - change.onsetS,
    stage: change.item,
    gateOpen: !change.reason,
  }));
  const endS = Math.max(LEAST_SHOWN_S, nowS());
  const box = { left: 60, top: 4, right: plot.width - 16, bottom: plot.height - 42 };
  drawHypnogram(plot, box, endS, stages, cuesS).labelX(clock.ticks(endS, plot.width / 90), clock.label, false);
}

/** @param {Update} update */
function take(update) {
  monitor.take(update);
  if (update.message?.message === "events") {
    takeEvents(update.message.firstSequence, update.message.events);
  } else if (update.message?.message === "panel") {
    controls?.take(update.message);
  } else if (update.message?.message === "ended") {
    location.replace(`/sessions/${session}/outcome`);
  }
  showPause();
}

/** The button follows what the agent reports, never what was last asked of it. */
function showPause() {
  controls?.link(monitor.link === "linked");
  if (pause) {
    pause.disabled = monitor.link !== "linked";
    const label = monitor.status?.paused ? "Resume stimulation" : "Pause stimulation";
    if (pause.textContent !== label) {
      pause.textContent = label;
    }
  }
}

pause?.addEventListener("click", async (click) => {
  // The second half of a double click would undo the first.
  if (click.detail > 1) {
    return;
  }
  const response = await request(`/api/v1/sessions/${session}/${monitor.status?.paused ? "resume" : "pause"}`, "POST");
  const refusal = find("#refusal", HTMLElement);
  const problem = await response?.json().catch(() => null);
  refusal.textContent = problem?.detail ?? "The command was not sent. Reload this page, or do it at the bedside.";
  refusal.hidden = Boolean(response?.ok);
});

for (const [id, setting] of /** @type {const} */ ([["#span", "spanS"], ["#scale", "scaleUv"]])) {
  const select = find(id, HTMLSelectElement);
  trace.view[setting] = Number(select.value);
  select.addEventListener("change", () => {
    trace.view[setting] = Number(select.value);
    trace.plot.draw();
  });
}

follow([session], take, () => {
  behind = true;
  monitor.loseServer();
  showPause();
});
catchUp();
setInterval(() => {
  if (behind && !fetching && monitor.link !== "unknown") {
    catchUp();
  }
  const lastS = cuesS.at(-1);
  show(page, "last-cue", lastS === undefined ? "none yet" : `the last ${duration(nowS() - lastS)} ago`);
  if (!monitor.status) {
    show(page, "cues", String(cuesS.length));
  }
  soFar.draw();
}, 1000);
