# solve: Test 1 of the paper, with a smooth F
domain: {x: [-1, 1], y: [-1, 1]}
equation:
  F: "u + sqrt(ux^2 + uy^2 + 1)"
exact: "sin(pi*(x + y))"
points: 150
