# study: a steeper Carleman weight contracts faster, and amplifies the noise more
# Without acceleration the contraction factor is that of the map itself.
domain: {x: [-1, 1], y: [-1, 1]}
medium:
  nonlinearity: "-12*w^3"
simulate:
  source: "2*exp(-((x - 0.2)^2 + y^2)/0.05) + exp(-((x + 0.3)^2 + (y - 0.2)^2)/0.04)"
  duration: 2
  points: 49
  sensors: {ring: {radius: 1, count: 96}}
  neumann: true
noise: {seed: 1}
carleman: {acceleration: false, tolerance: 1e-6, max_iterations: 100}
sweep:
  carleman.weight.lambda: [0, 1, 2, 3, 4, 5, 6, 7]
  noise.level: [0.01, 0.05]
