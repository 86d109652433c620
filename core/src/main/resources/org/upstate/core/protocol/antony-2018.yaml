format: 1
name: antony-2018
description: Cues inside and outside the refractory period of a spindle (Antony et al. 2018).

signals:
  eeg: {first_of: [CPz, Pz]}

gate:
  stager: live # the study scored by eye, which is technician
  stages: [N2, N3]

spindles:
  detector: antony # adaptive is more accurate
  band: 11-16Hz
  duration: 0.5-3s
  antony: {window: 400ms, baseline_band: 16-21Hz, baseline_time: 600s, lower: 2, upper: 4.5}

sounds: # stand-ins; use the study's own with {type: folder, path: early}
  early: {type: harmonics, count: 24, frequency: 220-1320Hz, harmonics: 4, duration: 500ms, ramp: 20ms}
  late: {type: harmonics, count: 24, frequency: 229-1372Hz, harmonics: 4, duration: 500ms, ramp: 20ms}

conditions:
  early:
    trigger: after_spindle_end
    delay: 0.25s
    items: [early]
  late:
    trigger: after_spindle_start
    delay: 3.5s
    items: [late]

schedule:
  spacing: 4.5s
  take_turns: true

volume:
  level: 43dB
  background: 40dB
  most_above_background: 4dB
