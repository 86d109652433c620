format: 1
name: so-down
description: A burst of pink noise at the trough of a slow wave, timed by the forecaster.

gate:
  stager: live
  stages: [N2, N3]

slow_waves:
  detector: forecast

sounds:
  pink: {type: pink_noise, duration: 50ms, ramp: 5ms}

conditions:
  down:
    trigger: slow_wave
    phase: 180deg
    items: [pink]

schedule:
  spacing: 2.5s

volume:
  level: 40dB
