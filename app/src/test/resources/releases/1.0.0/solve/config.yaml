# Written by Carleman 1.0.0.
domain:
  x:
    - 0
    - 3
  "y":
    - 0
    - 1
equation:
  F: ux - u^2
exact: sin(x + y)
points:
  - 20
  - 10
