"""Pecan Claims: claims for US federal Pecan Tree crop insurance."""

from . import compat

__version__ = "0.2.0"

compat.install()
