# SPDX-License-Identifier: GPL-3.0-or-later
from dataclasses import replace

import pytest


@pytest.fixture(scope="session")
def counts():
    """The points of some results without their times, which differ from run to run."""
    return lambda results: [
        replace(point, seconds=0, decoder_seconds=0) for point in results.points
    ]
