# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs flowgraphs for the tests, so that one that hangs fails instead."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

import numpy as np
import pytest

pytest.importorskip("gnuradio.gr", reason="GNU Radio is not installed for this Python")

import pmt

from gnuradio import blocks, gr

ROOT = Path(__file__).resolve().parents[1]
TIMEOUT = 60

# Keeps the user's own blocks and settings out, and lets every run of grcc share one cache.
_HOME = tempfile.TemporaryDirectory()
_SOURCES = {1: blocks.vector_source_b, 4: blocks.vector_source_f, 8: blocks.vector_source_c}
_SINKS = {1: blocks.vector_sink_b, 4: blocks.vector_sink_f, 8: blocks.vector_sink_c}
_DTYPES = {1: np.uint8, 4: np.float32, 8: np.complex64}


def finish(graph, timeout=TIMEOUT):
    """Waits for a running flowgraph to end."""
    waiter = threading.Thread(target=graph.wait, daemon=True)
    waiter.start()
    waiter.join(timeout)
    if waiter.is_alive():
        graph.stop()
        pytest.fail(f"the flowgraph was still running after {timeout} s")


def run(graph, timeout=TIMEOUT, chunk=10_000_000):
    """Runs a flowgraph to its end, with at most `chunk` items to a call of work()."""
    graph.start(chunk)
    finish(graph, timeout)


def wait_until(condition, timeout=TIMEOUT):
    deadline = time.monotonic() + timeout
    while not condition():
        assert time.monotonic() < deadline, f"still waiting after {timeout} s"
        time.sleep(0.002)


def noisy_frames(code, count, ebn0, seed=0):
    """Random messages, and the soft values of their codewords after BPSK and AWGN."""
    random = np.random.default_rng(seed)
    messages = random.integers(0, 2, (count, code.k), dtype=np.uint8)
    sigma = np.sqrt(code.n / code.k / 2 * 10 ** (-ebn0 / 10))
    soft = 2.0 * code.encode(messages) - 1 + sigma * random.standard_normal((count, code.n))
    return messages, soft.astype(np.float32)


def stream_source(data, block, tags=(), repeat=False):
    """A source of the item type that `block` takes. Tags are (offset, key, value)."""
    size = block.input_signature().sizeof_stream_item(0)
    items = np.asarray(data).ravel().astype(_DTYPES[size]).tolist()
    stream_tags = [
        gr.tag_utils.python_to_tag((int(offset), pmt.intern(key), pmt.to_pmt(value), pmt.PMT_F))
        for offset, key, value in tags
    ]
    return _SOURCES[size](items, repeat, 1, stream_tags)


def run_stream(data, *chain, tags=(), chunk=10_000_000):
    """Sends `data` through a chain of blocks. Returns the output and its (offset, key, value)s."""
    size = chain[-1].output_signature().sizeof_stream_item(0)
    sink = _SINKS[size]()
    graph = gr.top_block()
    graph.connect(stream_source(data, chain[0], tags), *chain, sink)
    run(graph, chunk=chunk)
    found = [(tag.offset, str(tag.key), pmt.to_python(tag.value)) for tag in sink.tags()]
    return np.array(sink.data(), dtype=_DTYPES[size]), found


def pdu(array, **metadata):
    """A PDU whose vector has the array's type."""
    array = np.asarray(array).ravel()
    make = {"float32": pmt.init_f32vector, "int8": pmt.init_s8vector, "uint8": pmt.init_u8vector}
    return pmt.cons(pmt.to_pmt(metadata), make[array.dtype.name](array.size, array.tolist()))


def post(block, message, port="in"):
    block.to_basic_block()._post(pmt.intern(port), message)


class PduCollector:
    """Keeps what a block publishes on a port."""

    def __init__(self, graph, block, port="out"):
        self.block = blocks.message_debug()
        graph.msg_connect(block, port, self.block, "store")

    def __len__(self):
        return self.block.num_messages()

    def pdus(self):
        """The (metadata, array) of each PDU so far."""
        messages = [self.block.get_message(index) for index in range(len(self))]
        return [(pmt.to_python(pmt.car(m)) or {}, pmt.to_python(pmt.cdr(m))) for m in messages]


def run_pdus(block, pdus, ports=("out", "failed")):
    """Posts messages to a block's `in` port. Returns each port's (metadata, array)s."""
    graph = gr.top_block()
    collectors = {port: PduCollector(graph, block, port) for port in ports}
    for message in pdus:
        post(block, message)
    post(block, pmt.cons(pmt.intern("done"), pmt.from_long(1)), "system")
    run(graph)
    return {port: collector.pdus() for port, collector in collectors.items()}


def run_python(*arguments, timeout=TIMEOUT, **environment):
    """Runs this Python without a display, and returns the finished process if it succeeded."""
    process = subprocess.run(
        [sys.executable, *map(str, arguments)],
        env={**os.environ, "QT_QPA_PLATFORM": "offscreen", **environment},
        capture_output=True,
        text=True,
        timeout=timeout,
    )
    assert process.returncode == 0, process.stdout + process.stderr
    return process


def compile_example(name, folder):
    """Compiles examples/NAME.grc, or the flowgraph at a path, with grcc. Returns the script."""
    source = name if isinstance(name, Path) else ROOT / "examples" / f"{name}.grc"
    output = Path(folder) / source.stem
    output.mkdir(exist_ok=True)
    run_python(
        shutil.which("grcc"),
        "-o",
        output,
        source,
        GRC_BLOCKS_PATH=str(ROOT / "grc"),
        HOME=_HOME.name,
    )
    (script,) = output.glob("*.py")
    return script


_RUN_EXAMPLE = """
import ctypes, json, os, runpy, sys, time

script, arguments, until = sys.argv[1:]
names = runpy.run_path(script)
if "Qt" in names:
    application = names["Qt"].QApplication([])
graph = names["main"].__defaults__[0](**json.loads(arguments))
graph.start()
if hasattr(graph, "flowgraph_started"):  # In GNU Radio 3.10.12, function probes wait for it.
    graph.flowgraph_started.set()
while until and not eval(until, {**names, **vars(graph), "graph": graph}):
    if "Qt" in names:
        application.processEvents()
    time.sleep(0.01)
if until:
    graph.stop()
graph.wait()
# In GNU Radio 3.10.12, Companion's probe threads can abort Python as it shuts down.
if "Qt" in names and hasattr(graph, "flowgraph_started"):
    sys.stdout.flush()
    ctypes.CDLL(None).fflush(None)
    os._exit(0)
"""


def run_example(script, until="", **parameters):
    """Runs a compiled example in a process of its own, with these flowgraph parameters.

    It runs to its end, or `until` an expression over its blocks and variables is true.
    """
    return run_python("-c", _RUN_EXAMPLE, script, json.dumps(parameters), until, HOME=_HOME.name)
