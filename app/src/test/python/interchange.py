"""Saves DATA/pressure.npy with NumPy, SciPy and h5py, and checks that they read the files in DATA and RESULTS."""

import sys
from pathlib import Path

import h5py
import numpy as np
import scipy.io

data, results = map(Path, sys.argv[1:])
p = np.load(data / "pressure.npy")

np.save(data / "fortran.npy", np.asfortranarray(p).astype(">f8"))
np.savez_compressed(data / "packed.npz", p=p.T, note="text", rate=1e7)
np.savetxt(data / "table.tsv", p, delimiter="\t", header="one row for each sensor")
scipy.io.savemat(data / "v5.mat", {"p": p, "name": "scan", "more": {"a": 1, "b": [1, "x"]}})
scipy.io.savemat(data / "v7.mat", {"p": p.T, "cell": np.array([1, "x"], dtype=object)}, do_compression=True)
with h5py.File(data / "v73.mat", "w", userblock_size=512) as file:
    file.create_dataset("p", data=p.T, compression="gzip").attrs["MATLAB_class"] = np.bytes_("double")
with open(data / "v73.mat", "r+b") as file:
    file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")
with h5py.File(data / "chunked.h5", "w") as file:
    file.create_dataset("p", data=p.astype(">f8"), chunks=(7, 50), compression="gzip", shuffle=True, fletcher32=True)
    file.create_dataset("frames", data=np.stack([0 * p, -p, p]), chunks=(2, 33, 50), compression="lzf")
with h5py.File(data / "latest.h5", "w", libver="latest") as file:
    file.create_dataset("p", data=p, maxshape=(None, None), compression="gzip")

types = {}
for code in ["i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "f2", "f4", "f8", "g"]:
    values = np.array([[200 if "u" in code else -3, 1, 2], [3, 4, 100]])
    types["c" + code] = values.astype("<" + code)
    types["f" + code] = np.asfortranarray(values.astype(">" + code))
np.savez(data / "types.npz", **types)

image = np.load(results / "image.npy")
matlab = scipy.io.loadmat(results / "image.mat")
with h5py.File(results / "image.h5") as file:
    assert np.array_equal(file["image"], image) and np.array_equal(matlab["image"], image)
    assert np.allclose(file["x"], np.linspace(-5e-3, 5e-3, 41)) and np.array_equal(matlab["y"][0], file["y"])
with h5py.File(data / "pressure.hdf5") as file:
    assert np.array_equal(file["binary_time_series_data"][:, :, 0, 0], p)
    assert np.isclose(file["meta_data/ad_sampling_rate"][()], 1e7)
    assert len(file["meta_data_device/detectors"]) == len(p)
    assert isinstance(file["meta_data_device/illuminators"], h5py.Group)
