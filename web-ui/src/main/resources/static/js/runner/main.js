// The participant's page: it plays the visit's sittings one after another.
import { make } from "../dom.js";
import { followClock, readClock } from "./clock.js";
import { Refused, ask, sleep } from "./link.js";
import { Media } from "./media.js";
import { Outbox } from "./outbox.js";
import { confirm, say } from "./panel.js";
import { loadModules, playSitting } from "./sitting.js";
import { Stage } from "./stage.js";
/** @import { Progress, Sitting } from "./types.js" */

const LOOK_AGAIN_MS = 5000;
const WAITING = {
  EARLY: ["Not yet", "This link opens shortly before your visit."],
  SLEEP: ["That is all for now", "Keep this page or its link until after your sleep."],
  DONE: ["All complete", "Your answers are saved. Thank you! You can close this page."],
  OVER: ["This visit is over", "If you still have tasks to do, please ask the study team."],
};

/** @type {Outbox | null} */
let outbox = null;

/** Whether the sitting was finished. */
async function sit() {
  const media = new Media();
  const stage = new Stage(media);
  try {
    say("Loading…");
    const browser = `${navigator.userAgent}; screen ${screen.width}x${screen.height} at ${devicePixelRatio}x`;
    /** @type {Sitting} */
    const sitting = await ask("/sittings", { browser });
    const modules = await loadModules(sitting.screens);
    await media.load(sitting.screens, (share) => say(`Loading… ${Math.round(share * 100)} %`));
    await readClock();
    say();
    outbox = new Outbox(sitting.id);
    const trials = await playSitting(stage, sitting, modules, outbox);
    stage.close();
    say(make("h1", "Saving…"), "Please keep this page open. If the network is down, saving goes on when it is back.");
    return await outbox.finish(trials);
  } finally {
    stage.close();
    void media.audio.close();
  }
}

async function visit() {
  say("Connecting…");
  await Outbox.recover();
  let finished = false;
  let shown = "";
  for (;;) {
    /** @type {Progress} */
    const { stand, task = "", number, total } = await ask("");
    if (stand === "READY") {
      const saved = finished ? [make("small", "✓ The last task is complete and saved.")] : [];
      await confirm("Start", [...saved, make("h1", task), `Part ${number} of ${total}`]);
      finished = await sit();
      shown = "";
      continue;
    }
    if (shown !== stand) {
      shown = stand;
      say(make("h1", WAITING[stand][0]), WAITING[stand][1]);
      document.exitFullscreen?.().catch(() => {});
    }
    if (stand === "DONE" || stand === "OVER") {
      return;
    }
    finished = false;
    await Promise.race([sleep(LOOK_AGAIN_MS), new Promise((resolve) => (window.onfocus = resolve))]);
  }
}

addEventListener("hashchange", () => location.reload());
addEventListener("beforeunload", (event) => outbox?.unsent && !outbox.refusal && event.preventDefault());
void followClock();
visit().catch(async (error) => {
  const known = error instanceof Refused;
  if (!known) {
    reportError(error);
  }
  await confirm("Try again", [make("h1", "Sorry"), known ? error.message : "Something went wrong. Your answers so far are kept."]);
  location.reload();
});
