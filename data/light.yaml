# run: a deep and a shallow vessel in a body that attenuates the light, with the sO2 of both in regions.csv
# The two absorbers below only stand in for haemoglobin. Their numbers are not those of blood.
domain: {x: [-12 mm, 12 mm], y: [-12 mm, 12 mm]}
medium: {sound_speed: 1500 m/s}
parameters: {vessels: 0.9, tissue: 0.7}   # their saturations
simulate:
  wavelengths: [700 nm, 760 nm, 850 nm]
  absorbers:
    hbo2: "tissue/(1 + exp((hypot(x, y) - 0.0095)/2e-4)) + (12*vessels - tissue)*(exp(-(hypot(x, y)/0.0013)^4) + exp(-(hypot(x - 0.007, y)/0.0013)^4))"
    hb: "(1 - tissue)/(1 + exp((hypot(x, y) - 0.0095)/2e-4)) + (11 - 12*vessels + tissue)*(exp(-(hypot(x, y)/0.0013)^4) + exp(-(hypot(x - 0.007, y)/0.0013)^4))"
  points: 65
  sensors: {ring: {radius: 13.2 mm, count: 160}}
noise: {snr: 40 dB}
image: {points: 65}
unmix:
  spectra:   # for real scans, name a file of measured spectra instead
    - [nm, rising, falling]
    - [700, 3, 18]
    - [800, 8, 8]
    - [900, 12, 7]
  components: {hbo2: rising, hb: falling}
fluence: {absorption: 26, scattering: 1000}   # per metre at 800 nm
regions:
  deep: "hypot(x, y) < 0.0007"
  shallow: "hypot(x - 0.007, y) < 0.0007"
  tissue: [[-6 mm, -2 mm], [-3 mm, 0], [-6 mm, 2 mm]]
