domain: {x: [-5 mm, 5 mm], y: [-5 mm, 5 mm]}
medium: {sound_speed: 1500 m/s}
simulate:
  source: "exp(-((x - 0.001)^2 + y^2)/3e-6)"
  points: 17
  duration: 12 us
  samples: 41
  sensors: {ring: {radius: 8 mm, count: 24}}
output: {formats: [ipasc]}
