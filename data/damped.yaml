# run: a damped wave, which loses most of its amplitude on the way out
domain: {x: [-1, 1], y: [-1, 1]}
medium:
  nonlinearity: "-2*wt"
simulate:
  source: {phantom: discs}
  duration: 2
  points: 65
image: {points: 129}
