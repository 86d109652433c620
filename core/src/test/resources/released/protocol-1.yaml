format: 1
name: nicolas-2024
description: Blocks of up-state and down-state cues, balanced in number (Nicolas et al. 2024).

participant:
  sex: unknown # female or male; unknown takes the stricter thresholds

signals:
  eeg: {first_of: [Fpz]}
  staging: {first_of: [Fz, C3, C4, Cz, Fpz]}

gate:
  stager: live # the study scored by eye, which is technician
  stages: [N2, N3]

slow_waves:
  detector: trough_peak # forecast is more accurate
  trough_peak:
    smoothing: 100ms
    female: {trough: -41uV, peak_to_peak: 77uV}
    male: {trough: -39.5uV, peak_to_peak: 74uV}

sounds: # set each threshold from the participant's staircase
  low: {type: harmonics, frequency: 543Hz, harmonics: 11, first: 1, last: 0.1, duration: 100ms, ramp: 10ms, threshold: 36dB}
  noise: {type: noise, band: 100-1000Hz, duration: 100ms, ramp: 10ms, threshold: 36dB}
  high: {type: harmonics, frequency: 1480Hz, harmonics: 11, first: 0.1, last: 1, duration: 100ms, ramp: 10ms, threshold: 36dB}

conditions: # which sound goes with which condition is randomised for each participant
  up:
    trigger: slow_wave
    phase: 0deg
    items: [low]
  down:
    trigger: slow_wave
    phase: 180deg
    items: [high]

schedule:
  spacing: 2.5s
  blocks:
    - {condition: up, for: 3min}
    - {rest: 1min}
    - {condition: down, for: 3min}
    - {rest: 1min}
  balance: {hold: down, while_ahead_of: up}

volume:
  above_threshold: 2dB

stop:
  after: 3h
