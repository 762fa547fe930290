"""The shipped samples with their optima, which CP-SAT confirms, and Taillard's job shops."""

import runpy

from support.files.samples import ROOT

SHIPPED = {
    "shop6x6.txt": 49,
    "shop10x10.txt": 848,
    "shop5x4-taillard.txt": 126,
    "flexible8x5.fjs": 36,
    "project20.sm": 38,
    "modes10.mm": 16,
    "project12.rcp": 23,
    "lags10.sch": 29,
    "calendars10.json": 45,
}
# LB1 and LB2 in Table 1 of Vilím, "O(n log n) Filtering Algorithms for Unary Resource Constraint".
TABLE_1 = {
    "ta01": (1190, 1193),
    "ta02": (1167, 1167),
    "ta11": (1269, 1269),
    "ta12": (1314, 1314),
    "ta21": (1508, 1508),
    "ta22": (1441, 1441),
}

taillard = runpy.run_path(str(ROOT / "examples" / "taillard.py"))["write"]
