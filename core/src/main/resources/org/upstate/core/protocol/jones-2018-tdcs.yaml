format: 1
name: jones-2018-tdcs
description: Thirty minutes of tDCS during waking training (Jones et al. 2018).

gate:
  stager: none

current:
  type: tdcs
  peak: 1mA
  sham_peak: 0.1mA
  duration: 30min
  ramp: 30s
  anodes: [F10]
  cathodes: [left arm]

conditions:
  training:
    trigger: once
    stimulus: current
