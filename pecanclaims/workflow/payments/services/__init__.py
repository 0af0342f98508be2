from .balancing import balance_account
from .naming import name_transferee
from .opening import open_payments
from .rates import save_interest_rate
from .recording import record_check, record_interest, record_money, record_payment, record_stopped_payment
from .releasing import forfeit, release
from .voiding import correct_remittance, void_remittance

__all__ = [
    "balance_account",
    "correct_remittance",
    "forfeit",
    "name_transferee",
    "open_payments",
    "record_check",
    "record_interest",
    "record_money",
    "record_payment",
    "record_stopped_payment",
    "release",
    "save_interest_rate",
    "void_remittance",
]
