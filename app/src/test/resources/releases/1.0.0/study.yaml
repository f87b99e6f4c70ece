domain: {x: [-1, 1], y: [-0.4, 0.4]}
medium: {nonlinearity: "-w^3"}
simulate: {source: "2*exp(-((x - 0.2)^2 + y^2)/0.02)", duration: 1.5, points: 25, samples: 33}
image: {points: [21, 9]}
sweep: {method: [carleman, backprojection]}
