# Written by Carleman 1.0.0.
domain:
  x:
    - -1
    - 1
  "y":
    - -0.4
    - 0.4
medium:
  nonlinearity: -w^3
simulate:
  source: 2*exp(-((x - 0.2)^2 + y^2)/0.02)
  duration: 1.5
  points: 25
  samples: 33
image:
  points:
    - 21
    - 9
output:
  formats:
    - tiff
carleman:
  degree: 53
  modes: 35
  window: 1.292439553712281
