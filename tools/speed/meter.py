"""Runs a command and measures it together with its child processes."""
import contextlib
import os
import select
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

SAMPLE_SECONDS = 0.25


@dataclass
class Cost:
    wall: float
    cpu: float  # User and system.
    peak_mb: float
    output: str


def family_mb(pid: int) -> float:
    """The memory of a process and all below it. Pages that they share count once."""
    total = 0.0
    with contextlib.suppress(OSError, IndexError):
        total += int(Path(f'/proc/{pid}/smaps_rollup').read_text().split('Pss:')[1].split()[0]) / 1024
        for thread in Path(f'/proc/{pid}/task').iterdir():
            total += sum(family_mb(int(child)) for child in (thread / 'children').read_text().split())
    return total


def measure(*words: object, fine: tuple[int, ...] = (0,)) -> Cost:
    """The peak is the higher of the largest process's own and the sampled sum. Raises CalledProcessError."""
    command = [str(word) for word in words]
    with tempfile.TemporaryFile('w+') as output, tempfile.TemporaryFile('w+') as errors:
        began = time.monotonic()
        process = subprocess.Popen(command, stdout=output, stderr=errors)
        ended = os.pidfd_open(process.pid)
        sampled = 0.0
        while not select.select([ended], [], [], SAMPLE_SECONDS)[0]:
            sampled = max(sampled, family_mb(process.pid))
        wall = time.monotonic() - began
        os.close(ended)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode not in fine:
            raise subprocess.CalledProcessError(process.returncode, command, stderr=errors.read())
        peak = max(sampled, usage.ru_maxrss / 1024)
        return Cost(wall, usage.ru_utime + usage.ru_stime, peak, output.read())
