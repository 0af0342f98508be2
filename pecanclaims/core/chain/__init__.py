"""The history as chains of hashes, one for each policy, so that any change to the record shows."""
