format: 1
name: jones-2018
description: Bursts of tACS, matched to the slow oscillation in frequency and phase (Jones et al. 2018).

signals:
  eeg: # F3 and F4 stimulate, so they are not among these
    mean_of: [Cz, FC1, FC2, CP1, CP2, Fz, C4, Pz, C3, P3, P4]
    leave_out_above: 500uV

gate:
  stager: live # the study scored by eye, which is technician
  stages: [N2, N3]
  stable_for: 4min
  slow_wave_power: {band: 0.5-1.2Hz, window: 5s, above: 20%}

slow_waves:
  detector: sine_fit # forecast is more accurate
  sine_fit: {band: 0.5-1.2Hz, window: 5s}

current:
  type: tacs
  peak: 1.5mA
  cycles: 5
  late_join: 300ms
  blanking: 3s
  anodes: [F3, F4]
  cathodes: [M1, M2]

conditions:
  up-state:
    trigger: slow_wave
    phase: 270deg
    stimulus: current

# The paper proposes, but did not run, either of these:
# stop: {after: 3h, suppression: {bursts: 20, below: 0dB}}
