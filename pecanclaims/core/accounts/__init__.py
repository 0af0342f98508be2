"""Log-in, users, company details and first set-up."""
