from .base import AppendOnly, Record, Scope, Scoped
from .company import Company, Statement
from .documents import Document, Freeze, Signature, Signer
from .files import Original, StoredFile
from .history import Event, Receipt, Seal
from .unsent import UnsentFile, UnsentForm
from .users import Role, User

__all__ = [
    "AppendOnly",
    "Company",
    "Document",
    "Event",
    "Freeze",
    "Original",
    "Receipt",
    "Record",
    "Role",
    "Scope",
    "Scoped",
    "Seal",
    "Signature",
    "Signer",
    "Statement",
    "StoredFile",
    "UnsentFile",
    "UnsentForm",
    "User",
]
