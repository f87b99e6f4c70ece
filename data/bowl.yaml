# run: a volume above a bowl of 256 sensors
domain: {x: [-5 mm, 5 mm], y: [-5 mm, 5 mm], z: [-5 mm, 5 mm]}
medium: {sound_speed: 1500 m/s}
simulate:
  source: {phantom: gaussians}
  sensors: {bowl: {radius: 30 mm, count: 256}}
noise: {snr: 30 dB, seed: 1}
image: {points: 49}
