# run: discs in a piece of tissue in water, at 5 MPa and with 2 % noise
# The tissue is faster and denser than the water, absorbs, and is more nonlinear.
domain: {x: [-5 mm, 5 mm], y: [-5 mm, 5 mm]}
medium:
  sound_speed: 1480 m/s
  body: {sound_speed: 1540 m/s, outline: "hypot(x, y) < 4.4e-3"}
  density: "1000 + 60/(1 + exp((hypot(x, y) - 4.4e-3)/1e-4))"
  absorption:
    coefficient: "0.75/(1 + exp((hypot(x, y) - 4.4e-3)/1e-4))"
    power: 1.5
  b_over_a: "5 + 2/(1 + exp((hypot(x, y) - 4.4e-3)/1e-4))"
simulate:
  source: {phantom: discs, amplitude: 5 MPa}
  points: 49
noise: {level: 0.02, seed: 1}
image: {points: 129}
