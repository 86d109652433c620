// Awake replay: a cue is heard, and the next follows after the interval.

/** @type {import("../types.js").Play} */
export async function play(stage, screen, keep) {
  const onsetMs = await stage.present(() => stage.cross(), screen.sound);
  keep({});
  await stage.until(onsetMs + (screen.showMs ?? 0));
}
