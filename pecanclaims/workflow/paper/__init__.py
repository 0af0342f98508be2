"""The printed forms that need a settled claim, and the packet that gathers a claim's forms."""

from .worksheets import APPRAISAL, CTV_PRODUCTION, PRODUCTION, STATEMENT, production_forms, signed_forms

__all__ = ["APPRAISAL", "CTV_PRODUCTION", "PRODUCTION", "STATEMENT", "production_forms", "signed_forms"]
