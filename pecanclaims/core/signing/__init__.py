"""Printed documents, and the signatures bound to them."""
