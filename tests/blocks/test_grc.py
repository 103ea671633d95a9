# SPDX-License-Identifier: GPL-3.0-or-later
import inspect
from pathlib import Path
from types import SimpleNamespace

import pytest

import orbgrand
from flowgraphs import ROOT
from orbgrand.generators import GENERATORS

# isort: split
from gnuradio.grc.core.platform import Cache, Platform

from gnuradio import gr

SEARCH = "code generator max_queries search skip_parity"
DECODER = f"""{SEARCH} min_confidence confidence llr_scale list_size soft_output threads invert
    codeword packed"""
# Companion ignores a saved parameter that a block no longer has, so none of these may ever go.
RELEASED = {
    "variable_orbgrand_code": "family n k m seed crc path spec",
    "variable_orbgrand_checker": "kind code words function length check_bits",
    "variable_orbgrand_fec_encoder": "code ndim dim1 dim2",
    "variable_orbgrand_fec_decoder": f"{SEARCH} ndim dim1 dim2",
    "orbgrand_encoder": "code length_tag",
    "orbgrand_decoder": f"{DECODER} soft_type tags frame_tag frames_per_tag length_tag",
    "orbgrand_pdu_encoder": "code packed",
    "orbgrand_pdu_decoder": f"{DECODER} max_backlog",
    "orbgrand_awgn_channel": "sample_type ebn0 rate samples_per_symbol seed",
    "orbgrand_crc_sink": "input crc length packed counts window",
    "orbgrand_bpsk_transmitter": """frame_bits samples_per_symbol sync_word whitening rolloff gap
        packed""",
    "orbgrand_bpsk_receiver": "samples_per_symbol rolloff window",
    "orbgrand_frame_sync": """frame_bits sync_word whitening threshold samples_per_symbol
        remove_offset length_bits length_position length_lsb_first max_length""",
    "orbgrand_packet_source": "code packets repeat",
    "orbgrand_packet_check": "code",
    "orbgrand_fsk_packet_receiver": """sample_type sample_rate baud bandwidth sync_word whitening
        crc length length_position length_adjust crc_start lsb_first generator max_queries
        min_confidence""",
}


@pytest.fixture(scope="module")
def platform(tmp_path_factory):
    """Companion's model, with our blocks and the few stock definitions that it cannot lack."""
    stock = Path(gr.prefix()) / "share/gnuradio/grc/blocks"
    needed = [stock / "options.block.yml", *stock.glob("*.domain.yml"), ROOT / "grc"]
    with pytest.MonkeyPatch.context() as patch:
        cache = Cache(str(tmp_path_factory.mktemp("grc") / "cache"))
        patch.setattr("gnuradio.grc.core.platform.Cache", lambda *_, **__: cache)
        made = Platform(version=gr.version(), prefs=gr.prefs())
        made.build_library(list(map(str, needed)))
    return made


def placed(platform, block_id, **parameters):
    """The block as the editor holds it once these values have been typed in."""
    graph = platform.make_flow_graph()
    block = graph.new_block(block_id)
    for name, value in {"id": "it", **parameters}.items():
        block.params[name].set_value(str(value))
    graph.rewrite()
    graph.validate()
    return block


def complaints(block):
    return [text for element, text in block.iter_error_messages() if not element.is_port]


def built(block):
    """What the code that Companion generates for the block makes."""
    assert complaints(block) == []
    names = {"self": SimpleNamespace()}
    exec(block.templates.render("imports"), names)
    exec(block.templates.render("var_make") or f"it = {block.templates.render('make')}", names)
    return names["it"]


@pytest.mark.parametrize("block_id", RELEASED)
def test_a_block_is_listed_documented_and_works_as_it_comes(platform, block_id):
    block = placed(platform, block_id)
    assert block.category == ["ORBGRAND"]
    assert len(block.documentation[""]) > 200
    assert set(RELEASED[block_id].split()) <= set(block.params)
    assert built(block) is not None


@pytest.mark.parametrize(
    "block_id", [name for name in RELEASED if name != "variable_orbgrand_code"]
)
def test_every_entry_of_every_drop_down_works(platform, block_id):
    for name, parameter in placed(platform, block_id).params.items():
        for option in parameter.options:
            assert built(placed(platform, block_id, **{name: option})) is not None


@pytest.mark.parametrize("block_id", ["orbgrand_decoder", "orbgrand_pdu_decoder"])
def test_the_decoder_dialogs_offer_every_generator_and_keep_the_defaults(platform, block_id):
    parameters = placed(platform, block_id).params
    assert set(map(eval, parameters["generator"].options)) == set(GENERATORS)
    for name, argument in inspect.signature(orbgrand.Decoder).parameters.items():
        assert name == "code" or parameters[name].get_evaluated() == argument.default


@pytest.mark.parametrize(
    ("spec", "fields"),
    [
        ("ca-polar:128,105,interleaved", {"family": "ca-polar-interleaved", "n": 128, "k": 105}),
        ("crc:112,88,0xfff409", {"family": "crc", "n": 112, "k": 88, "crc": "0xfff409"}),
        (
            "crc:256,224,CRC-32,little_endian",
            {"family": "crc", "k": 224, "crc": "CRC-32,little_endian"},
        ),
        ("rlc:256,234,3", {"family": "rlc", "seed": 3}),
        ("bch:255,231", {"family": "bch", "n": 255, "k": 231}),
        ("ebch:256,239", {"family": "ebch", "k": 239}),
        ("hamming:7,4", {"family": "hamming", "n": 7, "k": 4}),
        ("golay:24,12", {"family": "golay", "n": 24, "k": 12}),
        ("rm:128,99", {"family": "rm", "n": 128, "k": 99}),
        ("rs:31,27,5", {"family": "rs", "n": 31, "k": 27, "m": 5}),
        ("bch:31,21", {"family": "spec", "spec": "bch:31,21"}),
    ],
)
def test_the_code_variable_in_the_editor_and_in_the_script(platform, spec, fields):
    block = placed(platform, "variable_orbgrand_code", **fields)
    assert built(block) == block.parent_flowgraph.namespace["it"] == orbgrand.code(spec)


def test_the_code_variable_for_a_file_and_for_any_length(platform, tmp_path):
    path = tmp_path / "my {own} code.alist"
    path.write_text("3 2\n2 2\n1 2 1\n2 2\n1 0\n1 2\n2 0\n1 2\n2 3\n")
    code = built(placed(platform, "variable_orbgrand_code", family="file", path=path))
    assert code.encode([1]).tolist() == [1, 1, 1]
    crc = built(placed(platform, "variable_orbgrand_code", family="any-crc", crc="CRC-8"))
    assert crc == orbgrand.Crc("CRC-8")


@pytest.mark.parametrize(
    "block_id", ["variable_orbgrand_fec_encoder", "variable_orbgrand_fec_decoder"]
)
def test_lists_of_definitions(platform, block_id):
    lists = built(placed(platform, block_id, ndim=2, dim1=3, dim2=2))
    assert list(map(len, lists)) == [2, 2, 2]
    assert len({id(each) for row in lists for each in row}) == 6


def test_the_users_own_objects(platform):
    generator = "orbgrand.Weights(lambda r: r**2)"
    checker = "orbgrand.Membership(lambda word: word.sum() == 3, 8)"
    assert built(placed(platform, "orbgrand_decoder", code=checker, generator=generator))
    assert built(placed(platform, "orbgrand_pdu_decoder", code="orbgrand.Crc('CRC-32')"))


@pytest.mark.parametrize(
    ("block_id", "mistake", "complaint"),
    [
        ("variable_orbgrand_code", {"family": "bch", "n": 255, "k": 230}, "231"),
        ("orbgrand_encoder", {"code": "'bch:255,230'"}, "code"),
        ("orbgrand_decoder", {"code": "orbgrand.Crc('CRC-32')"}, "code"),
        ("orbgrand_decoder", {"generator": "'best'"}, "generator"),
        ("orbgrand_decoder", {"generator": '"ilwo"', "search": "solve"}, "search"),
        ("orbgrand_pdu_decoder", {"min_confidence": 99}, "min_confidence"),
        ("orbgrand_pdu_decoder", {"max_queries": 0}, "max_queries"),
        ("orbgrand_awgn_channel", {"rate": 2}, "rate"),
        ("orbgrand_crc_sink", {"length": 32}, "length"),
        ("orbgrand_frame_sync", {"whitening": "pn7"}, "whitening"),
        ("orbgrand_packet_source", {"packets": "[bytes(25)]"}, "packets"),
        ("orbgrand_fsk_packet_receiver", {"sync_word": "xyz"}, "sync_word"),
    ],
)
def test_a_mistake_shows_in_the_editor(platform, block_id, mistake, complaint):
    assert complaint in " ".join(complaints(placed(platform, block_id, **mistake)))
