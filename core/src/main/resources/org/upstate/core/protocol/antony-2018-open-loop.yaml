format: 1
name: antony-2018-open-loop
description: A cue every 4.5 s of slow-wave sleep, in shuffled rounds (Antony et al. 2018).

signals:
  eeg: {first_of: [CPz, Pz]}

gate:
  stager: live # the study scored by eye, which is technician
  stages: [N3]
  widen: {after: 60min, if_fewer_than: 24, stages: [N2, N3]}
  resume_after: 30s

sounds: # stand-ins; use the study's own with {type: folder, path: cues}
  modulated: {type: noise, band: 20-1000Hz, duration: 2s, modulation: 15Hz, depth: 80%}
  first: {type: harmonics, count: 12, frequency: 220-1320Hz, harmonics: 4, duration: 500ms, ramp: 20ms}
  # For the study's variant, add `followed_by: modulated` to this half.
  second: {type: harmonics, count: 12, frequency: 239-1432Hz, harmonics: 4, duration: 500ms, ramp: 20ms}

conditions:
  cued:
    trigger: interval
    interval: 4.5s
    items: [first, second]

schedule:
  spacing: 4.5s

volume:
  level: 43dB
  background: 40dB
  most_above_background: 4dB
