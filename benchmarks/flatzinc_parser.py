"""The processor time to parse a large FlatZinc file: python benchmarks/flatzinc_parser.py [MB]."""

import gc
import sys
from random import Random
from time import process_time

from cadenza.flatzinc.reading.parser import parse


def text_of(size: float) -> str:
    """Reified differences and clauses, as MiniZinc writes them."""
    rng, variables, constraints = Random(0), [], []
    for k in range(int(size / 310)):
        time, flag = f"X_INTRODUCED_{2 * k}_", f"X_INTRODUCED_{2 * k + 1}_"
        earlier = 2 * rng.randint(0, k)
        variables.append(f"var 0..{rng.randint(1, 9999)}: {time};")
        variables.append(f"var bool: {flag} ::var_is_introduced :: is_defined_var;")
        pair = f"[1,-1],[{time},X_INTRODUCED_{earlier}_],{rng.randint(-99, 0)}"
        constraints.append(f"constraint int_lin_le_reif({pair},{flag}):: defines_var({flag});")
        constraints.append(f"constraint bool_clause([{flag}],[X_INTRODUCED_{earlier + 1}_]);")
    return "\n".join([*variables, *constraints, "solve satisfy;\n"])


if __name__ == "__main__":
    text = text_of(1e6 * float(sys.argv[1] if len(sys.argv) > 1 else 50))
    gc.disable()  # as the solver does
    began = process_time()
    program = parse(text)
    seconds = process_time() - began
    print(f"{len(text) / 1e6:.1f} MB, {len(program.constraints):,} constraints: {seconds:.2f} s")
