from .opening import open_payments
from .recording import record_payment
from .releasing import forfeit, release

__all__ = ["forfeit", "open_payments", "record_payment", "release"]
