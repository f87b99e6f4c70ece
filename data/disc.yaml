# run: Cauchy data on a circle, under a nonlinearity that needs a Carleman weight
# With --set carleman.weight=flat it fails.
domain: {x: [-1, 1], y: [-1, 1]}
medium:
  nonlinearity: "-60*sin(w)"
simulate:
  source: "2*exp(-((x - 0.2)^2 + y^2)/0.05) + exp(-((x + 0.3)^2 + (y - 0.2)^2)/0.04)"
  duration: 2
  points: 49
  sensors: {ring: {radius: 1, count: 96}}
  neumann: true
noise: {level: 0.02, seed: 1}
image: {points: 129}
output: {internals: true}
