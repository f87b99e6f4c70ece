# study: the error against the noise, over three seeds
domain: {x: [-1, 1], y: [-1, 1]}
medium:
  nonlinearity: "-w^3"
simulate:
  source: {phantom: discs, amplitude: 4}
  duration: 2
  points: 65
sweep:
  noise.level: [0, 0.02, 0.05, 0.1, 0.2]
  noise.seed: [1, 2, 3]
