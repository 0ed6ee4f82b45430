"""Finds f and its gradient in a script by their names, and rewrites its syntax tree so that we see them used."""

import ast
import re
from collections.abc import Iterator
from typing import Literal, TypeAlias

from cgtui.errors import InputError
from cgtui.inputs.expressions.messages import suggestion
from cgtui.inputs.objectives.models import GRADIENT_WORDS, USUAL_NAMES, named_after

Role: TypeAlias = Literal["f", "gradient", "optimiser"]

HOOK = "__cgtui_watched__"
"""A built-in, while a script runs. `HOOK(value, role)` gives the value back, wrapped if it is a function."""

OPTIMISERS = ("minimize", "fmin_cg", "fmin_bfgs", "fmin_l_bfgs_b", "fmin_ncg", "fmin_tnc", "line_search")
_MORE_OF_F = re.compile(r"fg|obj|\w+_and_(g|grad|gradient|jac)")
_MORE_GRADIENTS = ("g", "fprime", "gradf", "nabla_f", "dfdx")
_ABOUT_CG = re.compile(r"conjugate|(?<![a-z])(n?cg|beta|fletcher|polak|hestenes)|β", re.IGNORECASE)
_ABOUT_DESCENT = re.compile(r"steepest|gradient.descent", re.IGNORECASE)
_POWELLS_TEST = re.compile(r"powell|abs\(.*(@|dot).*\).*[<>]", re.IGNORECASE)
_COMPILERS = re.compile(r"numba|njit|vectorize|^jit")


def roles_in(tree: ast.Module, path: str, f: str | None, gradient: str | None) -> dict[str, Role]:
    """What each name stands for. `f` and `gradient` are from --f and --grad, and turn the guessing of that role off."""
    defined = _functions_in(tree)
    used = {_name_of(node) for node in ast.walk(tree)} - {""}
    passed = {_name_of(each) for node in ast.walk(tree) if isinstance(node, ast.Call) for each in _operands(node)}
    for flag, name in (("--f", f), ("--grad", gradient)):
        if name is not None and _last_part(name) not in used:
            said = "never uses" if _last_part(name) in defined else "has no"
            raise InputError(f"{flag}: {path} {said} {name}. {suggestion(name, defined) or _listing(defined)}")
    paired = [name for name in used | set(defined) if not used.isdisjoint(named_after(name)) and name in passed]
    values = [name for name in passed if name in USUAL_NAMES or _MORE_OF_F.fullmatch(name)] + paired
    values = values if f is None else [_last_part(f)]
    gradients = [*GRADIENT_WORDS, *_MORE_GRADIENTS, *(each for name in ("f", *values) for each in named_after(name))]
    gradients = [name for name in gradients if name in passed] if gradient is None else [_last_part(gradient)]
    if f is None:  # A function that takes what the gradient takes is its f, whatever it is called.
        signatures = [defined[name] for name in gradients if name in defined]
        if not any(name in defined for name in values):
            values += [name for name, signature in defined.items() if signature in signatures and name in passed]
    roles: dict[str, Role] = dict.fromkeys(values, "f")
    roles |= dict.fromkeys((name for name in gradients if f is None or name not in values), "gradient")
    for node in ast.walk(tree) if "line_search" not in defined else ():
        # A loop that borrows SciPy's search also calls the two functions itself.
        if isinstance(node, ast.Call) and _name_of(node.func) == "line_search" and _optimisers(tree):
            searched: tuple[Role, Role] = ("f", "gradient")
            roles = {name: role for name, role in zip(map(_name_of, node.args), searched, strict=False) if name} | roles
    for name in used.intersection(_optimisers(tree)):
        roles.setdefault(name, "optimiser")
    if not roles:
        raise InputError(f"Found no f and no gradient in {path}. {advice(tree)}")
    return roles


def advice(tree: ast.Module) -> str:
    return f"{_listing(_functions_in(tree))} Name them with --f NAME and --grad NAME."


def means_cg(source: str) -> bool | None:
    """Whether the words of a script say that its directions should turn away from −g. None if they do not tell."""
    if _POWELLS_TEST.search(source):  # It may rightly restart on every step.
        return False
    is_cg, is_descent = bool(_ABOUT_CG.search(source)), bool(_ABOUT_DESCENT.search(source))
    return None if is_cg == is_descent else is_cg


class Hooking(ast.NodeTransformer):
    """Puts HOOK around each use of a name that has a role. The script's own variables are left as they are."""

    def __init__(self, roles: dict[str, Role]) -> None:
        self._roles = roles

    def visit_Name(self, node: ast.Name) -> ast.expr:
        return self._hooked(node)

    def visit_Attribute(self, node: ast.Attribute) -> ast.expr:
        self._visit_operands(node)
        return self._hooked(node)

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        """A compiler such as Numba could not read the hook."""
        is_compiled = any(_COMPILERS.search(ast.unparse(decorator)) for decorator in node.decorator_list)
        return node if is_compiled else self.generic_visit(node)

    def visit_match_case(self, node: ast.match_case) -> ast.AST:
        """A pattern may hold no call."""
        node.body = [self.visit(statement) for statement in node.body]
        return node

    def _visit_operands(self, node: ast.expr) -> ast.expr:
        """A name in `g[0]`, `-g`, `f < best` or `f.calls` is not being called or handed on."""
        for field, value in ast.iter_fields(node):
            if isinstance(value, ast.expr):
                setattr(node, field, self._operand(value))
            elif isinstance(value, list):
                value[:] = [self._operand(each) if isinstance(each, ast.expr) else each for each in value]
        return node

    visit_BinOp = visit_UnaryOp = visit_Compare = visit_Subscript = _visit_operands

    def _operand(self, node: ast.expr) -> ast.expr:
        return self._visit_operands(node) if isinstance(node, ast.Name | ast.Attribute) else self.visit(node)

    def _hooked(self, node: ast.Name | ast.Attribute) -> ast.expr:
        if (role := self._roles.get(_name_of(node))) is None:
            return node
        hook = ast.Call(ast.Name(HOOK, ast.Load()), [node, ast.Constant(role)], [])
        return ast.fix_missing_locations(ast.copy_location(hook, node))


def _name_of(node: ast.AST) -> str:
    """Of a name or an attribute that is being read, and otherwise empty."""
    if not (isinstance(node, ast.Name | ast.Attribute) and isinstance(node.ctx, ast.Load)):
        return ""
    return node.id if isinstance(node, ast.Name) else node.attr


def _last_part(name: str) -> str:
    return name.strip().rpartition(".")[2]


def _operands(call: ast.Call) -> Iterator[ast.AST]:
    """What is called, and what is handed to it."""
    yield call.func
    for argument in (*call.args, *(keyword.value for keyword in call.keywords)):
        yield from argument.elts if isinstance(argument, ast.Tuple | ast.List) else [argument]


def _functions_in(tree: ast.Module) -> dict[str, list[str]]:
    """Each function that the script defines, with the names of its parameters."""
    found: dict[str, list[str]] = {}
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef) and not node.name.startswith("__"):
            found[node.name] = [each.arg for each in node.args.args]
        elif isinstance(node, ast.Assign) and isinstance(node.value, ast.Lambda):
            names = (target.id for target in node.targets if isinstance(target, ast.Name))
            found |= {name: [each.arg for each in node.value.args.args] for name in names}
    return found


def _listing(defined: dict[str, list[str]]) -> str:
    names = ", ".join(list(defined)[:40])
    return f"It defines {names}{' and more' * (len(defined) > 40)}." if defined else "It defines no function."


def _optimisers(tree: ast.Module) -> list[str]:
    """SciPy's, under whatever names they are imported."""
    imports = [node for node in ast.walk(tree) if isinstance(node, ast.Import | ast.ImportFrom)]
    if not any(re.search("scipy|pycgdescent", ast.unparse(node)) for node in imports):
        return []
    return [*OPTIMISERS, *(a.asname for node in imports for a in node.names if a.name in OPTIMISERS and a.asname)]
