import { find } from "./dom.js";
import { Monitor } from "./monitor.js";
import { follow, keepFresh } from "./server.js";
import { TracePlot } from "./trace.js";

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
  if (monitors.size === 0) {
    return () => {};
  }
  const unfollow = follow(
    [...monitors.keys()],
    (update) => monitors.get(update.session)?.take(update),
    () => monitors.forEach((monitor) => monitor.loseServer()),
  );
  return () => {
    unfollow();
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
