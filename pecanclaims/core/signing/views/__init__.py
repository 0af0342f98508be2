"""The pages of every printed form: for staff, and for an insured who holds a link."""
