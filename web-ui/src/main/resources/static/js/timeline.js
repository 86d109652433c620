import { make } from "./dom.js";

/** @typedef {{stages: string[], stableForS: number, conditions: string[], blocks: {condition?: string, durationS: number}[], stopAfterS?: number}} Timeline */

/** A schematic night: each stage, and its minutes. */
const NIGHT = "W15 N15 N220 N340 N210 R10 N230 N330 N210 R20 W5 N15 N240 N315 N210 R25 N250 R30 W5 N15 N245 R35 W20"
  .split(" ").map((part) => ({ stage: part.slice(0, part[0] === "N" ? 2 : 1), seconds: 60 * Number(part.slice(part[0] === "N" ? 2 : 1)) }));
const NIGHT_S = NIGHT.reduce((sum, part) => sum + part.seconds, 0);
const STEP_S = 10;

/**
 * What the protocol would do in the schematic night, as rows of a picture.
 * @param {Timeline} plan
 */
export function timeline(plan) {
  const stages = NIGHT.flatMap((part) => Array(part.seconds / STEP_S).fill(part.stage));
  const cycleS = plan.blocks.reduce((sum, block) => sum + block.durationS, 0);
  let [heldS, openS, firstS, settled] = [0, 0, Infinity, false];
  const steps = stages.map((stage, i) => {
    const allowed = plan.stages.length === 0 || plan.stages.includes(stage);
    settled = (settled && stage !== "W") || (allowed && heldS >= plan.stableForS);
    heldS = allowed ? heldS + STEP_S : 0;
    const open = allowed && settled;
    let intoS = openS % cycleS;
    const block = plan.blocks.find((each) => (intoS -= each.durationS) < 0);
    openS += open ? STEP_S : 0;
    firstS = open ? Math.min(firstS, i * STEP_S) : firstS;
    const stopped = i * STEP_S - firstS >= (plan.stopAfterS ?? Infinity);
    return { stage, open, stopped, active: !open || stopped ? [] : block ? [block.condition] : plan.conditions };
  });
  /** @type {(label: string, tone: string, holds: (step: typeof steps[0]) => boolean) => HTMLElement[]} */
  const lane = (label, tone, holds) => {
    const track = Object.assign(make("div"), { className: `lane ${tone}` });
    for (const run of steps.map((step) => Number(holds(step))).join("").matchAll(/1+/g)) {
      const bar = make("i");
      bar.style.left = `${(100 * run.index) / steps.length}%`;
      bar.style.width = `${(100 * run[0].length) / steps.length}%`;
      track.append(bar);
    }
    return [make("span", label), track];
  };
  const hours = Array.from({ length: NIGHT_S / 3600 + 1 }, (_, hour) => make("span", `${hour} h`));
  return [
    ...["W", "R", "N1", "N2", "N3"].flatMap((stage) => lane(stage, "stage", (step) => step.stage === stage)),
    ...lane("Gate open", "open", (step) => step.open),
    ...plan.conditions.flatMap((name) => lane(name, "", (step) => step.active.includes(name))),
    ...(plan.stopAfterS ? lane("Stopped", "stopped", (step) => step.stopped) : []),
    make("span"), Object.assign(make("div", ...hours), { className: "hours" }),
  ];
}
