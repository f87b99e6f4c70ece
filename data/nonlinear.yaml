# run: a vessel tree under a cubic nonlinearity, with 5 % noise
domain: {x: [-1, 1], y: [-1, 1]}
medium:
  sound_speed: 1
  nonlinearity: "-w^3"
simulate:
  source: {phantom: vessels, amplitude: 6}
  duration: 2
  points: 97
noise: {level: 0.05, seed: 1}
image: {points: 193}
