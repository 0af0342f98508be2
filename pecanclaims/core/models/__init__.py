from .base import AppendOnly, Record, Scope, Scoped
from .company import Company, Statement
from .documents import Document, Freeze, Signature, Signer
from .files import StoredFile
from .history import Event, Receipt
from .unsent import UnsentFile, UnsentForm
from .users import Role, User

__all__ = [
    "AppendOnly",
    "Company",
    "Document",
    "Event",
    "Freeze",
    "Receipt",
    "Record",
    "Role",
    "Scope",
    "Scoped",
    "Signature",
    "Signer",
    "Statement",
    "StoredFile",
    "UnsentFile",
    "UnsentForm",
    "User",
]
