"""What the catalogue's labels and notation mean, in lines to show beside them."""

from collections.abc import Mapping
from types import MappingProxyType

CHECKED: Mapping[str, str] = MappingProxyType(
    {
        "values": "f and the gradient match numbers computed from CUTEst (for a sum over pairs, each pair's do)",
        "text": "the formula matches public transcriptions of its collection",
        "unconfirmed": "no source was available to check the formula against",
    }
)

ACCURACY: Mapping[str, str] = MappingProxyType(
    {
        "ok": "rounding does no harm near the solution",
        "floor": "f ends away from 0, so its last decreases can be lost in rounding while the gradient is still good",
        "rewrite": "the formula as shown cancels or overflows, so an equal, stable form is evaluated",
        "noise": "rounding in the gradient can put a tolerance of 1e-6 out of reach, or empty it of meaning",
        "overflow": "a long trial step can give inf or nan",
    }
)

NOTATION = (
    "Indices start at 1, and x[0] = x[n+1] = 0. sum(a..b: e) adds e over i = a..b; an inner sum has its own i. "
    "pairs(e) adds e over (u,v) = (x[1],x[2]), (x[3],x[4]), ... and quads(e) over blocks (a,b,c,d) of four."
)
