from .settlement import Finalization, PaperLoss, ProductionWorksheet

__all__ = ["Finalization", "PaperLoss", "ProductionWorksheet"]
