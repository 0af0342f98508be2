from .opening import open_payments
from .recording import record_payment
from .releasing import forfeit, release
from .voiding import correct_remittance, void_remittance

__all__ = ["correct_remittance", "forfeit", "open_payments", "record_payment", "release", "void_remittance"]
