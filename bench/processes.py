"""What a process and its descendants use, as Linux reports it."""

import os
import time
from contextlib import suppress
from pathlib import Path

_TICKS_PER_S = os.sysconf("SC_CLK_TCK")


def family(pid: int) -> list[int]:
    members = [pid]
    for member in members:
        with suppress(OSError):
            for thread in os.listdir(f"/proc/{member}/task"):
                members += map(int, Path(f"/proc/{member}/task/{thread}/children").read_text().split())
    return members


def _status_mb(pid: int, field: str) -> float:
    with suppress(OSError, IndexError):
        return int(Path(f"/proc/{pid}/status").read_text().split(f"{field}:")[1].split()[0]) / 1024
    return 0


def resident_mb(pid: int) -> float:
    """Pages that a parent and its child share count twice."""
    return sum(_status_mb(member, "VmRSS") for member in family(pid))


def own_peak_mb(pid: int) -> float:
    return _status_mb(pid, "VmHWM")


def cpu_ms(pid: int) -> float:
    """Children that have ended count too."""
    seconds = 0.0
    for member in family(pid):
        with suppress(OSError):
            # What clock_getcpuclockid(3) returns: this clock counts nanoseconds, where /proc has only ticks.
            seconds += time.clock_gettime(~member << 3 | 2)
            fields = Path(f"/proc/{member}/stat").read_text().rpartition(")")[2].split()
            seconds += (int(fields[13]) + int(fields[14])) / _TICKS_PER_S
    return seconds * 1000
