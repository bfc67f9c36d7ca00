"""Lossless compression of a matrix of 64-bit integers whose neighbours in a row are alike.

Each row becomes differences, zigzagged so that small ones have high bytes of zero. The bytes are
regrouped into planes, planes of zeros are left out, and zlib does the rest.
"""

from __future__ import annotations

import struct
import zlib

import numpy as np

from .arrays import Array, indexes

_MOST_VALUES = 50_000_000
_WORTH_DEFLATING = 0.45


def encode(matrix: Array, *, is_tight: bool = False) -> bytes:
    width, count = matrix.shape
    difference = np.array(matrix, "<i8", order="C")
    difference[:, 1:] -= matrix[:, :-1]
    first, difference = difference[:, :1].tobytes(), difference[:, 1:]
    zigzag = np.ascontiguousarray((difference << 1) ^ (difference >> 63))
    planes = zigzag.view(np.uint8).reshape(width, max(count - 1, 0), 8).transpose(0, 2, 1)
    plane_counts = [(bits.bit_length() + 7) // 8 for bits in np.bitwise_or.reduce(zigzag.view("<u8"), axis=1).tolist()]
    used = indexes(8) < np.array(plane_counts)[:, None]
    data = _packed_apart(first, planes[used]) if is_tight else _packed_for_reading(first + planes[used].tobytes())
    return struct.pack("<I", count) + bytes(plane_counts) + data


def _packed_for_reading(raw: bytes) -> bytes:
    """Inflating is most of the time that a block takes to read, so it must save much to be worth it."""
    deflated = zlib.compress(raw, 1)
    return deflated if len(deflated) < _WORTH_DEFLATING * len(raw) else zlib.compress(raw, 0)


def _packed_apart(first: bytes, planes: Array) -> bytes:
    """One zlib stream in which each plane has a Huffman code of its own."""
    packer = zlib.compressobj(6, strategy=zlib.Z_RLE)
    blocks = [packer.compress(part) + packer.flush(zlib.Z_BLOCK) for part in (first, *map(np.ndarray.tobytes, planes))]
    return b"".join(blocks) + packer.flush()


def decode(data: bytes, width: int) -> Array:
    """Raises ValueError if `data` is not an encoded matrix with `width` rows."""
    try:
        count, *plane_counts = struct.unpack_from(f"<I{width}B", data)
        if count * width > _MOST_VALUES:
            raise ValueError("the matrix is too large")
        unpacker = zlib.decompressobj()
        raw = unpacker.decompress(data[4 + width :], 8 * width * count + 1)
    except (struct.error, zlib.error) as error:
        raise ValueError(str(error)) from error
    if not unpacker.eof:
        raise ValueError("the matrix is cut short")
    matrix = np.zeros((width, count), "<i8")
    if count:
        used = indexes(8) < np.array(plane_counts)[:, None]
        planes = matrix.view(np.uint8).reshape(width, count, 8)[:, 1:].transpose(0, 2, 1)
        planes[used] = np.frombuffer(raw, np.uint8, offset=8 * width).reshape(sum(plane_counts), count - 1)
        sign, zigzag = matrix & 1, matrix.view("<u8")
        zigzag >>= np.uint64(1)
        matrix ^= np.negative(sign, out=sign)
        matrix[:, 0] = np.frombuffer(raw, "<i8", width)
        np.add.accumulate(matrix, axis=1, out=matrix)
    return matrix
