format: 1
name: shimizu-2018
description: Cues at the down-to-up transition, after a threshold crossing (Shimizu et al. 2018).

signals:
  eeg: {mean_of: [Fp1, Fp2, Fz, F3, F4, F7, F8]}

gate:
  stager: dag # live is more accurate, and knows REM
  stages: [N2, N3]
  dag: # the ratio has a dimension: take n1, n2 and n3 from `upstate calibrate`
    epoch: 5s
    delta: {band: 0.5-4Hz, channels: [Fp1, Fp2, Fz, F3, F4, F7, F8]}
    alpha: {band: 8-12Hz, channels: [Oz, O1, O2]}
    gamma: {band: 25-50Hz}
    n1: 0.03
    n2: 0.05
    n3: 0.25

slow_waves:
  detector: threshold # forecast is more accurate
  threshold: {level: -80uV, look_back: 400ms, delay: 238ms}

sounds: # stand-ins; use the study's own with {type: folder, path: cues}
  cue: {type: harmonics, count: 18, frequency: 220-1320Hz, harmonics: 4, duration: 700ms, ramp: 20ms}

conditions:
  down-to-up:
    trigger: slow_wave
    phase: 240deg
    items: [cue]

schedule:
  spacing: 2.5s

volume:
  level: 38dB # until the hearing thresholds are found
  above_threshold: 2dB
  adapt: {down: 2dB, up: 1dB}
