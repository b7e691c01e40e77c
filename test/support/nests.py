"""Writes random archives inside archives, and says what Python's own readers find in them.

usage: nests.py SEED COUNT
For each N below COUNT it writes the nest N, its rows as N.rows, and a damaged copy N.bad. N.bad.rows has the rows of
that copy, or is missing if Python finds a fault in it.
"""

import bz2
import gzip
import io
import lzma
import random
import sys
import tarfile
import zipfile

PACKERS = {
    "": lambda data: data,
    ".gz": lambda data: gzip.compress(data, 1, mtime=0),
    ".bz2": lambda data: bz2.compress(data, 1),
    ".xz": lambda data: lzma.compress(data, preset=0),
}
UNPACKERS = {b"\x1f\x8b": gzip.decompress, b"BZh": bz2.decompress, b"\xfd7zXZ": lzma.decompress}
METHODS = [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2]


def text():
    # The largest are too long to come with their header, even when they are compressed.
    lines = random.choice([0, 1, 3, 40, 40, 900, 900, 16000])
    return b"".join(b"%x\n" % random.getrandbits(160) for _ in range(lines))


def member(number, depth):
    if depth > 0 and random.random() < 0.5:
        ending, data = archive(depth - 1)
        return f"{number}{random.choice([ending, ending, ''])}", data
    ending = random.choice(["", "", "", ".gz", ".xz"])
    return f"d/{number}.txt{ending}", PACKERS[ending](text())


def archive(depth):
    members = [member(number, depth) for number in range(random.randint(1, 4))]
    written = io.BytesIO()
    if random.random() < 0.5:
        with zipfile.ZipFile(written, "w") as writer:
            for name, data in members:
                writer.writestr(zipfile.ZipInfo(name), data, random.choice(METHODS), 1)
        return ".zip", written.getvalue()
    with tarfile.open(fileobj=written, mode="w") as writer:
        for name, data in members:
            header = tarfile.TarInfo(name)
            header.size = len(data)
            writer.addfile(header, io.BytesIO(data))
    ending = random.choice(list(PACKERS))
    return f".tar{ending}", PACKERS[ending](written.getvalue())


def rows(name, data):
    if data.startswith(b"PK"):
        reader = zipfile.ZipFile(io.BytesIO(data))
        members = [(each.filename, reader.read(each)) for each in reader.infolist()]
    else:
        for signature, unpack in UNPACKERS.items():
            if data.startswith(signature):
                data = unpack(data)
                break
        if data[257:262] != b"ustar":
            return ["%d %d %s\n" % (data.count(b"\n"), len(data), name)]
        reader = tarfile.open(fileobj=io.BytesIO(data), mode="r:")
        members = [(each.name, reader.extractfile(each).read()) for each in reader]
    return [row for path, content in members for row in rows(f"{name}/{path}", content)]


def damaged(data):
    at = random.randrange(len(data) // 4, len(data))
    return data[:at] if random.random() < 0.4 else data[:at] + bytes([data[at] ^ 16]) + data[at + 1 :]


def write(name, data):
    with open(name, "wb") as file:
        file.write(data)
    try:
        found = rows(name, data)
    except Exception:
        return
    with open(f"{name}.rows", "w") as file:
        file.writelines(found)


random.seed(int(sys.argv[1]))
for number in range(int(sys.argv[2])):
    _, whole = archive(3)
    write(f"{number}", whole)
    write(f"{number}.bad", damaged(whole))
