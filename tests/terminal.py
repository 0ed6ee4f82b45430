"""A program in a real pseudo-terminal, with an emulated screen."""

import contextlib
import os
import re
import select
import signal
import struct
import subprocess
import sys
import time

import pyte
import pytest

fcntl = pytest.importorskip("fcntl", reason="needs a Unix terminal")
termios = pytest.importorskip("termios", reason="needs a Unix terminal")

CGTUI = (sys.executable, "-m", "cgtui")
_KEYBOARD_PROTOCOL = re.compile(rb"\x1b\[[<>=][0-9;]*u")
_UNSET = ("NO_COLOR", "COLORFGBG", "COLUMNS", "LINES", "LC_CTYPE", "PYTHONIOENCODING")
# Run by the child in place of a preexec_fn, which is not safe beside threads.
_TAKE_TERMINAL = "import os, sys; os.login_tty(os.dup(0)); os.execvp(sys.argv[1], sys.argv[1:])"


class Terminal:
    def __init__(self, *command, size=(120, 36), cwd=None, **environment):
        self.master, self.slave = os.openpty()
        self.screen = pyte.Screen(*size)
        self._stream = pyte.ByteStream(self.screen)
        self.output = bytearray()
        self.resize(*size)
        inherited = {name: value for name, value in os.environ.items() if name not in _UNSET}
        usual = {"TERM": "xterm-256color", "COLORTERM": "truecolor", "LC_ALL": "C.UTF-8"}
        self.process = subprocess.Popen(
            [sys.executable, "-S", "-c", _TAKE_TERMINAL, *map(str, command)],
            stdin=self.slave,
            cwd=cwd,
            env=inherited | usual | environment,
        )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if self.process.poll() is None:
            self.process.send_signal(signal.SIGKILL)
        self.process.wait()
        for descriptor in (self.master, self.slave):
            if descriptor is not None:
                os.close(descriptor)

    @property
    def text(self):
        return "\n".join(self.screen.display)

    @property
    def echoes(self):
        return bool(termios.tcgetattr(self.slave)[3] & termios.ECHO)

    def resize(self, columns, rows):
        self.screen.resize(rows, columns)
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("4H", rows, columns, 0, 0))

    def press(self, keys):
        os.write(self.master, keys.encode())

    def hang_up(self):
        os.close(self.master)
        self.master = None

    def take(self, timeout, most=1 << 16):
        """The next bytes that arrive within the timeout, which the screen does not see."""
        with contextlib.suppress(OSError):
            if select.select([self.master], [], [], max(timeout, 0))[0]:
                return os.read(self.master, most)
        return b""

    def read(self, seconds):
        """Show what arrives for that long, and give the number of bytes."""
        before, end = len(self.output), time.monotonic() + seconds
        while time.monotonic() < end:
            self.show(self.take(end - time.monotonic()))
        return len(self.output) - before

    def show(self, data):
        self.output += data
        self._stream.feed(_KEYBOARD_PROTOCOL.sub(b"", data))

    def wait_for(self, text, timeout=30):
        end = time.monotonic() + timeout
        while text not in self.text:
            assert time.monotonic() < end, f"{text!r} did not appear in\n{self.text}"
            self.read(0.05)

    def wait_for_exit(self, timeout=30):
        end = time.monotonic() + timeout
        while self.process.poll() is None:
            assert time.monotonic() < end, f"still running:\n{self.text}"
            self.read(0.02) if self.master is not None else time.sleep(0.02)
        if self.master is not None:
            self.read(0.05)
        return self.process.returncode
