# solve: an iteration that converges only thanks to the Carleman weight
# With --set carleman.lambda=0 it diverges.
domain: {x: [-1, 1], y: [-1, 1]}
equation:
  F: "30*u"
exact: "sin(pi*(x + y))"
points: 80
carleman: {lambda: 30, beta: 1, center: [0, -2.5], acceleration: false}
