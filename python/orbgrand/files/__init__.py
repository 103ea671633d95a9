# SPDX-License-Identifier: GPL-3.0-or-later
"""Readers for the files that people have. A damaged or ambiguous one raises ValueError."""

__all__: list[str] = []
