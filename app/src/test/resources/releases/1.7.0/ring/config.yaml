# Written by Carleman 1.7.0.
domain:
  x:
    - -1
    - 1
  "y":
    - -1
    - 1
simulate:
  source: exp(-((x - 0.2)^2 + y^2)/0.06)
  points: 21
  sensors:
    ring:
      radius: 1.6
      count: 48
noise:
  snr: 20 dB
image:
  points:
    - 15
    - 15
method: carleman
carleman:
  degree: 36
  modes: 30
  window: 2.4
# Carleman replaces these files of this folder, as long as their size and checksum stay:
#   image.npy 1928 98c89634
#   image.png 65873 3a63c2ea
#   report.html 263612 0b7c998f
