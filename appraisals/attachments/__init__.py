"""Documents that staff attach to a claim or a policy: a lease, a weather report, FCIC's letter."""
