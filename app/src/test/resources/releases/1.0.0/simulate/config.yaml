# Written by Carleman 1.0.0.
domain:
  x:
    - -5 mm
    - 5 mm
  "y":
    - -5 mm
    - 5 mm
medium:
  sound_speed: 1500 m/s
output:
  formats: []
data:
  pressure: pressure.npy
  axes:
    - sensor
    - time
  sensors: sensors.npy
  duration: 1.2E-5
truth: truth.npy
