# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs `gr-orbgrand` in the test's own process, which is much quicker than starting Python."""

import contextlib
import io
from typing import NamedTuple
from unittest import mock

import pytest

from orbgrand.cli import main


class Outcome(NamedTuple):
    status: int
    stdout: str
    stderr: str


def run(*arguments, stdin=b""):
    stdout, stderr = io.StringIO(), io.StringIO()
    with (
        mock.patch("sys.stdin", io.TextIOWrapper(io.BytesIO(stdin))),
        contextlib.redirect_stdout(stdout),
        contextlib.redirect_stderr(stderr),
        pytest.raises(SystemExit) as ending,
    ):
        main([str(argument) for argument in arguments])
    return Outcome(ending.value.code or 0, stdout.getvalue(), stderr.getvalue())


def refusal(*arguments, stdin=b""):
    """The one line with which the command fails."""
    outcome = run(*arguments, stdin=stdin)
    assert outcome.status != 0, outcome
    assert outcome.stderr.count("\n") == 1, outcome.stderr
    return outcome.stderr
