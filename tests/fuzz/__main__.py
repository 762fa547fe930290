"""The fuzzer's command: `make fuzz COUNT=1000 SEED=0`."""

import argparse
import faulthandler
import gc
import multiprocessing
import os
import sys
from collections import Counter
from multiprocessing.connection import wait

from fuzz.cases import FAMILIES, PLANT_FAMILIES, case
from fuzz.compare import compare
from fuzz.shrink import kind, shrink_failure

MEMORY = 2 << 30
STUCK = 300  # seconds, after which a case that heeds no signal loses its process
DOUBTS = "timed out", "slow in a finer unit", "CP-SAT was wrong"


def main():
    parser = argparse.ArgumentParser(prog="fuzz", description="Compare Cadenza with two oracles.")
    parser.add_argument("--count", type=int, default=1000, help="how many models")
    parser.add_argument("--seed", type=int, default=0, help="that of the first model")
    parser.add_argument("--family", choices=[*FAMILIES, "plants"], help="draw from this one alone")
    parser.add_argument("--jobs", type=int, default=1, help="how many processes")
    parser.add_argument("--shrink", type=int, default=2, help="how many failures of each kind")
    parser.add_argument("--stop", action="store_true", help="stop at the first failure")
    arguments = parser.parse_args()
    counts, failed = Counter(), []
    for seed, checked in outcomes(arguments):
        counts.update(checked)
        failed += [seed] * checked["failures"]
        if failed and arguments.stop:
            break
        if counts["models"] % 1000 == 0 and counts["models"] < arguments.count:
            print(summary(counts), flush=True)
    print(summary(counts))
    print("failing seeds:", *sorted(failed) or ["none"])
    return 1 if failed else 0


def outcomes(arguments):
    """(seed, counts) for each case. One that kills its process is a failure like any other."""
    running = {}

    def launch(seeds):
        if seeds:
            ours, theirs = multiprocessing.Pipe(duplex=False)
            process = multiprocessing.Process(target=work, args=(seeds, arguments, theirs))
            process.start()
            theirs.close()
            running[ours] = process, seeds

    for job in range(arguments.jobs):
        launch(range(arguments.seed + job, arguments.seed + arguments.count, arguments.jobs))
    try:
        while running:
            for pipe in wait(running):
                process, seeds = running.pop(pipe)
                try:
                    checked = pipe.recv()
                except EOFError:
                    process.join()
                    print(f"seed {seeds[0]} ends its process: {process.exitcode}", flush=True)
                    checked = Counter(["models", "failures"])
                    launch(seeds[1:])
                else:
                    running |= {pipe: (process, seeds[1:])} if seeds[1:] else {}
                yield seeds[0], checked
    finally:
        for process, _ in running.values():
            process.kill()


def work(seeds, arguments, pipe):
    import fuzz.oracle.cpsat  # noqa: F401  (before the collector is told to pass over all there is)

    faulthandler.enable()
    cap_memory()
    gc.freeze()
    gc.set_threshold(20_000)
    kinds = Counter()
    for seed in seeds:
        faulthandler.dump_traceback_later(STUCK, exit=True)
        family, source = case(seed, arguments.family)
        counts = Counter(["models", family, *["plants"] * (family in PLANT_FAMILIES)])
        try:
            counts.update(compare(source))
        except Exception as error:
            counts.update(["failures", f"failures ({kind(error)[1] or type(error).__name__})"])
            kinds[kind(error)] += 1
            print(f"seed {seed} ({family}) fails: {error!r}", flush=True)
            is_costly = isinstance(error, MemoryError | TimeoutError)
            if kinds[kind(error)] <= arguments.shrink and not is_costly:
                faulthandler.cancel_dump_traceback_later()
                print(shrink_failure(source, error), end="\n\n", flush=True)
        for doubt in filter(counts.get, DOUBTS):
            print(f"seed {seed} ({family}): {doubt}", flush=True)
        pipe.send(counts)


def cap_memory():
    """A runaway propagation then fails its case and spares the machine."""
    if sys.platform == "linux" and "asan" not in os.environ.get("LD_PRELOAD", ""):
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))


def summary(counts):
    rest = sorted(counts.keys() - {"models", "failures"}, key=str.lower)
    return ", ".join(f"{name}: {counts[name]}" for name in ["models", "failures", *rest])


if __name__ == "__main__":
    sys.exit(main())
