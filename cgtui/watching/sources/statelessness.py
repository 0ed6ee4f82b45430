"""Whether calling a user's function once more can change what their program does next.

It can if the function counts its calls, draws random numbers, fills a cache or reuses an array. We look for proof that
it does none of these, and take whatever we cannot read as having state.
"""

import builtins
import dis
from collections.abc import Iterable, Iterator
from numbers import Number
from types import CodeType, FunctionType, ModuleType

import numpy as np

_PLAIN_BUILTINS = {"abs", "all", "any", "enumerate", "float", "int", "len", "list", "max", "min", "pow", "range"}
_PLAIN_BUILTINS |= {"reversed", "round", "sum", "tuple", "zip"}
_PLAIN_LIBRARIES = ("numpy", "math", "scipy.special", "scipy.linalg")
_SCIPYS_EXAMPLES = ("rosen", "rosen_der")
_WRITES_ELSEWHERE = ("STORE_GLOBAL", "STORE_ATTR", "DELETE_GLOBAL", "DELETE_ATTR", "DELETE_SUBSCR", "IMPORT_NAME")
_HAS_EFFECTS = {"random", "seterr", "save", "savez", "savetxt", "tofile", "load", "loadtxt", "memmap"}
_CHANGES_AN_ARRAY = {"at", "copyto", "fill", "fill_diagonal", "partition", "place", "put", "putmask", "resize", "sort"}


def is_stateless(function: object, arguments: Iterable[object], ignored_name: str = "") -> bool:
    """`arguments` are those that it is called with besides x. `ignored_name` is a name that we put into its code."""
    seen: set[int] = set()
    waiting, holds_array, writes = [function, *arguments], False, False
    while waiting:
        value = waiting.pop()
        if id(value) in seen:
            continue
        seen.add(id(value))
        if isinstance(value, np.ndarray):
            holds_array = True
        elif type(value) is tuple:
            waiting += value
        elif _is_plain(value):
            continue
        elif type(value) is FunctionType:
            for code in _codes(value.__code__):
                instructions = list(dis.get_instructions(code))
                if any(_has_effect(each, value.__code__) for each in instructions):
                    return False
                writes |= any(map(_may_write_to_array, instructions)) or _passes_out(code)
                for name in {each.argval for each in instructions if each.opname == "LOAD_GLOBAL"} - {ignored_name}:
                    waiting.append(value.__globals__.get(name, getattr(builtins, name, None)))
            waiting += [*(value.__defaults__ or ()), *(value.__kwdefaults__ or {}).values(), *_enclosed(value)]
        else:
            return False
    # We cannot tell an array of its own from one that it shares with the program.
    return not (holds_array and writes)


def _is_plain(value: object) -> bool:
    if value is None or isinstance(value, Number | str | np.ufunc):
        return True
    name = getattr(value, "__name__", None)
    home = str(name if isinstance(value, ModuleType) else getattr(value, "__module__", None) if name else None)
    if home == "builtins":
        return name in _PLAIN_BUILTINS
    if home.startswith("scipy.optimize"):
        return name in _SCIPYS_EXAMPLES
    is_library = any(f"{home}.".startswith(f"{library}.") for library in _PLAIN_LIBRARIES)
    return is_library and "random" not in home and name not in _HAS_EFFECTS | _CHANGES_AN_ARRAY


def _codes(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _codes(constant)


def _enclosed(function: FunctionType) -> Iterator[object]:
    for cell in function.__closure__ or ():
        try:
            yield cell.cell_contents
        except ValueError:  # not yet assigned, so it could become anything
            yield object()


def _has_effect(instruction: dis.Instruction, outermost: CodeType) -> bool:
    if instruction.opname == "STORE_DEREF":
        return instruction.argval in outermost.co_freevars
    return instruction.opname in _WRITES_ELSEWHERE or _attribute(instruction) in _HAS_EFFECTS


def _may_write_to_array(instruction: dis.Instruction) -> bool:
    is_in_place = instruction.opname == "BINARY_OP" and instruction.argrepr.endswith("=")
    is_store = instruction.opname in ("STORE_SUBSCR", "STORE_SLICE")
    return is_in_place or is_store or _attribute(instruction) in _CHANGES_AN_ARRAY


def _passes_out(code: CodeType) -> bool:
    return any(type(constant) is tuple and "out" in constant for constant in code.co_consts)


def _attribute(instruction: dis.Instruction) -> str:
    return str(instruction.argval) if instruction.opname in ("LOAD_ATTR", "LOAD_METHOD") else ""
