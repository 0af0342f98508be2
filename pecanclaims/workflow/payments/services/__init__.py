from .opening import open_payments

__all__ = ["open_payments"]
