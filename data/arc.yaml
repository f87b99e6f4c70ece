# run: half a ring of sensors, whose other half is filled in from a model of the wave
domain: {x: [-8 mm, 8 mm], y: [-8 mm, 8 mm]}
medium: {sound_speed: 1500 m/s}
simulate:
  source: {phantom: vessels}
  points: 97
  sensors: {ring: {radius: 15 mm, count: 128, first_angle: 180 deg, last_angle: 360 deg}}
noise: {snr: 30 dB, seed: 1}
image: {points: 193}
