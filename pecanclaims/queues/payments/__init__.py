"""The payments list, a claim's payments, and the pages that record or release one."""
