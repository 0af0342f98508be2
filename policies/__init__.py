"""Insureds, policies, units, actuarial tables, the PAW and the PAIR."""
