"""One grower's loss: the claims of a policy's units for one date of damage, worked together."""
