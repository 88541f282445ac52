"""How much more memory this process can have.

Linux kills a process when any control group (cgroup) around it is full, however much the machine
has free. Containers, hosted notebooks and SLURM jobs are such groups. They nest, and the limit is
often on an outer one: SLURM puts it on `job_7`, and the process in `job_7/step_0/task_0`.
"""

from __future__ import annotations

import gc
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path, PurePosixPath
from typing import NamedTuple

_OWN_PROCESS = Path("/proc/self")


class _Version(NamedTuple):
    """What one version of cgroups calls things."""

    file_system: str
    controller: str
    limit_files: tuple[str, ...]
    usage_file: str
    cache_statistics: tuple[str, ...]


_VERSIONS = (
    _Version(
        file_system="cgroup",
        controller="memory",
        limit_files=("memory.limit_in_bytes",),
        usage_file="memory.usage_in_bytes",
        cache_statistics=("total_active_file", "total_inactive_file"),
    ),
    _Version(
        file_system="cgroup2",
        controller="",  # One tree serves all controllers.
        limit_files=("memory.max", "memory.high"),  # Past the second, a process all but stops.
        usage_file="memory.current",
        cache_statistics=("active_file", "inactive_file"),
    ),
)


def available_memory() -> int:
    """The bytes that the machine, and every group around this process, can still give."""
    import psutil

    room = [psutil.virtual_memory().available]
    for folder, version in _groups_around(_OWN_PROCESS):
        room += _room_under_each_limit(folder, version)
    return max(0, min(room))


def _room_under_each_limit(folder: Path, version: _Version) -> list[int]:
    statistics = dict(re.findall(r"(\w+) ([0-9]+)", _text_of(folder / "memory.stat")))
    limits = [_text_of(folder / name) for name in version.limit_files]
    # Version 1 also tells of limits on outer groups that a container cannot see.
    limits.append(statistics.get("hierarchical_memory_limit", ""))
    # The usage includes other processes, and cached files, which are given up when room is short.
    usage = _text_of(folder / version.usage_file)
    cached = sum(int(statistics.get(name, 0)) for name in version.cache_statistics)
    taken = max(0, int(usage) - cached) if usage.isdecimal() else 0
    return [int(limit) - taken for limit in limits if limit.isdecimal()]  # No limit reads "max".


@lru_cache(maxsize=1)
def _groups_around(process: Path) -> list[tuple[Path, _Version]]:
    """The folders of the process's own groups, and of those outside them that can be seen."""
    groups = []
    for line in _text_of(process / "cgroup").splitlines():
        _, controllers, own_group = line.split(":", 2)
        for version in _VERSIONS:
            if version.controller not in controllers.split(","):
                continue
            for top_group, folder in _mounts(process, version):
                groups.append((folder, version))
                for name in _way_down(top_group, PurePosixPath(own_group)):
                    folder /= name
                    groups.append((folder, version))
    return groups


def _mounts(process: Path, version: _Version) -> Iterator[tuple[PurePosixPath, Path]]:
    """The outermost group that each mount shows, with its folder. See proc_pid_mountinfo(5)."""
    for line in _text_of(process / "mountinfo").splitlines():
        place, _, source = line.partition(" - ")
        file_system, options = source.split(" ")[0], source.split(" ")[-1].split(",")
        if file_system == version.file_system and version.controller in ("", *options):
            top_group, folder = map(_unescaped, place.split(" ")[3:5])
            yield PurePosixPath(top_group), Path(folder)


def _way_down(top_group: PurePosixPath, own_group: PurePosixPath) -> tuple[str, ...]:
    """Empty if the two are named from different roots, as in some containers. Then the top group
    is the container's."""
    if ".." in own_group.parts or not own_group.is_relative_to(top_group):
        return ()
    return own_group.relative_to(top_group).parts


def _unescaped(path: str) -> str:
    r"""A space, for one, is written `\040`."""
    return re.sub(r"\\([0-7]{3})", lambda escape: chr(int(escape[1], 8)), path)


def _text_of(file: Path) -> str:
    """Empty if it cannot be read, as on a system without cgroups."""
    try:
        return os.fsdecode(file.read_bytes()).strip()
    except OSError:
        return ""


@contextmanager
def collecting_less_often() -> Iterator[None]:
    """For a process of our own. Searches keep most of what they make, and by Python's default a
    tenth of their time goes on looking for garbage in it."""
    usual = gc.get_threshold()
    gc.set_threshold(20_000, *usual[1:])
    try:
        yield
    finally:
        gc.set_threshold(*usual)
