# run: a faster body in a bath, with its skin and three vessels, on a ring of sensors
# To find the outline and both speeds instead: simulate this, and set the three keys to auto in what that writes.
domain: {x: [-8 mm, 8 mm], y: [-8 mm, 8 mm]}
medium:
  sound_speed: 1480 m/s
  body: {sound_speed: 1560 m/s, outline: "hypot(x/6.5e-3, y/5e-3) < 1"}
simulate:
  source: >-
    0.5*exp(-((hypot(x/6.5e-3, y/5e-3) - 0.95)/0.06)^2) + exp(-((x - 3e-3)^2 + (y - 1e-3)^2)/2e-7)
    + exp(-((x + 4e-3)^2 + y^2)/2e-7) + exp(-(x^2 + (y + 2.5e-3)^2)/2e-7)
  sensors: {ring: {radius: 12 mm, count: 192}}
  points: 81
method: backprojection
