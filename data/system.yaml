# solve: two coupled equations with a variable matrix A
domain: {x: [0, 2], y: [0, 1]}
equation:
  unknowns: [u, v]
  A: [["2 + sin(x)", "0.4*x*y"], ["0.4*x*y", "1 + y^2"]]
  F: ["u*v + vx", "sin(u) - v*uy"]
exact: ["cos(2*x)*exp(y/2)", "sin(x*y + 1)"]
points: [121, 61]
