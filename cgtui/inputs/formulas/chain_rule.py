"""A chain rule in which a factor of 0 wins over an infinite one.

Plain autograd gives NaN for sqrt(max(0, x)) at x < 0, and for 1/(1 + exp(-x)) where exp overflows. In both, one link
of the chain is infinite and another is 0, because f does not depend on that part at all.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

import autograd.numpy as anp
import numpy as np
from autograd import elementwise_grad
from autograd.extend import defvjp_argnum, primitive


@cache
def careful_function(name: str) -> Any:
    """NumPy's function of that name, for arguments that are single numbers or vectors of one length."""
    plain, function = getattr(anp, name), primitive(getattr(np, name))
    if name == "sign":  # autograd already passes nothing back through it.
        return plain

    def backward(place: int, result: Any, arguments: tuple[Any, ...], _: object) -> Callable[[Any], Any]:
        own = elementwise_grad(plain, place)(*(np.broadcast_to(each, np.shape(result)) for each in arguments))

        def passed_back(outer: Any) -> Any:
            product = np.where((outer == 0) | (own == 0), 0.0, outer * own)
            return product if np.ndim(arguments[place]) else product.sum()

        return passed_back

    defvjp_argnum(function, backward)
    return function
