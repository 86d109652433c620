format: 1
name: shimizu-2018-awake
description: The awake replay before the nap, five rounds of the cues in one order (Shimizu et al. 2018).

gate:
  stager: none

sounds: # stand-ins; use the study's own with {type: folder, path: cues}
  cue: {type: harmonics, count: 18, frequency: 220-1320Hz, harmonics: 4, duration: 700ms, ramp: 20ms}

conditions:
  awake:
    trigger: interval
    interval: 3-6s
    items: [cue]
    order: listed
    rounds: 5

volume:
  level: 45dB
