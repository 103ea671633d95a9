# SPDX-License-Identifier: GPL-3.0-or-later
"""The protocols of `gr-orbgrand receive`: a file and a line here for each."""

import click

PROTOCOLS: list[click.Command] = []
