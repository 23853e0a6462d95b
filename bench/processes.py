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


def own_cpu_ms(pid: int) -> float:
    with suppress(OSError):
        # What clock_getcpuclockid(3) returns: this clock counts nanoseconds, where /proc has only ticks.
        return time.clock_gettime(~pid << 3 | 2) * 1000
    return 0


def cpu_ms(pid: int) -> float:
    """Children count too, also those that have ended."""
    total = 0.0
    for member in family(pid):
        with suppress(OSError):
            fields = Path(f"/proc/{member}/stat").read_text().rpartition(")")[2].split()
            total += own_cpu_ms(member) + (int(fields[13]) + int(fields[14])) / _TICKS_PER_S * 1000
    return total
