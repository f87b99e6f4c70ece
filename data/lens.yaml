# run: discs behind a lens in which sound is 15 % faster
domain: {x: [-1, 1], y: [-1, 1]}
medium:
  sound_speed: "1 + 0.15*exp(-((x^2 + y^2)/0.3)^2)"
simulate:
  source: {phantom: discs}
  duration: 2
  points: 65
image: {points: 129}
