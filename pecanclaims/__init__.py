"""Pecan Claims: claims for US federal Pecan Tree crop insurance."""
