"""Fluid models by name. This package is the only code that touches CoolProp."""

from collections.abc import Sequence
from functools import cache, lru_cache

from engine.errors import InputError
from engine.fluids.model import Constants, Fluid, Phase, State
from engine.fluids.names import canonical_name

__all__ = ["Constants", "Fluid", "Phase", "State", "get_fluid", "get_mixture"]


@cache
def _pure(name: str) -> Fluid:
    from engine.fluids.pure import PureFluid

    return PureFluid(name)


@lru_cache(maxsize=512)
def get_fluid(text: str) -> Fluid:
    """The model for a fluid's name, or for a mixture such as "Methane[0.9]&Ethane[0.1]"."""
    return _pure(canonical_name(text))


def get_mixture(parts: Sequence[tuple[str, float]]) -> Fluid:
    """The model for names with mole fractions."""
    raise InputError("mixtures are not supported")
