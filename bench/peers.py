"""Time matscale against POT, a NumPy/SciPy Sinkhorn loop and Knight-Ruiz.

Prints a Markdown table. Every solver scales |A| to unit sums, to error 1e-8, and is timed
without reading or set-up, best of three. Every answer is checked from its factors.
Needs numpy, scipy and POT.
"""

import argparse
import json
import statistics
import subprocess
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np
import ot
from scipy import io, sparse

TOLERANCE = 1e-8
SAMPLES = ["positive:3000", "expander:200000", "hessenberg:200", "grid:90000"]


class Budget:
    """True until its seconds have passed."""

    def __init__(self, seconds):
        self.end = time.perf_counter() + seconds

    def __bool__(self):
        return time.perf_counter() < self.end


def sinkhorn(matrix, budget):
    cols = np.ones(matrix.shape[1])
    while budget:
        rows = 1 / (matrix @ cols)
        sums = matrix.T @ rows
        if not np.linalg.norm(sums * cols - 1) > TOLERANCE:
            break
        cols = 1 / sums
    return rows, cols


def knight_ruiz(matrix, budget):
    """Knight and Ruiz (2013), on the symmetric embedding of the matrix."""
    n = matrix.shape[0]

    def embed(v):
        return np.concatenate([matrix @ v[n:], matrix.T @ v[:n]])

    x, eta, last = np.ones(2 * n), 0.1, None
    while budget:
        sums = x * embed(x)
        size = np.linalg.norm(1 - sums)
        if not size > TOLERANCE:
            break
        if last:
            eta = max(min(0.9 * (size / last) ** 2, 0.1), TOLERANCE / 2 / size)
        last = size
        x = x * bounded_cg(lambda p: x * embed(x * p) + sums * p, sums, max(eta * size, TOLERANCE), budget)
    return x[:n], x[n:]


def bounded_cg(jacobian, sums, goal, budget):
    """CG from y = 1, which stops where y would leave [0.1, 3]."""
    y, residual, direction, before = np.ones_like(sums), 1 - sums, 0, np.inf
    while budget:
        scaled = residual / sums
        now = residual @ scaled
        if before < np.inf and not now > goal**2:
            break
        direction = scaled + now / before * direction
        image = jacobian(direction)
        length, before = now / (direction @ image), now
        moved = y + length * direction
        if moved.min() < 0.1 or moved.max() > 3:
            walls = np.where(direction > 0, 3.0, 0.1)
            return y + np.abs((walls - y) / direction).min() * direction
        y, residual = moved, residual - length * image
    return y


def meets_targets(matrix, log_rows, log_cols):
    entries = sparse.coo_matrix(matrix)
    values = np.exp(np.log(entries.data) + log_rows[entries.row] + log_cols[entries.col])
    return all(np.linalg.norm(np.bincount(line, values) - 1) <= 2 * TOLERANCE for line in (entries.row, entries.col))


def time_peer(solver, matrix, limit):
    times = []
    while len(times) < 3 and sum(times) < 2:
        start = time.perf_counter()
        rows, cols = solver(matrix, Budget(limit))
        times.append(time.perf_counter() - start)
    return min(times) if meets_targets(matrix, np.log(rows), np.log(cols)) else None


def time_pot(matrix, limit):
    """POT takes a dense cost and no time limit, so its set-up and pace are measured first."""
    ones, cost = np.ones(len(matrix)), -np.log(matrix)

    def run(iterations):
        start = time.perf_counter()
        _, log = ot.sinkhorn(ones, ones, cost, 1, numItermax=iterations, stopThr=TOLERANCE, log=True)
        return time.perf_counter() - start, log

    setup = min(run(1)[0], run(1)[0])
    pace = max(run(11)[0] - setup, 1e-4) / 10
    seconds, log = run(int(limit / pace))
    return seconds - setup if meets_targets(matrix, np.log(log["u"]), np.log(log["v"])) else None


def time_matscale(binary, path, matrix):
    reports = [json.loads(subprocess.run([binary, "solve", path, "--json"], capture_output=True).stdout) for _ in range(3)]
    first = reports[0]
    if first["status"] == "converged" and meets_targets(matrix, np.array(first["log_row_factors"]), np.array(first["log_col_factors"])):
        return min(report["seconds"]["solve"] for report in reports)
    return None


def problems(binary, folder, files):
    for sample in SAMPLES:
        path = folder / ("sample.npy" if sample.startswith(("positive", "hessenberg")) else "sample.mtx")
        subprocess.run([binary, "samples", sample, "-o", path], check=True)
        yield sample, path
    # Entropic transport from a uniform cloud in the plane to a crowded one.
    source, sink = np.random.default_rng(7).random((2, 2000, 2))
    np.save(folder / "plane.npy", np.exp(-ot.dist(source, sink * sink) / 0.003))
    yield "transport in the plane", folder / "plane.npy"
    for path in files:
        yield path.stem, path


def load(path):
    if path.suffix == ".npy":
        return np.abs(np.load(path))
    matrix = abs(sparse.csr_matrix(io.mmread(path))).astype(float)
    matrix.eliminate_zeros()
    return matrix


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", help="the matscale program")
    parser.add_argument("files", nargs="*", type=Path, help="more square matrices, as .mtx or .npy")
    parser.add_argument("--limit", type=float, default=10, help="seconds for each peer")
    args = parser.parse_args()
    warnings.simplefilter("ignore")

    def cell(seconds):
        return "fails" if seconds is None else f"{seconds:.3g}"

    print("| Problem | Nonzeros | POT | Sinkhorn | Knight-Ruiz | matscale | Speed-up |\n|---|--:|--:|--:|--:|--:|--:|")
    gains = []
    with tempfile.TemporaryDirectory() as folder:
        for name, path in problems(args.binary, Path(folder), args.files):
            matrix = load(path)
            dense = not sparse.issparse(matrix)
            peers = [time_pot(matrix, args.limit)] if dense else []
            peers += [time_peer(solver, matrix, args.limit) for solver in (sinkhorn, knight_ruiz)]
            ours, best = time_matscale(args.binary, path, matrix), min(filter(None, peers), default=None)
            gains.append((best or args.limit) / ours if ours else 0)
            cells = ["–"] * (not dense) + [cell(seconds) for seconds in [*peers, ours]]
            gain = f"{'' if best else '> '}{gains[-1]:.{1 if gains[-1] < 10 else 0}f}×"
            print(f"| {name} | {(matrix != 0).sum():,} | {' | '.join(cells)} | {gain} |", flush=True)
    print(f"\nSpeed-up over the best peer: least {min(gains):.1f}×, median {statistics.median(gains):.0f}×.")


if __name__ == "__main__":
    main()
