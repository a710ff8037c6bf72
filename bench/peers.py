"""Time matscale against POT and three scripts of our own, and print Markdown tables.

Every solver scales |A| to error 1e-8, and its answer is checked from its factors.
Needs numpy, scipy, POT and cvxopt, and for --growth GNU time.
"""

import argparse
import json
import multiprocessing
import statistics
import subprocess
import tempfile
import time
import warnings
from functools import partial
from pathlib import Path

import numpy as np
import ot
from scipy import io, sparse

import baselines
import problems
from baselines import TOLERANCE, Budget

# Timings on a shared machine vary by about this factor, so a ratio within it is a tie.
NOISE = 4 / 3
NOT_APPLICABLE, OUT_OF_TIME, BREAKS_DOWN = "–", "slow", "fails"


def meets_targets(problem, log_rows, log_cols):
    entries = sparse.coo_matrix(problem.matrix)
    values = np.exp(np.log(entries.data) + log_rows[entries.row] + log_cols[entries.col])
    sides = (entries.row, problem.rows), (entries.col, problem.cols)
    return all(baselines.miss(np.bincount(lines, values), targets) <= 2 * TOLERANCE for lines, targets in sides)


def timed(action):
    """The least of three times, or of fewer if they are long, with the last result."""
    times = []
    while len(times) < 3 and sum(times) < 2:
        start = time.perf_counter()
        result = action()
        times.append(time.perf_counter() - start)
    return min(times), result


def time_script(solver, problem, limit):
    seconds, logs = timed(lambda: solver(problem, Budget(limit)))
    if seconds >= limit:
        return OUT_OF_TIME
    return seconds if meets_targets(problem, *logs) else BREAKS_DOWN


def time_direct(problem, limit):
    """In a process of its own, as a factorisation cannot be stopped."""
    with multiprocessing.Pool(1) as pool:
        pending = pool.apply_async(time_script, (baselines.direct_newton, problem, limit))
        try:
            return pending.get(timeout=limit + 3)
        except multiprocessing.TimeoutError:
            return OUT_OF_TIME
        except (ArithmeticError, MemoryError, np.linalg.LinAlgError):
            return BREAKS_DOWN


def time_pot(problem, limit):
    """POT takes a dense cost and no time limit, so its set-up and pace are measured first."""
    if sparse.issparse(problem.matrix):
        return NOT_APPLICABLE
    cost = -np.log(problem.matrix)

    def run(iterations):
        return ot.sinkhorn(problem.rows, problem.cols, cost, 1, numItermax=iterations, stopThr=TOLERANCE, log=True)[1]

    setup, _ = timed(partial(run, 1))
    pace = max(timed(partial(run, 11))[0] - setup, 1e-4) / 10
    seconds, log = timed(partial(run, int(limit / pace)))
    return seconds - setup if meets_targets(problem, np.log(log["u"]), np.log(log["v"])) else OUT_OF_TIME


def save(problem, folder):
    """Returns the matrix's file, and matscale's arguments."""
    if sparse.issparse(problem.matrix):
        path = folder / "matrix.mtx"
        io.mmwrite(path, problem.matrix, precision=17, symmetry="general")
    else:
        path = folder / "matrix.npy"
        np.save(path, problem.matrix)
    arguments = [path]
    if np.any(problem.cols != 1):
        for side in "rows", "cols":
            np.save(folder / side, getattr(problem, side))
            arguments += [f"--{side}", folder / f"{side}.npy"]
    return path, arguments


def load(path):
    if path.suffix == ".npy":
        return np.abs(np.load(path))
    matrix = abs(sparse.csr_matrix(io.mmread(path))).astype(float)
    matrix.eliminate_zeros()
    return matrix


def time_matscale(binary, arguments, problem):
    """The solve alone, and the whole command."""
    reports = []
    command = [binary, "solve", *arguments, "--json"]
    whole = min(timed(lambda: reports.append(subprocess.run(command, capture_output=True).stdout))[0] for _ in range(2))
    reports = [json.loads(report) for report in reports]
    logs = (np.array(reports[0][f"log_{side}_factors"], dtype=float) for side in ("row", "col"))
    if reports[0]["status"] != "converged" or not meets_targets(problem, *logs):
        raise SystemExit(f"matscale did not solve {arguments}")
    return min(report["seconds"]["solve"] for report in reports[:3]), whole


def cell(value):
    return value if isinstance(value, str) else f"{value:.3g}"


def ratio(gain, bounded):
    text = f"{'> ' if bounded else ''}{gain:.{1 if gain < 10 else 0}f}×"
    return text + ", a tie" if 1 / NOISE < gain < NOISE and not bounded else text


def row(*cells):
    print("| " + " | ".join(cells) + " |", flush=True)


def head(*names):
    row(*names)
    print("|---|" + "--:|" * (len(names) - 1))


def race(binary, named_problems, folder, limit):
    head("Problem", "Nonzeros", "POT", "Sinkhorn", "Knight-Ruiz", "Direct", "matscale", "Speed-up", "With reading")
    gains = []
    for name, problem in named_problems:
        knight_ruiz = partial(baselines.knight_ruiz, symmetric=baselines.is_symmetric(problem))
        peers = [
            time_pot(problem, limit),
            time_script(baselines.sinkhorn, problem, limit),
            time_script(knight_ruiz, problem, limit),
            time_direct(problem, limit),
        ]
        best = min((seconds for seconds in peers if not isinstance(seconds, str)), default=limit)
        path, arguments = save(problem, folder)
        ours, whole = time_matscale(binary, arguments, problem)
        reading, _ = timed(partial(load, path))
        gains.append(best / ours)
        verdicts = ratio(gains[-1], best == limit), ratio((reading + best) / whole, best == limit)
        row(name, f"{(problem.matrix != 0).sum():,}", *map(cell, [*peers, ours]), *verdicts)
    print(f"\nSpeed-up over the best peer: least {min(gains):.1f}×, median {statistics.median(gains):.1f}×.")


def growth(binary, rng, folder):
    head("Problem", "Nonzeros", "Solve", "Tenfold", "Ratio", "Cores busy", "Bytes a nonzero")
    for build, *sizes in problems.TENFOLD:
        times = []
        for size in sizes:
            problem = build(rng, size)
            _, arguments = save(problem, folder)
            times.append(time_matscale(binary, arguments, problem)[0])
        measure = ["/usr/bin/time", "-f", "%e %U %S %M", binary, "solve", *arguments]
        wall, user, system, kilobytes = map(float, subprocess.run(measure, capture_output=True).stderr.split()[-4:])
        nonzeros = problem.matrix.nnz
        figures = f"{times[1] / times[0]:.0f}", f"{(user + system) / wall:.1f}", f"{1024 * kilobytes / nonzeros:.0f}"
        row(title(build), f"{nonzeros:,}", *map(cell, times), *figures)


def title(build):
    return build.__name__.replace("_", " ")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", help="the matscale program")
    parser.add_argument("files", nargs="*", type=Path, help="more square matrices, as .mtx or .npy")
    parser.add_argument("--files-only", action="store_true", help="leave out the generated problems")
    parser.add_argument("--growth", action="store_true", help="time matscale alone, at two sizes of each problem")
    parser.add_argument("--limit", type=float, default=10, help="seconds for each peer")
    parser.add_argument("--seed", type=int, default=7)
    args = parser.parse_args()
    warnings.simplefilter("ignore")
    rng = np.random.default_rng(args.seed)

    def named_problems():
        for build, size in [] if args.files_only else problems.STANDARD:
            yield f"{title(build)} {size:,}", build(rng, size)
        for path in args.files:
            yield path.stem, problems.to_unit_sums(load(path))

    with tempfile.TemporaryDirectory() as folder:
        if args.growth:
            growth(args.binary, rng, Path(folder))
        else:
            race(args.binary, named_problems(), Path(folder), args.limit)


if __name__ == "__main__":
    main()
