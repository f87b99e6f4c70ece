# study: the error against the recording time
domain: {x: [-1, 1], y: [-1, 1]}
medium:
  nonlinearity: "0"
simulate:
  source: {phantom: discs, amplitude: 1}
  duration: 2
  points: 65
noise: {level: 0.05}
sweep:
  simulate.duration: [0.6, 0.8, 1, 1.2, 1.4, 1.7, 2.5]
  noise.seed: [1, 2, 3]
