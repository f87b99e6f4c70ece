# run: pressure alone, on a ring of 256 sensors around some letters
domain: {x: [-8 mm, 8 mm], y: [-8 mm, 8 mm]}
medium: {sound_speed: 1500 m/s}
simulate:
  source: {phantom: letters}
  points: 97
  sensors: {ring: {radius: 15 mm, count: 256}}
noise: {snr: 25 dB, seed: 1}
image: {points: 193}
