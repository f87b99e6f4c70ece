# run: a linear array above a vessel tree, by least squares with constraints
domain: {x: [-8 mm, 8 mm], y: [-8 mm, 8 mm]}
medium: {sound_speed: 1540 m/s}
simulate:
  source: {phantom: vessels}
  points: 97
  sensors: {line: {from: [-15 mm, 9 mm], to: [15 mm, 9 mm], count: 128}}
noise: {snr: 30 dB, seed: 1}
method: iterative
iterative: {nonnegative: true, total_variation: 0.002}
