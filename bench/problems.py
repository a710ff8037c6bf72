"""The benchmark's generated problems. Each builder takes a random generator and returns a Problem."""

from collections import namedtuple
from functools import reduce

import numpy as np
from scipy import sparse, spatial

Problem = namedtuple("Problem", "matrix rows cols")


def to_unit_sums(matrix):
    return Problem(matrix, np.ones(matrix.shape[0]), np.ones(matrix.shape[1]))


def filled(pattern, rng):
    """The pattern with log-normal entries."""
    matrix = sparse.csr_matrix(pattern, dtype=float, copy=True)
    matrix.sort_indices()
    matrix.data = np.exp(rng.standard_normal(matrix.nnz))
    return matrix


def to_uneven_sums(pattern, rng):
    """The targets are the sums of a second filling, so they can be met."""
    planted = filled(pattern, rng)
    planted *= planted.shape[1] / planted.sum()
    return Problem(filled(pattern, rng), planted.sum(axis=1).A1, planted.sum(axis=0).A1)


def mesh(*sides):
    """Each point of a box is joined to itself and to the next along every axis."""
    lines = [sparse.eye(side, k=-1) + sparse.eye(side) + sparse.eye(side, k=1) for side in sides]
    return sparse.csr_matrix(reduce(sparse.kronsum, lines))


def dense(rng, size):
    return to_unit_sums(np.exp(rng.standard_normal((size, size))))


def expander(rng, size):
    """Ten permutations, laid over one another."""
    identity = sparse.eye(size, format="csr")
    return to_unit_sums(filled(sum(identity[rng.permutation(size)] for _ in range(10)), rng))


def transport(rng, size):
    """From a uniform cloud in the plane to a crowded one."""
    source, sink = rng.random((2, size, 2))
    return to_unit_sums(np.exp(-spatial.distance.cdist(source, sink * sink, "sqeuclidean") / 0.003))


def hessenberg(_, size):
    """Knight and Ruiz's hard example."""
    return to_unit_sums(np.tri(size, k=1).T + 99 * np.identity(size))


def grid(rng, side):
    return to_unit_sums(filled(mesh(side, side), rng))


def cube(rng, side):
    return to_unit_sums(filled(mesh(side, side, side), rng))


def uneven_grid(rng, side):
    return to_uneven_sums(mesh(side, side), rng)


def uneven_chain(rng, size):
    """A tridiagonal matrix whose rows are out of order."""
    return to_uneven_sums(mesh(size)[rng.permutation(size)], rng)


def contacts(rng, size):
    """Symmetric, like a Hi-C map: a contact at distance d has a chance of about 1/d."""
    first = np.repeat(np.arange(size), 30)
    second = np.minimum(first + (2000 ** rng.random(first.size)).astype(int), size - 1)
    coverage = np.exp(rng.standard_normal(size) / 2)
    upper = sparse.csr_matrix((coverage[first] * coverage[second], (first, second)), shape=(size, size))
    return to_unit_sums(sparse.csr_matrix(upper + upper.T + sparse.diags(coverage**2)))


def neighbours(rng, size):
    """A Gaussian kernel between scattered points and their twenty nearest."""
    cloud = spatial.KDTree(rng.random((size, 2)))
    distances, others = cloud.query(cloud.data, k=20)
    values = np.exp(-np.square(2 * distances / np.mean(distances[:, -1])))
    places = np.repeat(np.arange(size), 20), others.ravel()
    return to_unit_sums(sparse.csr_matrix((values.ravel(), places), shape=(size, size)))


STANDARD = [
    (dense, 3000),
    (expander, 200_000),
    (contacts, 100_000),
    (hessenberg, 200),
    (transport, 300),
    (transport, 2000),
    (grid, 300),
    (uneven_grid, 300),
    (uneven_chain, 100_000),
    (cube, 50),
    (neighbours, 50_000),
]

# Pairs of sizes whose nonzeros are ten times apart.
TENFOLD = [
    (grid, 300, 949),
    (uneven_grid, 300, 949),
    (cube, 50, 108),
    (contacts, 30_000, 300_000),
    (neighbours, 50_000, 500_000),
    (expander, 100_000, 1_000_000),
    (expander, 200_000, 2_000_000),
    (uneven_chain, 100_000, 1_000_000),
]
