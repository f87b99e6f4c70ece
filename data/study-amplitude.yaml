# study: the error against the pressure, from kPa to MPa, in a tissue with B/A
# Least squares model the absorption but are linear, so the gap between the two curves is what B/A costs.
domain: {x: [-5 mm, 5 mm], y: [-5 mm, 5 mm]}
medium:
  sound_speed: 1540 m/s
  density: 1050 kg/m3
  absorption: {coefficient: 0.5, power: 1.5}
  b_over_a: 9
simulate:
  source: {phantom: discs, amplitude: 1 kPa}
  points: 65
sweep:
  simulate.source.amplitude: [1 kPa, 10 kPa, 100 kPa, 1 MPa, 3 MPa, 10 MPa, 30 MPa]
  method: [carleman, iterative]
