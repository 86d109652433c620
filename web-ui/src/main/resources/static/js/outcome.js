import { drawAverages, drawHistogram, drawRose } from "./cue-plots.js";
import { find, make, show } from "./dom.js";
import { drawHypnogram, drawSpectrogram } from "./night.js";
import { Plot, legendKey, seriesOf, signed } from "./plot.js";
import { keepFresh, request } from "./server.js";
import { SiteClock, readable, reason } from "./words.js";
/** @import { CueGroup, NightOutcome } from "./types.js" */

const page = find("main", HTMLElement);
const blinded = page.dataset.blinded === "true";

/** @param {NightOutcome} night */
function showNight(night) {
  const clock = new SiteClock(page);
  const cuesS = night.cues.map((cue) => cue.onsetS);
  new Plot(find("#night", HTMLCanvasElement), (plot) => {
    const sides = { left: 60, right: plot.width - 68 };
    if (blinded) {
      drawHypnogram(plot, { ...sides, top: 2, bottom: plot.height - 42 }, night.durationS, night.stages, cuesS)
        .labelX(clock.ticks(night.durationS, plot.width / 90), clock.label, false);
      return;
    }
    const split = Math.round(plot.height * 0.42);
    drawHypnogram(plot, { ...sides, top: 2, bottom: split }, night.durationS, night.stages, cuesS);
    drawSpectrogram(plot, { ...sides, top: split + 8, bottom: plot.height - 42 }, night.durationS, night.spectrogram)
      .labelX(clock.ticks(night.durationS, plot.width / 90), clock.label, false);
  });
  // Under tACS the gate is open only for the moment before each burst, and the rate would mean nothing.
  if (night.gateOpenS > cuesS.length) {
    show(page, "cue-rate", `${((60 * cuesS.length) / night.gateOpenS).toFixed(1)} a minute of open gate`);
  }
}

/** @param {CueGroup} group */
function nameOf(group) {
  return readable(group.condition ?? "cues") + (group.targetDeg === undefined ? "" : `, target ${group.targetDeg}°`);
}

/** @param {NightOutcome} night */
function showGroups(night) {
  night.groups.forEach((group, index) => {
    const phasesDeg = night.cues.filter((cue) => cue.group === index).flatMap((cue) => cue.phaseDeg ?? []);
    const figures = group.phase
      ? `mean ${Math.round(group.phase.meanDeg) % 360}°, SD ${Math.round(group.phase.sdDeg)}°, ${phasesDeg.length} of ${group.cues} cues measured`
      : "no cue was far enough from a gap or an end to be measured";
    const canvas = Object.assign(make("canvas"), { className: "plot", role: "img", ariaLabel: `Rose plot: ${figures}` });
    const caption = make("figcaption", make("strong", nameOf(group)), make("br"), figures);
    find("#roses", HTMLElement).append(make("figure", canvas, caption));
    new Plot(canvas, (plot) => drawRose(plot, group, phasesDeg, seriesOf(index).colour));
    if (night.groups.length > 1) {
      find("#average-legend", HTMLElement).append(legendKey(index, nameOf(group)));
    }
  });
  new Plot(find("#average", HTMLCanvasElement), (plot) => drawAverages(plot, night.groups));
}

/** @param {NightOutcome} night */
function showAccuracy({ accuracy }) {
  if (accuracy) {
    const biasDeg = Math.round(accuracy.biasDeg ?? 0);
    show(page, "spread", `${Math.round(accuracy.sdDeg)}°`);
    show(page, "bias", `circular SD; bias ${biasDeg > 0 ? "+" : ""}${signed(biasDeg)}°`);
    show(page, "near", `${Math.round(100 * (accuracy.within45 ?? 0))} %`);
    show(page, "near-note", "of cues within 45°");
  } else {
    show(page, "bias", blinded ? "hidden while blinded" : "no cue with a target");
  }
}

/** @param {NightOutcome} night */
function showWithheld(night) {
  const reasons = Object.entries(night.withheld);
  show(page, "withheld", String(reasons.reduce((sum, [, count]) => sum + count, 0)));
  const most = Math.max(...Object.values(night.withheld));
  for (const [code, count] of reasons) {
    const bar = make("li", make("span", reason(code)), make("strong", String(count)));
    bar.style.setProperty("--share", `${(100 * count) / most}%`);
    find("#withheld", HTMLElement).append(bar);
  }
}

if (document.getElementById("pending")) {
  keepFresh(location.pathname, (_, gone) => gone && location.reload());
} else if (document.getElementById("result")) {
  const response = await request(`/api/v1/sessions/${page.dataset.session}/outcome`);
  if (response?.ok) {
    /** @type {NightOutcome} */
    const night = (await response.json()).result;
    showNight(night);
    showAccuracy(night);
    showWithheld(night);
    if (night.timing) {
      const { leadMs } = night.timing;
      if (!blinded) {
        showGroups(night);
      }
      new Plot(find("#timing", HTMLCanvasElement), (plot) => drawHistogram(plot, leadMs, "From decision to onset (ms)"));
    }
    find("#result", HTMLElement).ariaBusy = "false";
  } else if (response?.status === 404) {
    location.reload();
  }
}
