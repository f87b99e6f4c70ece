# study: four methods against the strength of a cubic nonlinearity
# The record is twice what the Carleman method needs, since the others gain from it.
domain: {x: [-1, 1], y: [-1, 1]}
medium:
  nonlinearity: "-w^3"
simulate:
  source: {phantom: discs, amplitude: 1}
  duration: 4
  points: 65
noise: {level: 0.01, seed: 1}
sweep:
  simulate.source.amplitude: [0.1, 1, 2, 4, 6, 8]
  method: [carleman, time-reversal, backprojection, iterative]
