"""Reads a mixture's components and mole fractions."""

import re
from collections import defaultdict
from collections.abc import Sequence

from engine.errors import InputError
from engine.fluids.names import canonical_name, name_key

Composition = tuple[tuple[str, float], ...]
ROUNDING = 0.003  # how far the fractions may miss 1, or 100 in proportion
MOST_COMPONENTS = 30
_BACKENDS = {"heos": "HEOS", "gerg2008": "GERG2008", "refprop": "REFPROP"}
_PART = re.compile(r"([^\[\]]+)\[\s*(-?[0-9]*[.,]?[0-9]+(?:[eE][+-]?[0-9]{1,2})?)\s*(%?)\s*\]\s*")


def parse(text: str) -> list[tuple[str, float]]:
    """Names and fractions from "Methane[0.9]&Ethane[0.1]", or one name with a fraction of 1."""
    if not any(mark in text for mark in "[]&"):
        return [(text, 1.0)]
    parts = []
    for part in text.split("&"):
        match = _PART.fullmatch(part)
        if match is None:
            raise InputError(
                f'"{part.strip()[:40]}" is not a name with its mole fraction; '
                'write a mixture as "Methane[0.9]&Ethane[0.1]"'
            )
        parts.append(
            (match[1].strip(), float(match[2].replace(",", ".")) / (100 if match[3] else 1))
        )
    return parts


def normalize(parts: Sequence[tuple[str, float]]) -> tuple[str, Composition]:
    """The back end, and CoolProp's names in a fixed order with fractions that sum to 1."""
    backends = set()
    fractions: dict[str, float] = defaultdict(float)
    for text, fraction in parts:
        prefix, mark, name = text.rpartition("::")
        if mark:
            if name_key(prefix) not in _BACKENDS:
                raise InputError(
                    f'"{prefix[:40]}::" is not a back end; use none, "GERG2008::" or "REFPROP::"'
                )
            backends.add(_BACKENDS[name_key(prefix)])
        if fraction < 0:
            raise InputError(f"the fraction of {name[:40]} is negative; give its mole fraction")
        fractions[canonical_name(name)] += fraction
    total = sum(fractions.values())
    if min(abs(total - 1), abs(total / 100 - 1)) > ROUNDING + 1e-12:
        raise InputError(f"the mole fractions sum to {total:g}; make them sum to 1 or 100")
    if len(backends) > 1:
        raise InputError(f"{' and '.join(sorted(backends))} are both named; choose one back end")
    kept = sorted((name, z / total) for name, z in fractions.items() if z > 1e-12 * total)
    if len(kept) > MOST_COMPONENTS:
        raise InputError(f"there are over {MOST_COMPONENTS} components; lump the traces together")
    return backends.pop() if backends else "HEOS", tuple(kept)
