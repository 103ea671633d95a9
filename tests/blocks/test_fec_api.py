# SPDX-License-Identifier: GPL-3.0-or-later
import numpy as np
import pytest

import orbgrand
from flowgraphs import noisy_frames, pdu, run_pdus, run_stream

# isort: split
from gnuradio import fec
from gnuradio import orbgrand as gr_orbgrand

CODE = orbgrand.code("rlc:22,15")


@pytest.mark.parametrize("threading", [None, "capillary"])
def test_the_stream_blocks(threading):
    messages, soft = noisy_frames(CODE, 64, 3.0)
    copies = range(2 if threading else 1)
    encoder = fec.extended_encoder([gr_orbgrand.fec_encoder(CODE) for _ in copies], threading, "11")
    decoder = fec.extended_decoder(
        [gr_orbgrand.fec_decoder(CODE, "sgrand") for _ in copies], threading
    )
    assert np.array_equal(run_stream(messages, encoder)[0], CODE.encode(messages).ravel())
    expected = orbgrand.Decoder(CODE, "sgrand").decode(soft).message
    assert np.array_equal(run_stream(soft, decoder)[0], expected.ravel())


def test_the_async_blocks_take_several_words_a_pdu():
    messages, soft = noisy_frames(CODE, 3, 7.0)
    encoder = fec.async_encoder(gr_orbgrand.fec_encoder(CODE))
    ((_, bits),) = run_pdus(encoder, [pdu(messages)], ["out"])["out"]
    assert np.array_equal(bits, CODE.encode(messages).ravel())
    decoder = fec.async_decoder(gr_orbgrand.fec_decoder(CODE))
    ((_, bits),) = run_pdus(decoder, [pdu(soft)], ["out"])["out"]
    assert np.array_equal(bits, messages.ravel())


def test_the_tagged_blocks():
    messages, soft = noisy_frames(CODE, 1, 7.0)
    encoder = fec.tagged_encoder(gr_orbgrand.fec_encoder(CODE), 1, 1, "length")
    bits, _ = run_stream(messages, encoder, tags=[(0, "length", CODE.k)])
    assert np.array_equal(bits, CODE.encode(messages[0]))
    decoder = fec.tagged_decoder(gr_orbgrand.fec_decoder(CODE), 4, 1, "length")
    assert np.array_equal(run_stream(soft, decoder, tags=[(0, "length", CODE.n)])[0], messages[0])


def test_a_gate_that_could_have_no_effect_is_refused():
    with pytest.raises(ValueError, match=r"min_confidence is 0\.99.*pdu_decoder"):
        gr_orbgrand.fec_decoder("golay:24,12", min_confidence=0.99)
