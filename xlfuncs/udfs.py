"""The cell functions as xlwings UDFs, made from the registry.

Python cannot hand Excel an error value, so a failure is text that starts with its code. The
add-in's VBA turns that into the real error; xlwings' own wrappers show it as it is.
"""

import inspect
from collections.abc import Callable
from typing import Any

import xlwings as xw

from xlfuncs import FUNCTIONS
from xlfuncs.cells import CellError
from xlfuncs.hosts import call
from xlfuncs.hosts.basic import ERROR_NUMBERS, argument_help, basic_name, description, error_text
from xlfuncs.registry import Function

# COM passes an error value as this plus its number. xlwings knows only the older ones by name.
_COM_ERRORS = -2146828288
_CODES = {number: code for code, number in ERROR_NUMBERS.items()}


def _from_excel(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return [_from_excel(item) for item in value]
    if isinstance(value, int) and 2000 <= value - _COM_ERRORS < 2100:
        return CellError(_CODES.get(value - _COM_ERRORS, "#N/A"))
    if isinstance(value, str) and value.partition(" ")[0] in ERROR_NUMBERS:
        return CellError(*value.partition(" ")[::2])
    return value


def _to_excel(value: Any) -> Any:
    if isinstance(value, list):
        return [_to_excel(item) for item in value]
    return error_text(value) if isinstance(value, CellError) else value


def _signature(function: Function) -> inspect.Signature:
    Parameter = inspect.Parameter
    parameters = [
        Parameter(
            basic_name(a),
            Parameter.POSITIONAL_OR_KEYWORD,
            default=None if a.optional else Parameter.empty,
        )
        for a in function.arguments
    ]
    if function.variadic:
        parameters[-1] = Parameter(parameters[-1].name, Parameter.VAR_POSITIONAL)
    return inspect.Signature(parameters)


def _udf(function: Function) -> Callable[..., Any]:
    signature = _signature(function)

    def udf(*values: Any, **named: Any) -> Any:
        bound = signature.bind(*values, **named)
        bound.apply_defaults()
        return _to_excel(call(function.name, _from_excel(bound.args)))

    udf.__name__ = udf.__qualname__ = function.name
    udf.__doc__, udf.__annotations__ = description(function), {}
    udf.__signature__ = signature  # type: ignore[attr-defined]
    made: Callable[..., Any] = xw.func(category="Isentrope", call_in_wizard=False)(udf)
    for argument in function.arguments:
        options = {"doc": argument_help(argument), "ndim": 2, "err_to_str": True}
        made = xw.arg(basic_name(argument), **options)(made)
    return made


globals().update({name: _udf(function) for name, function in FUNCTIONS.items()})
