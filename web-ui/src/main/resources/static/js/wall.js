import { find } from "./dom.js";
import { Monitor } from "./monitor.js";
import { follow, keepFresh } from "./server.js";
import { TracePlot } from "./trace.js";

/** Their ids must fit in one address of 4 kB. */
const SESSIONS_A_SOCKET = 100;

/** Brings the live tiles to life, and returns what ends that. */
function watchTiles() {
  /** @type {Map<string, Monitor>} */
  const monitors = new Map();
  for (const tile of document.querySelectorAll("article")) {
    if (tile.dataset.session) {
      const trace = new TracePlot(find("canvas", HTMLCanvasElement, tile), { spanS: 10, scaleUv: 150, bare: true });
      monitors.set(tile.dataset.session, new Monitor(tile, trace));
    }
  }
  const sessions = [...monitors.keys()];
  /** @type {(() => void)[]} */
  const unfollows = [];
  for (let from = 0; from < sessions.length; from += SESSIONS_A_SOCKET) {
    const some = sessions.slice(from, from + SESSIONS_A_SOCKET);
    unfollows.push(follow(
      some,
      (update) => monitors.get(update.session)?.take(update),
      () => some.forEach((session) => monitors.get(session)?.loseServer()),
    ));
  }
  return () => {
    unfollows.forEach((unfollow) => unfollow());
    monitors.forEach((monitor) => monitor.close());
  };
}

let stop = () => {};
keepFresh("/", (id) => {
  if (id === "wall") {
    stop();
    stop = watchTiles();
  }
});
stop = watchTiles();
