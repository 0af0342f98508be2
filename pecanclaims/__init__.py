"""Pecan Claims: claims for US federal Pecan Tree crop insurance."""

__version__ = "0.2.0"
