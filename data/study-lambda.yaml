# study: what the Carleman weight does to the error and the iterations
domain: {x: [-1, 1], y: [-1, 1]}
medium:
  nonlinearity: "-w^3"
simulate:
  source: {phantom: discs, amplitude: 4}
  duration: 2
  points: 65
noise: {level: 0.05, seed: 1}
carleman: {beta: 1, center: [0, -2.5], remedies: false}
sweep:
  carleman.lambda: [0, 1, 2, 4, 6]
