# SPDX-License-Identifier: GPL-3.0-or-later
"""Three checkers of your own, each of which mends a word with two wrong bits."""

import hashlib

import numpy as np
from numpy.typing import NDArray

import orbgrand

Bits = NDArray[np.uint8]


def report(name: str, checker: orbgrand.Checker, word: Bits) -> None:
    soft = 2.0 * word - 1 + np.random.default_rng(1).normal(0, 0.2, len(word))
    soft[[3, 20]] *= -0.2
    result = orbgrand.Decoder(checker, confidence=True).decode(soft)
    outcome = "right" if (result.codeword == word).all() else "wrong"
    print(f"{name}: {outcome} after {result.queries} queries, confidence {result.confidence:.4f}")


# A code-book without any structure.
book = np.random.default_rng(2).integers(0, 2, (1000, 48), dtype=np.uint8)
report("code-book", orbgrand.CodeBook(book), book[17])


# Any membership test: here, a frame ends in two bytes of the hash of the rest.
def hash_holds(word: Bits) -> bool:
    frame = np.packbits(word).tobytes()
    return hashlib.sha256(frame[:-2]).digest()[:2] == frame[-2:]


frame = b"hello" + hashlib.sha256(b"hello").digest()[:2]
hashed = orbgrand.Membership(hash_holds, n=56, check_bits=16)
report("membership", hashed, np.unpackbits(np.frombuffer(frame, np.uint8)))


# A linear code with a test on top: two of the 256 addresses are ours.
def address_is_known(word: Bits) -> bool:
    return np.packbits(word[:8])[0] in (0x42, 0x43)


code = orbgrand.code("crc:48,40,CRC-8/SMBUS")
message = np.unpackbits(np.frombuffer(b"\x42ping", np.uint8))
report(
    "extra test", orbgrand.Restricted(code, address_is_known, check_bits=7), code.encode(message)
)
