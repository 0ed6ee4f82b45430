"""Waiting for processes and files, and reading results."""

import csv
import time
from contextlib import suppress

import psutil


def wait_for(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return value


def is_gone(pid):
    with suppress(psutil.NoSuchProcess):
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    return True


def rows_of(path):
    with open(path, encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def waiting_rule(folder):
    """The source of FR, which first leaves `folder`/pid and waits until there is a `folder`/go."""
    return f"""
import os, pathlib, time
folder = pathlib.Path({str(folder)!r})
def rule(v):
    if not (folder / "go").exists():
        (folder / str(os.getpid())).write_text(str(os.getpid()))
        (folder / str(os.getpid())).replace(folder / "pid")
    while not (folder / "go").exists():
        time.sleep(0.02)
    return v.gg / v.pp
"""
