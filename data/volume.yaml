# run: a nonlinear wave in 3-D; image.vti opens in ParaView
domain: {x: [-1, 1], y: [-1, 1], z: [-1, 1]}
medium:
  nonlinearity: "-w^3"
simulate:
  source: "5*exp(-((x - 0.2)^2 + y^2 + (z - 0.1)^2)/0.06) + 4*exp(-((x + 0.3)^2 + (y - 0.25)^2 + (z + 0.2)^2)/0.04)"
  duration: 2
  points: 33
image: {points: 65}
