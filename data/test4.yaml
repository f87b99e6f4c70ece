# solve: Test 4 of the paper, whose F jumps
domain: {x: [-1, 1], y: [-1, 1]}
equation:
  F: "if(exp(uy) < 30, u^2 - exp(uy), 0)"
exact: "sin(4*pi*x - 2*pi*y^2) + y"
points: 150
