"""Runs a user's script as Python would, with its functions watched."""

import ast
import atexit
import builtins
import linecache
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import partial, wraps
from pathlib import Path
from types import ModuleType
from typing import Any

from cgtui import guest
from cgtui.errors import InputError
from cgtui.inputs.files.python_files import importing_from, read_source
from cgtui.inputs.files.tracebacks import user_traceback
from cgtui.inputs.objectives.models import GRADIENT_MAKERS
from cgtui.session.runs.run import explain
from cgtui.session.watched.origins import is_users
from cgtui.text import counted
from cgtui.watching.sources.arguments import UserCall
from cgtui.watching.sources.names import HOOK, Hooking, Role, advice, means_cg, roles_in
from cgtui.watching.sources.wrappers import WatchedFunction
from cgtui.watching.watcher import Watcher
from solvers.inference.calls import Call
from solvers.stopping import Reason

_KEYWORDS: dict[int | str, Role] = {"fun": "f", "f": "f", "func": "f", "funjac": "f"}
_KEYWORDS |= {"jac": "gradient", "fprime": "gradient", "myfprime": "gradient"}


class Script:
    """Making one reads and checks the file. `f` and `gradient` are the names that --f and --grad gave."""

    def __init__(self, path: str, arguments: Sequence[str], f: str | None, gradient: str | None) -> None:
        guest.refuse("load Python")
        self.name, self._arguments, self._names = path, arguments, (f, gradient)
        self._path = Path(os.path.expanduser(path)).absolute()
        self._read()

    def again(self) -> None:
        """Take the user's edits."""
        self._read()

    def run(self, watcher: Watcher, follows: bool) -> None:
        """To the script's end. What it raises becomes the watcher's `failure`."""
        watcher.means_cg = means_cg(self._source)
        module = ModuleType("__main__")
        vars(module).update(__file__=str(self._path), __cached__=None, __builtins__=builtins, __annotations__={})
        reason, failure = Reason.ENDED, ""
        with self._as_main(module), ExitStack() as importing:
            importing.enter_context(importing_from(self._path.resolve().parent))
            setattr(builtins, HOOK, _Hook(watcher, partial(self._end_imports, importing)))
            try:
                with _own_exit_handlers():
                    exec(self._code, vars(module))
            except SystemExit as error:
                if error.code not in (None, 0):
                    reason, failure = Reason.ERROR, f"{self.name} exited with {error.code}"
            except KeyboardInterrupt:
                reason = Reason.INTERRUPTED
            except Exception as error:  # A user's code may raise anything.
                reason, failure = Reason.ERROR, explain(error)
        watcher.finish(reason, failure)

    def why_no_run(self, watcher: Watcher) -> str:
        if watcher.failure:
            return f"{self.name} failed before it had taken a step:\n{watcher.failure}"
        if not watcher.f_calls + watcher.g_calls:
            return f"Saw no call of f or its gradient at a point of two or more variables. {self._advice}"
        seen = f"Saw {counted(watcher.f_calls, 'call')} of f and {watcher.g_calls:,} of a gradient"
        return f"{seen}, but no step along a gradient. {self._advice}"

    def _read(self) -> None:
        source = read_source(str(self._path) if self._path.exists() else self.name)
        file = str(self._path)
        linecache.cache[file] = (len(source), None, [f"{line}\n" for line in source.split("\n")], file)
        try:
            tree = ast.parse(source, file)
            roles, self._advice = roles_in(tree, self.name, *self._names), advice(tree)
            self._code, self._source = compile(Hooking(roles).visit(tree), file, "exec", dont_inherit=True), source
        except SyntaxError as error:
            raise InputError(
                f"{self.name} is not valid Python:\n{user_traceback(error.with_traceback(None))}"
            ) from None
        except RecursionError:
            raise InputError(f"{self.name} has an expression that is nested too deeply to watch.") from None

    @contextmanager
    def _as_main(self, module: ModuleType) -> Iterator[None]:
        main, argv, path = sys.modules["__main__"], sys.argv, sys.path[:]
        sys.modules["__main__"], sys.argv = module, [self.name, *self._arguments]
        try:
            yield
        finally:
            sys.modules["__main__"], sys.argv = main, argv
            sys.path[:] = dict.fromkeys([*path, *sys.path])

    def _end_imports(self, importing: ExitStack) -> None:
        """A neighbour called solvers.py hides our package while the script imports. From now on we need ours."""
        importing.close()
        sys.path.insert(0, str(self._path.resolve().parent))


class _Hook:
    def __init__(self, watcher: Watcher, on_first_call: Callable[[], None]) -> None:
        self._watcher = watcher
        self._on_first_call: Callable[[], None] | None = on_first_call

    def __call__(self, value: Any, role: Role) -> Any:
        if not callable(value) or isinstance(value, WatchedFunction | type):
            return value
        if role == "optimiser":
            is_known = str(getattr(value, "__module__", "")).startswith(("scipy", "pycgdescent"))
            return self._watching(value) if is_known else value
        if (name := getattr(value, "__name__", "")) in ("grad", "gradient", "value_and_grad") and any(
            value is getattr(sys.modules.get(module), name, None) for module in GRADIENT_MAKERS
        ):
            return value
        return WatchedFunction(value, role == "gradient", self._see)

    def _see(self, call: Call, made: UserCall) -> None:
        if self._on_first_call is not None:
            self._on_first_call()
            self._on_first_call = None
        self._watcher.see(call, made)

    def _watching(self, optimiser: Callable[..., Any]) -> Callable[..., Any]:
        """Its functions are watched whatever they are called."""
        is_search = optimiser.__name__.startswith("line_search")
        gradient_place = 1 if is_search else 4 if optimiser.__name__ == "minimize" else 2
        roles: dict[int | str, Role] = {0: "f", gradient_place: "gradient", **_KEYWORDS}

        @wraps(optimiser)
        def watched(*args: Any, **kwargs: Any) -> Any:
            given = [self(each, roles[at]) if at in roles else each for at, each in enumerate(args)]
            if not is_search:
                self._watcher.part()
            return optimiser(*given, **{k: self(each, roles[k]) if k in roles else each for k, each in kwargs.items()})

        return watched


@contextmanager
def _own_exit_handlers() -> Iterator[None]:
    """What the script registers with atexit runs when the script ends, and so before our report and our own calls."""
    register = atexit.register
    handlers: list[Callable[[], object]] = []

    def note(function: Callable[..., object], /, *args: Any, **kwargs: Any) -> Any:
        if not is_users(sys._getframe(1).f_code.co_filename):
            return register(function, *args, **kwargs)
        handlers.append(partial(function, *args, **kwargs))
        return function

    atexit.register = note
    try:
        yield
    finally:
        atexit.register = register
        for handler in reversed(handlers):
            with suppress(SystemExit):
                handler()
