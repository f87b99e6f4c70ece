"""Writes seeded random HDF5 and MATLAB files, each with what h5py or SciPy reads from it.

Usage: random_files.py FOLDER SEED COUNT. Beside NAME.h5 or NAME.mat lies NAME.npz, with its arrays by name.
"""

import sys
from pathlib import Path

import h5py
import numpy as np
import scipy.io
import scipy.sparse

folder = Path(sys.argv[1])
random = np.random.default_rng(int(sys.argv[2]))
TYPES = ["i1", "u1", "<i2", ">i2", "<u2", "<i4", ">u4", "<i8", "<f2", "<f4", ">f4", "<f8", ">f8"]


def pick(*choices):
    return choices[random.integers(len(choices))]


def values(shape, dtype):
    dtype = np.dtype(dtype)
    if dtype.kind == "f":
        return (random.normal(size=shape) * pick(1, 100)).astype(dtype)
    limits = np.iinfo(dtype)
    low, high = pick((max(limits.min, -(2**52)), min(limits.max, 2**52)), (max(limits.min, -20), 100), (7, 7))
    return random.integers(low, high, size=shape, endpoint=True).astype(dtype)


def chunked(shape, dtype):
    options = {
        "chunks": tuple(int(pick(1, 2, random.integers(1, n + 1), n)) if n > 1 else 1 for n in shape),
        "maxshape": tuple(pick(n, n, n + int(random.integers(40)), None) for n in shape),
        "compression": pick(None, "gzip", "lzf"),
        "shuffle": pick(False, True),
    }
    if pick(False, False, True) and np.dtype(dtype).itemsize > (2 if "f" in dtype else 0):
        options["scaleoffset"] = 2 if "f" in dtype else 0
    else:
        options["fletcher32"] = pick(False, True)
    return options


def dataset(file, name):
    shape = tuple(int(n) for n in random.integers(1, pick(6, 14), size=random.integers(1, 5)))
    dtype = pick(*TYPES)
    options = chunked(shape, dtype) if pick(True, True, True, False) else {}
    stored = np.dtype(dtype)
    if pick(False, False, False, True):
        file[name + "_type"] = stored
        stored = file[name + "_type"]
    data = file.create_dataset(name, shape, stored, fillvalue=pick(None, 5), **options)
    # Some blocks only, so that chunks stay unwritten.
    for _ in range(pick(1, 3)):
        block = tuple(pick(slice(None), slice(random.integers(n), n), slice(0, random.integers(n) + 1)) for n in shape)
        data[block] = values(data[block].shape, dtype)


def allocated_early(file):
    """Without filters such a dataset has the implicit index. A compact one lives in its header."""
    for name in "implicit", "compact":
        settings = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
        if name == "compact":
            settings.set_layout(h5py.h5d.COMPACT)
        else:
            settings.set_chunk((2, 3))
            settings.set_alloc_time(h5py.h5d.ALLOC_TIME_EARLY)
        space = h5py.h5s.create_simple((5, 7), (5, 7) if name == "compact" else (9, 20))
        h5py.h5d.create(file.id, name.encode(), h5py.h5t.NATIVE_INT16, space, settings)
        file[name][...] = values((5, 7), "i2")


def many_chunks(file):
    """Enough of them for secondary blocks, pages and deep trees, with long gaps."""
    for name, length, maxshape in ("fixed", 3000, None), ("grown", 150000, (2, None)), ("tree", 6000, (None, None)):
        data = file.create_dataset(
            name, (2, length), "i2", chunks=(1, 1), maxshape=maxshape, fillvalue=-1, compression=pick(None, "gzip")
        )
        data[:, : length // 50] = values((2, length // 50), "i2")
        data[1, -700:] = values(700, "i2")


def bystanders(file):
    """What must block no other dataset."""
    file["text"] = "None"
    file["records"] = np.zeros(3, [("a", "i4"), ("b", "f8")])
    file["complex"] = np.ones(4, complex)
    file["nowhere"] = h5py.SoftLink("/missing")
    file["elsewhere"] = h5py.ExternalLink("missing.h5", "/p")
    file.create_dataset("regions", (2,), h5py.regionref_dtype)
    file.create_dataset("outside", (4,), "i2", external=[("missing.bin", 0, 8)])
    layout = h5py.VirtualLayout((2, 2), "f4")
    layout[:] = h5py.VirtualSource("missing.h5", "p", (2, 2))
    file.create_virtual_dataset("virtual", layout)
    file.attrs["region"] = file["records"].regionref[0:1]
    file.attrs["fs"] = 4e7


def hard_links():
    """One array in a group with two names, a cycle, and forty levels of groups with two names each."""
    with h5py.File(folder / "links.h5", "w") as file:
        file["scan/p"] = np.arange(6).reshape(2, 3)
        file["alias"] = file["scan"]
        file["scan/root"] = file["/"]
        level = file.create_group("levels")
        for _ in range(40):
            level["b"] = level.create_group("a")
            level = level["a"]


def oldest():
    """A small file without checksums, in which most damage reaches the parsers of headers, heaps and trees."""
    with h5py.File(folder / "oldest.h5", "w", libver="earliest") as file:
        file.create_dataset("scan/p", data=values((9, 9), "i2"), chunks=(1, 1), maxshape=(None, None), fillvalue=5)
        file.create_dataset("scan/q", data=values((4, 6), "f4"), chunks=(2, 3), compression="gzip", shuffle=True)
        file["text"] = "None"
        file.attrs["fs"] = 4e7
        file.attrs["unit"] = "Pa"


def hdf5(number):
    path = folder / f"{number}.h5"
    names = [f"{pick('', 'scan/', 'a/b/')}p{i}" for i in range(12)] + ["implicit", "compact"]
    version = "latest" if number == 0 else pick("earliest", "v108", "latest", "latest")
    with h5py.File(
        path, "w", libver=(version, "latest"), userblock_size=pick(0, 0, 512, 8192), track_order=pick(False, True)
    ) as file:
        for name in names[:-2]:
            dataset(file, name)
        allocated_early(file)
        bystanders(file)
        if number == 0:
            many_chunks(file)
            names += ["fixed", "grown", "tree"]
    with h5py.File(path) as file:
        np.savez(folder / str(number), **{name: file[name][...] for name in names})


def matrix():
    return values(tuple(random.integers(1, 20, size=pick(2, 2, 3))), pick("i2", "u1", "f4", "f8", "i8"))


def workspace():
    cell = np.empty((2, 2), object)
    for place in np.ndindex(2, 2):
        cell[place] = matrix()
    records = np.empty((1, 3), [("p", object), ("note", object)])
    for i in range(3):
        records[0, i] = matrix(), "ok"
    variables = {"p": matrix(), "c": cell, "s": records, "outer": {"inner": {"q": matrix()}}}
    expected = {
        "p": variables["p"],
        "c{2}": cell[1, 0],
        "c{1,2}": cell[0, 1],
        "s(3).p": records[0, 2]["p"],
        "outer(1).inner.q": variables["outer"]["inner"]["q"],
    }
    return variables, expected


def store(group, name, value, references):
    """Stores a value as MATLAB's -v7.3 does."""

    def referenced(items):
        return np.array(
            [store(references, f"r{random.integers(2**62)}", item, references).ref for item in items.T.flat],
            h5py.ref_dtype,
        ).reshape(items.shape[::-1])

    if isinstance(value, str):
        node, kind = group.create_dataset(name, data=np.array([[ord(c)] for c in value], "u2")), "char"
    elif isinstance(value, dict) or value.dtype.names:
        node, kind = group.create_group(name), "struct"
        for field in value if isinstance(value, dict) else ():
            store(node, field, value[field], references)
        for field in () if isinstance(value, dict) else value.dtype.names:
            node[field] = referenced(value[field])
    elif value.dtype == object:
        node, kind = group.create_dataset(name, data=referenced(value)), "cell"
    else:
        node, kind = group.create_dataset(name, data=value.T, compression="gzip"), value.dtype.name
    node.attrs["MATLAB_class"] = np.bytes_(kind)
    return node


def matlab(form):
    path = folder / f"{form}.mat"
    variables, expected = workspace()
    others = {"text": "hello", "z": np.ones((2, 2), complex), "sparse": scipy.sparse.eye(3).tocsc()}
    if form == "v4":
        expected = {"p": values((5, 9), "i2"), "q": values((40, 3), "f8")}
        scipy.io.savemat(path, {**others, **expected}, format="4")
    elif form == "v73":
        with h5py.File(path, "w", userblock_size=512) as file:
            references = file.create_group("#refs#")
            for name, value in variables.items():
                store(file, name, value, references)
        with open(path, "r+b") as file:
            file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")
    else:
        scipy.io.savemat(path, {**others, "mask": others["sparse"] > 0, **variables}, do_compression=form == "v7")
    np.savez(folder / form, **expected)


for case in range(int(sys.argv[3])):
    hdf5(case)
for case in "v4", "v5", "v7", "v73":
    matlab(case)
oldest()
hard_links()
