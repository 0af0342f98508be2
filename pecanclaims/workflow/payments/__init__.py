"""What a finalized claim pays, holds, releases and forfeits."""
