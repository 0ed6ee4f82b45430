"""A terminal explorer and time-travel debugger for nonlinear conjugate gradient methods.

The names in `__all__` and the command line are the public interface. Every submodule is private.
"""

from cgtui import namesakes as _namesakes

_namesakes.refuse_namesakes()

from cgtui.api.explore import explore  # noqa: E402
from cgtui.api.minimize import minimize  # noqa: E402
from cgtui.api.problem import problem  # noqa: E402
from cgtui.api.scipy_adapter import scipy_method  # noqa: E402
from cgtui.api.watch import watch  # noqa: E402
from cgtui.version import __version__  # noqa: E402

__all__ = ["__version__", "explore", "minimize", "problem", "scipy_method", "watch"]
