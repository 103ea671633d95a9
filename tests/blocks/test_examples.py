# SPDX-License-Identifier: GPL-3.0-or-later
import pytest

from flowgraphs import compile_example, run_example

pytest.importorskip("gnuradio.qtgui")


def test_awgn_loopback(tmp_path):
    script = compile_example("awgn_loopback", tmp_path)
    at_5_db = "undecoded.good() + undecoded.bad() > 2000"
    rates = "print(decoded.frame_error_rate(), undecoded.frame_error_rate()) is None"
    decoded, undecoded = map(
        float, run_example(script, f"{at_5_db} and {rates}").stdout.split()[-2:]
    )
    assert decoded < 0.01
    assert undecoded == pytest.approx(0.875, abs=0.04)
    # The slider's setter reaches the channel, or so many frames would never fail.
    run_example(script, "graph.set_ebn0(0) or decoded.bad() > 100 + decoded.good()")


def test_ber_curves(tmp_path):
    script = compile_example("ber_curves", tmp_path)
    run_example(script, "all(plot.nitems_read(port) > 2000 for port in range(36))")
