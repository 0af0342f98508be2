from .authenticator import check_code, enable_app, remove_app, renew_recovery_codes
from .company import add_statements, remove_statement, save_company
from .passwords import ask_for_reset, change_password, choose_password, offer_link, set_password
from .users import change_user, create_first_administrator, create_user, set_active, unlock

__all__ = [
    "add_statements",
    "ask_for_reset",
    "change_password",
    "change_user",
    "check_code",
    "choose_password",
    "create_first_administrator",
    "create_user",
    "enable_app",
    "offer_link",
    "remove_app",
    "remove_statement",
    "renew_recovery_codes",
    "save_company",
    "set_active",
    "set_password",
    "unlock",
]
