"""How a command's processes are set up, and how many a batch of workbooks may have."""

import gc
import os
import signal
import zipfile
from collections.abc import Sequence
from contextlib import suppress
from itertools import accumulate
from pathlib import Path
from types import FrameType

_MOST_WORKERS = 60  # Windows allows 61.
# The peak of a run without long tables, and what each unzipped byte adds where a sheet must be held as a tree.
_BYTES_TO_START = 400_000_000
_BYTES_PER_UNZIPPED_BYTE = 40
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def tune_for_one_job() -> None:
    """Set up a process that does one short job. Call it before NumPy is imported."""
    # Imports and long tables make a million objects and almost no cycles, which the collector would search often.
    gc.set_threshold(500_000)
    # The arrays are too small to gain by more threads, and idle ones spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def noted_interrupts() -> list[int]:
    """Give a list that gains an entry at each Ctrl+C, which still raises ``KeyboardInterrupt``."""
    noted: list[int] = []

    def note(number: int, frame: FrameType | None) -> None:
        noted.append(number)
        signal.default_int_handler(number, frame)

    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, note)
    return noted


def worker_count(workbooks: Sequence[Path]) -> int:
    """Count the processes that the processors and the free memory allow, should the largest workbooks run together."""
    processors = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    needs = sorted(map(_memory_needed, workbooks), reverse=True)[: min(processors, _MOST_WORKERS)]
    free = free_memory()
    return max(1, sum(total <= free for total in accumulate(needs)))


def free_memory() -> int:
    """Give the bytes that can be had without swapping, and within a container's limit."""
    import psutil

    amounts = [psutil.virtual_memory().available]
    for limit in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            amounts.append(int(Path(limit).read_text(encoding="ascii")))
    return min(amounts)


def _memory_needed(workbook: Path) -> int:
    try:
        with zipfile.ZipFile(workbook) as archive:
            unzipped = sum(entry.file_size for entry in archive.infolist())
    except Exception:  # A damaged zip raises errors of many kinds, and its worker will say what is wrong.
        unzipped = 0
    return _BYTES_TO_START + _BYTES_PER_UNZIPPED_BYTE * unzipped
