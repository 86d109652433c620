# This bed's set-up and ceilings.
format: 1
source: rda://localhost:51244
channels: Ch1=Fpz, Ch2=M1
arrival_wait: 30ms
sound_device: Headphones
sound_buffer: 60ms
hardware_delay: 12ms
full_scale: 85dB
sync: right
sync_level: -24dB
sync_input: AUX1
markers: triggerbox:COM3, udp://localhost:5005
stimulator_device: Converter
stimulator_full_scale: 4mA
stimulator_delay: 8ms
highest_level: 60dB
highest_step: 6dB
highest_current: 1.5mA
most_stimuli: 2000
most_current_time: 30min
most_charge: 1800mC
