"""What a user, and then an expert, would write in place of matscale. These are our scripts, not libraries.

Each takes a Problem and a Budget, and returns the logarithms of the row and column factors that it has when it stops.
"""

import itertools
import time

import cvxopt
import numpy as np
from cvxopt import cholmod
from scipy import linalg, sparse

TOLERANCE = 1e-8


class Budget:
    """True until its seconds have passed."""

    def __init__(self, seconds):
        self.end = time.perf_counter() + seconds

    def __bool__(self):
        return time.perf_counter() < self.end


def miss(sums, targets):
    return np.linalg.norm((sums - targets) / np.sqrt(targets))


def sinkhorn(problem, budget):
    matrix, row_targets, col_targets = problem
    cols = np.ones(matrix.shape[1])
    while True:
        rows = row_targets / (matrix @ cols)
        sums = matrix.T @ rows
        if not (budget and miss(sums * cols, col_targets) > TOLERANCE):
            return np.log(rows), np.log(cols)
        cols = col_targets / sums


def is_symmetric(problem):
    return np.array_equal(problem.rows, problem.cols) and abs(problem.matrix - problem.matrix.T).max() == 0


def knight_ruiz(problem, budget, symmetric):
    """Knight and Ruiz (2013). A matrix that is not symmetric is embedded in one of twice its size."""
    matrix, split = problem.matrix, len(problem.rows)
    targets = problem.rows if symmetric else np.concatenate([problem.rows, problem.cols])

    def product(v):
        return matrix @ v if symmetric else np.concatenate([matrix @ v[split:], matrix.T @ v[:split]])

    x, eta, last = np.ones(len(targets)), 0.1, None
    while budget:
        sums = x * product(x)
        size = np.linalg.norm(targets - sums)
        if not size > TOLERANCE:
            break
        if last:
            eta = max(min(0.9 * (size / last) ** 2, 0.1), TOLERANCE / 2 / size)
        last = size
        goal = max(eta * size, TOLERANCE)
        x = x * bounded_cg(lambda p: x * product(x * p) + sums * p, sums, targets - sums, goal, budget)
    logs = np.log(x)
    return (logs, logs) if symmetric else (logs[:split], logs[split:])


def bounded_cg(jacobian, diagonal, residual, goal, budget):
    """CG from y = 1, which stops where y would leave [0.1, 3]."""
    y, direction, before = np.ones_like(diagonal), 0, np.inf
    while budget:
        scaled = residual / diagonal
        now = residual @ scaled
        if before < np.inf and not now > goal**2:
            break
        direction = scaled + now / before * direction
        image = jacobian(direction)
        length, before = now / (direction @ image), now
        moved = y + length * direction
        if moved.min() < 0.1 or moved.max() > 3:
            walls = np.where(direction > 0, 3.0, 0.1)
            return y + np.nanmin(np.abs((walls - y) / direction)) * direction
        y, residual = moved, residual - length * image
    return y


class SparseScaled:
    """The scaled matrix, with CHOLMOD on the Laplacian of its rows and columns. The pattern is analysed once."""

    def __init__(self, matrix):
        self.matrix = matrix.copy()
        self.row = np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr))
        everything = np.arange(sum(matrix.shape))
        below = np.concatenate([everything, matrix.shape[1] + self.row])
        across = np.concatenate([everything, matrix.indices])
        self.order = np.lexsort((below, across))
        self.lower = cvxopt.spmatrix(1.0, below.astype(int), across.astype(int))
        self.factor = cholmod.symbolic(self.lower)

    def multiply(self, rows, cols):
        self.matrix.data *= rows[self.row] * cols[self.matrix.indices]

    def solve(self, row_sums, diagonal, right):
        self.lower.V = cvxopt.matrix(np.concatenate([diagonal, row_sums, -self.matrix.data])[self.order])
        cholmod.numeric(self.lower, self.factor)
        unknowns = cvxopt.matrix(np.concatenate([right, np.zeros(len(row_sums))]))
        cholmod.solve(self.factor, unknowns)
        return np.ravel(unknowns)[: len(right)]


class DenseScaled:
    """The scaled matrix, with LAPACK on the Hessian itself."""

    def __init__(self, matrix):
        self.matrix = matrix.copy()

    def multiply(self, rows, cols):
        self.matrix *= np.outer(rows, cols)

    def solve(self, row_sums, diagonal, right):
        root = self.matrix / np.sqrt(row_sums)[:, np.newaxis]
        hessian = np.diag(diagonal) - root.T @ root
        return linalg.cho_solve(linalg.cho_factor(hessian, check_finite=False), right, check_finite=False)


def direct_newton(problem, budget):
    """Newton's method on matscale's objective, with exact solves. The damping follows the line search's success."""
    matrix, row_targets, col_targets = problem
    scaled = (SparseScaled if sparse.issparse(matrix) else DenseScaled)(matrix)
    log_rows, log_cols, step = np.zeros(len(row_targets)), np.zeros(len(col_targets)), np.zeros(len(col_targets))
    caution = 0.25
    for iteration in itertools.count():
        rows = row_targets / (scaled.matrix @ np.exp(step))
        scaled.multiply(rows, np.exp(step))
        log_rows, log_cols = log_rows + np.log(rows), log_cols + step
        sums = scaled.matrix.T @ np.ones(len(rows))
        if not (budget and miss(sums, col_targets) > TOLERANCE):
            return log_rows, log_cols
        if iteration < 3:
            step = np.log(col_targets / sums)
            continue
        lack = col_targets - sums
        damping = caution * np.max(np.abs(lack) / col_targets)
        step = scaled.solve(row_targets, sums + damping * col_targets + 1e-14 * sums, lack)
        for halvings in range(30):
            gain = col_targets @ step - row_targets @ np.log1p(scaled.matrix @ np.expm1(step) / row_targets)
            if np.isfinite(gain) and gain >= lack @ step / 10:
                break
            step /= 2
        caution = max(caution / 5, 1e-9) if halvings == 0 else min(max(2 * caution, 0.5 / np.abs(step).max()), 4)
