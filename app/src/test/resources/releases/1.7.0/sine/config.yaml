# Written by Carleman 1.7.0.
domain:
  x:
    - -1
    - 1
  "y":
    - -1
    - 1
medium:
  nonlinearity: -37*sin(w)
simulate:
  source: 3*exp(-((x - 0.2)^2 + y^2)/0.07)
  points: 25
  duration: 2
image:
  points:
    - 15
    - 15
method: carleman
carleman:
  degree: 39
  modes: 32
  window: 1.697056274847714
# Carleman replaces these files of this folder, as long as their size and checksum stay:
#   image.npy 1928 7482630d
#   image.png 57186 3280be8d
#   report.html 266604 7c046b71
