"""What a guest may not do. With `--guest` the screen is safe to hand to a class over SSH or in a browser.

The few functions through which users' files are read and written call `refuse`, which gives a clear message. Behind
them, an audit hook stops any other code that would open a file, run a user's Python or start a program. So a new
feature is closed to guests without knowing about them. It is no defence against code that is already hostile, and a
guest has no way to bring code in.
"""

import os
import sys
from functools import cache
from typing import Any

from cgtui.errors import InputError

MAX_N = 10_000
MAX_ITERATIONS = 100_000
MAX_BENCHMARK_JOBS = 400
VECTOR_BUDGET = 32_000_000
MAX_MEMORY = 1_000_000_000

# An environment variable, so that a benchmark's worker is a guest too.
_MARK = "CGTUI_GUEST"
_WRITING = os.O_WRONLY | os.O_RDWR | os.O_CREAT | os.O_TRUNC | os.O_APPEND
_CHANGES_FILES = frozenset(
    f"os.{name}" for name in ("remove", "rename", "mkdir", "rmdir", "link", "symlink", "truncate", "chmod", "chown")
)
_STARTS_A_PROGRAM = frozenset(("os.system", "os.exec", "os.spawn", "os.startfile", "subprocess.Popen"))
_WORKER = "cgtui.bench.running.process_main"
_SYSTEM_FACTS = ("/proc/meminfo", "/proc/stat", "/proc/self/cgroup", "/proc/self/mountinfo", "/sys/fs/cgroup")


def is_guest() -> bool:
    return _MARK in os.environ


def refuse(what: str) -> None:
    """Raise InputError for a guest, and do nothing for anyone else. `what` completes "A guest cannot"."""
    if is_guest():
        raise InputError(f"A guest cannot {what}.")


def limit(what: str, value: float, most: int) -> None:
    """Raise InputError if this is a guest and `value` is above `most`."""
    if is_guest() and value > most:
        raise InputError(f"For a guest, {what} is at most {most:,}, and {value:,.10g} was asked for.")


def become_guest() -> None:
    """From now on, for this process and its workers. Open first whatever the host named on the command line."""
    os.environ[_MARK] = "1"
    _install_hook()


def cap_memory() -> None:
    """On Linux, let this process grow by MAX_MEMORY at most, whatever the other limits may have missed."""
    if sys.platform == "linux":
        import resource

        import psutil

        most, (soft, hard) = psutil.Process().memory_info().data + MAX_MEMORY, resource.getrlimit(resource.RLIMIT_DATA)
        if soft == resource.RLIM_INFINITY or most < soft:
            resource.setrlimit(resource.RLIMIT_DATA, (most, hard))


@cache
def _install_hook() -> None:
    # Importing would otherwise write bytecode.
    sys.dont_write_bytecode = True
    _program_folders()
    sys.addaudithook(_audit)


def _audit(event: str, arguments: tuple[Any, ...]) -> None:
    if event == "open":
        if is_guest():
            _check_open(arguments[0], arguments[2])
    elif event in _CHANGES_FILES:
        refuse("write files")
    elif event in _STARTS_A_PROGRAM:
        if not (event == "subprocess.Popen" and _is_worker(arguments[1])):
            refuse("start programs")
    elif event == "exec" and sys._getframe().f_back is not None and _is_ours(sys._getframe(1).f_globals):
        refuse("load Python")


def _check_open(file: Any, flags: int) -> None:
    if isinstance(file, int) or file == os.devnull:
        return  # a pipe or the terminal, which is open already
    if flags & _WRITING:
        refuse("write files")
    path = os.path.realpath(os.fsdecode(file))
    own_process = f"/proc/{os.getpid()}/"
    is_fact = path.replace(own_process, "/proc/self/").startswith(
        (*_SYSTEM_FACTS, "/proc/self/stat", "/proc/self/maps")
    )
    if not (is_fact or path.startswith(_program_folders())):
        refuse("read files")


@cache
def _program_folders() -> tuple[str, ...]:
    """Python's library and our three packages, from which modules, style sheets and lessons are read as needed."""
    import site
    import sysconfig

    root = os.path.dirname(os.path.dirname(__file__))
    folders = [os.path.join(root, package) for package in ("cgtui", "solvers", "problems")]
    folders += [sysconfig.get_path(name) for name in ("stdlib", "platstdlib", "purelib", "platlib")]
    folders += [*site.getsitepackages(), site.getusersitepackages()]
    return tuple(os.path.join(os.path.realpath(folder), "") for folder in folders)


def _is_ours(namespace: dict[str, Any]) -> bool:
    return str(namespace.get("__name__")).startswith("cgtui.")


def _is_worker(command: Any) -> bool:
    """On Windows the command is one string, and elsewhere a list."""
    text = command if isinstance(command, str) else " ".join(map(str, command))
    return text.lstrip('"').startswith(sys.executable) and _WORKER in text


if is_guest():
    _install_hook()
