format: 1
name: spindle-live
description: A burst of pink noise while a spindle is under way.

signals:
  eeg: {first_of: [Cz, CPz, C3, C4, Pz, Fz, F3, F4, Fpz, EEG]}

gate:
  stager: live
  stages: [N2, N3]

spindles:
  detector: adaptive

sounds:
  pink: {type: pink_noise, duration: 50ms, ramp: 5ms}

conditions:
  spindle:
    trigger: spindle
    items: [pink]

schedule:
  spacing: 2.5s

volume:
  level: 40dB
