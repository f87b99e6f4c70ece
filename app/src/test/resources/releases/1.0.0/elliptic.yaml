domain: {x: [0, 3], y: [0, 1]}
equation: {F: "ux - u^2"}
exact: "sin(x + y)"
points: [20, 10]
