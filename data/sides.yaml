# run: a nonlinear wave, seen from three sides of a box
domain: {x: [-1, 1], y: [-1, 1]}
medium: {nonlinearity: "-w^3"}
simulate:
  source: {phantom: gaussians, amplitude: 5}
  points: 65
  duration: 3
  sides: [x-, x+, y-]
noise: {level: 0.02, seed: 1}
