# SPDX-License-Identifier: GPL-3.0-or-later
"""The release number. CMake and pyproject.toml read it from here."""

VERSION = "0.1.0"
