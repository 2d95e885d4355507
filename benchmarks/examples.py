"""Works the standards' published examples through the cell functions."""

from typing import Any

import xlfuncs as xl

ATMOSPHERE = 101325


def by_cell_functions(example: dict[str, Any]) -> Any:
    """The quantity that an entry of sizing_examples.json asks for."""
    name, given = example["id"], example["inputs_SI"]
    p1, p2, Kd = given.get("P1"), given.get("P2", ATMOSPHERE), given.get("Kd")
    if "fluid" in given:
        G = xl.G_IDEAL_DIRECT(given["fluid"], p1, p2, given.get("T"), given.get("x1"))
        return xl.VALVE_AREA(given["m"], G, Kd)
    if "Kdr" in given:
        return xl.ISO4126_AREA("steam", given["m"], p1, p2, given["rho1"], given["Kdr"], given["n"])
    if "steam" in name:
        return xl.API520_STEAM_AREA(given["m"], p1, p2, Kd, given.get("T"))
    if "dP" in given:
        rho, standard = given["rho"], "API 520 9th" if "7to9e" in name else "API 520"
        area = xl.API520_LIQUID_AREA(given["Q"] * rho, p2 + given["dP"], p2, rho, Kd, given["Kw"])
        return area / (xl.VISCOSITY_FACTOR(standard, given["Re"]) if "Re" in given else 1)
    if "k" in given:
        if example["quantity"] == "Pcf_Pa":
            return p1 * xl.NOZZLE_COEFFICIENT("n", p2 / p1, given["k"], item="critical_ratio")
        M = f"{given['M_kg_kmol']} kg/kmol"
        return xl.API520_GAS_AREA(given["m"], p1, p2, given["T"], M, given["Z"], given["k"], Kd)
    rho = given.get("rho1") or 1 / given["v1"]
    omega = xl.OMEGA_TWO_POINT(rho, given.get("rho9") or 1 / given["v9"])
    if example["quantity"] == "Pcf_Pa":
        return p1 * xl.NOZZLE_COEFFICIENT("omega", p2 / p1, omega, item="critical_ratio")
    G = xl.G_IDEAL_OMEGA(p1, p2, rho, omega, given.get("Ps"))
    return xl.VALVE_AREA(given.get("m") or given["Q"] * rho, G, Kd)
