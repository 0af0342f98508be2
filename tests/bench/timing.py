import statistics
import time


def timed(work, *arguments):
    start = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - start


def medians(trials, rounds, *, warm_up=1):
    """Each trial returns its seconds. They take turns, so that a slow moment falls on all alike."""
    results = [{name: trial() for name, trial in trials.items()} for _ in range(warm_up + rounds)]
    return {name: statistics.median(result[name] for result in results[warm_up:]) for name in trials}


def slowest_twentieth(times):
    """The time that 95% are within."""
    return statistics.quantiles(times, n=20, method="inclusive")[-1]
