# study: the error against N, with and without noise
domain: {x: [-1, 1], y: [-1, 1]}
medium:
  nonlinearity: "0"
simulate:
  source: {phantom: discs, amplitude: 1}
  duration: 2
  points: 65
carleman: {degree: 90}
sweep:
  carleman.modes: [15, 20, 30, 40, 55, 70, 90]
  noise.level: [0, 0.1]
