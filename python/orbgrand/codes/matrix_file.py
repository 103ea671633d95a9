# SPDX-License-Identifier: GPL-3.0-or-later
"""Codes from a matrix in a file."""

import os

from .._core import MAX_PARITY_BITS
from ..files.matrices import Role, read_matrix
from .definition import Bits, Definition, as_bits
from .matrices import from_generator_matrix, from_parity_check, has_independent_rows


def matrix_file(path_and_options: str) -> Definition:
    path, role, transposed = _split(path_and_options)
    entries, stated_role = read_matrix(os.path.expanduser(path), role)
    matrix = as_bits(entries.T if transposed else entries, "the matrix")
    try:
        if (role or stated_role or _only_possible_role(matrix)) == "G":
            return from_generator_matrix(matrix)
        return from_parity_check(matrix)
    except ValueError as error:
        height, width = matrix.shape
        if height <= width or transposed:
            raise
        raise ValueError(
            f"{error} (it has {height} rows of {width}; to swap them, add ,transposed to the spec)"
        ) from None


def _split(text: str) -> tuple[str, Role | None, bool]:
    """Options are taken off the end, so the path may have commas of its own."""
    role: Role | None = None
    transposed = False
    while True:
        path, _, option = text.rpartition(",")
        option = option.strip().upper()
        if path and option == "TRANSPOSED" and not transposed:
            transposed = True
        elif path and option in ("H", "G") and not role:
            role = "H" if option == "H" else "G"
        else:
            return text, role, transposed
        text = path


def _only_possible_role(matrix: Bits) -> Role:
    height, width = matrix.shape
    if not 0 < width - height <= MAX_PARITY_BITS:
        return "H"
    if not has_independent_rows(matrix[: MAX_PARITY_BITS + 1]):
        return "H"
    if height > MAX_PARITY_BITS:
        return "G"
    raise ValueError(
        f"the matrix may be a parity-check matrix H (k = {width - height}) or a generator "
        f"matrix G (k = {height}); add ,H or ,G to the spec"
    )
