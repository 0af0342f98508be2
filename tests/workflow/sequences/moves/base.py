"""A move is a function of `(pick, user, claim)` that calls services, which may refuse it.

`pick(options)` gives one of the options. Put the ordinary one first: the way to a claim's end takes that.
A move that records money returns the amount, which is below zero if it came back.
"""

MOVES, AFTER_FINALIZING, REMEDIES = [], [], {}


def move(*, clears=(), after_finalizing=False):
    """`clears` names the codes of the blockers that this move is the way past."""

    def register(function):
        MOVES.append(function)
        REMEDIES.update(dict.fromkeys(clears, function))
        if after_finalizing:
            AFTER_FINALIZING.append(function)
        return function

    return register
