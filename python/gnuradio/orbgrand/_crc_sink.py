# SPDX-License-Identifier: GPL-3.0-or-later
"""The sink that checks a CRC inside the message."""

import orbgrand

from . import _blocks
from ._arguments import count


class crc_sink(_blocks.crc_sink):
    """Checks the CRC that ends each frame, counts, and passes the good frames on.

    A CRC that the decoder used for correction always passes, so give the message one of its own.

    Frames of `length` bits, CRC included, come as a stream or as PDUs on `in`; with a length of 0
    they are PDUs of any length. `packed` says that they have eight bits to a byte. Good frames
    leave on `out` and bad ones on `failed`, as packed PDUs without the CRC, with the frame's tags
    or metadata.

    Up to three optional float outputs give an item for each frame of the stream: the frame error
    rate, the good frames and the bad frames. The rate is averaged over about the last `window`
    frames; 0 is all of them.
    """

    def __init__(
        self, crc: str | orbgrand.Crc, length: int = 0, *, packed: bool = False, window: int = 0
    ) -> None:
        super().__init__(
            orbgrand.Crc(crc)._native,
            count("length", length),
            bool(packed),
            count("window", window),
        )
