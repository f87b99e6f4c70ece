# run: oxygen saturation of two vessels, 0.9 and 0.5, from four wavelengths and made-up spectra
# The two absorbers below only stand in for haemoglobin. Their numbers are not those of blood.
domain: {x: [-5 mm, 5 mm], y: [-5 mm, 5 mm]}
medium: {sound_speed: 1500 m/s}
parameters: {width: 1 mm, apart: 2 mm}
simulate:
  wavelengths: [700 nm, 760 nm, 800 nm, 880 nm]
  absorbers:
    hbo2: "0.9*exp(-((x + apart)^2 + y^2)/width^2) + 0.5*exp(-((x - apart)^2 + y^2)/width^2)"
    hb: "0.1*exp(-((x + apart)^2 + y^2)/width^2) + 0.5*exp(-((x - apart)^2 + y^2)/width^2)"
  points: 49
  sensors: {ring: {radius: 8 mm, count: 96}}
noise: {snr: 30 dB}
unmix:
  spectra:   # for real scans, name a file of measured spectra instead
    - [nm, rising, falling]
    - [650, 1, 6]
    - [800, 3, 3]
    - [900, 5, 2]
  components: {hbo2: rising, hb: falling}
