format: 1
name: sequence-tmr
description: The twelve tones of a learned sequence, 1.5 s apart in slow-wave sleep.

gate:
  stager: live # the studies scored by eye, which is technician
  stages: [N3]
  resume_after: 90s

sounds:
  c4: {type: tone, frequency: 261.63Hz, duration: 200ms, ramp: 10ms}
  d4: {type: tone, frequency: 293.66Hz, duration: 200ms, ramp: 10ms}
  e4: {type: tone, frequency: 329.63Hz, duration: 200ms, ramp: 10ms}
  f4: {type: tone, frequency: 349.23Hz, duration: 200ms, ramp: 10ms}
  # The other tone group, for keys 1 to 4.
  a5: {type: tone, frequency: 880Hz, duration: 200ms, ramp: 10ms}
  b5: {type: tone, frequency: 987.77Hz, duration: 200ms, ramp: 10ms}
  c-sharp5: {type: tone, frequency: 554.37Hz, duration: 200ms, ramp: 10ms}
  d5: {type: tone, frequency: 587.33Hz, duration: 200ms, ramp: 10ms}

conditions:
  cued: # sequence A; B is keys 2 4 3 2 3 1 4 2 3 1 4 1
    trigger: interval
    interval: 1.5s
    pause: 20s
    items: [c4, d4, c4, f4, d4, e4, f4, c4, e4, d4, f4, e4]
    order: listed
    restart_round: true

schedule:
  spacing: 1.5s

volume:
  level: 40dB
