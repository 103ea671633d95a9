# SPDX-License-Identifier: GPL-3.0-or-later
"""The block that prints what `receive` finds, with its progress and its closing count."""

import json
import math
import sys
import threading
import time
from collections import Counter
from collections.abc import Mapping
from typing import IO, Any

import click
import pmt

from gnuradio import gr

_JSON_FIELDS = ("status", "flips", "queries", "confidence", "snr_db")
_DECIMALS = {"time": 7, "snr_db": 1}
# Seconds between reports of progress, which overwrite each other only on a terminal.
_TERMINAL_INTERVAL, _LOG_INTERVAL = 0.5, 5.0
_ERASE_LINE = "\r\x1b[K"


class FramePrinter(gr.basic_block):
    def __init__(
        self,
        prints_lines: bool,
        as_json: bool,
        offset_rate: float | None,
        exports: Mapping[str, IO[bytes]],
    ) -> None:
        super().__init__("frame_printer", in_sig=None, out_sig=None)
        self._as_json = as_json
        self._offset_rate = offset_rate
        self._exports = exports
        self._prints_lines = prints_lines
        self._counts: Counter[str] = Counter()
        self._error: OSError | None = None
        self._lock = threading.Lock()
        self._on_terminal = sys.stderr.isatty()
        self._last_progress = time.monotonic()
        self._progress_is_shown = False
        self.ports = ("out", "failed", *exports)
        # GNU Radio finds a handler by its name, so each port needs one that is an attribute.
        for port in self.ports:

            def handle(message: Any, port: str = port) -> None:
                self._take(port, message)

            handle.__name__ = f"_handle_{port}"
            setattr(self, handle.__name__, handle)
            self.message_port_register_in(pmt.intern(port))
            self.set_msg_handler(pmt.intern(port), handle)

    def show_progress(self, seconds: float, total: float | None) -> None:
        """Also holds the caller back while the output is blocked, and raises if it has failed."""
        with self._lock:
            if self._error:
                raise self._error
            interval = _TERMINAL_INTERVAL if self._on_terminal else _LOG_INTERVAL
            if time.monotonic() - self._last_progress < interval:
                return
            self._last_progress = time.monotonic()
            share = f" of {total:.0f} s ({seconds / total:.0%})" if total else " s"
            self._erase_progress()
            click.echo(f"{seconds:.0f}{share}: {self._tally()}", err=True, nl=not self._on_terminal)
            self._progress_is_shown = self._on_terminal

    def finish(self) -> None:
        """Takes what was still queued when the flowgraph ended."""
        for port in self.ports:
            while not self.empty_p(pmt.intern(port)):
                self._take(port, self.delete_head_nowait(pmt.intern(port)))
        self._erase_progress()
        if self._error:
            raise self._error

    def summarise(self) -> None:
        click.echo(self._tally(), err=True)

    def _tally(self) -> str:
        clean, recovered, rejected = (self._counts[k] for k in ("clean", "recovered", "rejected"))
        frames = "1 frame" if clean + recovered == 1 else f"{clean + recovered} frames"
        return f"{frames}: {clean} clean, {recovered} recovered; {rejected} rejected"

    def _erase_progress(self) -> None:
        if self._progress_is_shown:
            click.echo(_ERASE_LINE, err=True, nl=False)
            self._progress_is_shown = False

    def _take(self, port: str, message: Any) -> None:
        with self._lock:
            try:
                if port == "failed":
                    self._counts["rejected"] += 1
                elif port == "out":
                    self._print(pmt.to_python(pmt.car(message)) or {}, _payload(message))
                else:
                    self._erase_progress()
                    self._exports[port].write(_payload(message))
                    self._exports[port].flush()
            except OSError as error:
                self._error = error  # Raised here, it would end only this block's thread.

    def _print(self, metadata: dict[str, Any], frame: bytes) -> None:
        self._counts["clean" if metadata.get("status") == "clean" else "recovered"] += 1
        if self._prints_lines:
            self._erase_progress()
            print(self._json(metadata, frame) if self._as_json else frame.hex(), flush=True)

    def _json(self, metadata: dict[str, Any], frame: bytes) -> str:
        if "time" not in metadata and self._offset_rate:
            metadata["time"] = metadata["offset"] / self._offset_rate
        fields: dict[str, Any] = {"hex": frame.hex()}
        for name in ("time", *_JSON_FIELDS):
            value = metadata.get(name)
            if isinstance(value, float):
                value = round(value, _DECIMALS.get(name, 12)) if math.isfinite(value) else None
            fields[name] = value
        return json.dumps(fields)


def _payload(pdu: Any) -> bytes:
    return bytes(pmt.u8vector_elements(pmt.cdr(pdu)))
