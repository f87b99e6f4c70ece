# run: the Shepp-Logan head in water, in millimetres and microseconds
domain: {x: [-10 mm, 10 mm], y: [-10 mm, 10 mm]}
medium: {sound_speed: 1500 m/s}
simulate:
  source: {phantom: shepp-logan}
  duration: 13 us
  points: 201
noise: {snr: 30 dB, seed: 1}
