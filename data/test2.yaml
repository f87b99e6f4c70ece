# solve: Test 2 of the paper, whose F is quadratic in the gradient
domain: {x: [-1, 1], y: [-1, 1]}
equation:
  F: "ux - uy^2"
exact: "x^2 - 2*y^2"
points: 150
