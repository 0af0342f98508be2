import re
import resource
import sys
from pathlib import Path

from pecanclaims.core.signing.renderer import RENDERER


def peak_megabytes():
    """This process's and its PDF helper's together."""
    if sys.platform == "darwin":
        # A child's peak is known only once it has ended.
        RENDERER.dismiss_helper()
        both = (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
        return sum(resource.getrusage(who).ru_maxrss for who in both) / 1e6
    # Linux's `getrusage` would count the parent's memory again in the child's.
    processes = ["self", RENDERER.helper.pid] if RENDERER.helper else ["self"]
    statuses = (Path(f"/proc/{pid}/status").read_text() for pid in processes)
    return sum(int(re.search(r"VmHWM:\s*(\d+)", status)[1]) for status in statuses) * 1024 / 1e6
