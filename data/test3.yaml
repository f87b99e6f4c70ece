# solve: Test 3 of the paper, whose F has kinks
domain: {x: [-1, 1], y: [-1, 1]}
equation:
  F: "abs(ux) - abs(uy)"
exact: "sin(pi*(x^2 + y^2))"
points: 150
