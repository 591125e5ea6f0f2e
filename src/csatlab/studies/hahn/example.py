"""The introduction's example: two equal segments that a pooled model averages away."""

from collections.abc import Iterator

import numpy as np

from csatlab.estimators.fimix.selection import select_fimix
from csatlab.estimators.mixture.labels import match_parameters
from csatlab.estimators.pls.fit import fit_pls
from csatlab.montecarlo.replicates import Row, attempt
from csatlab.montecarlo.seeds import Replicate
from csatlab.studies.hahn import paper
from csatlab.twins.population import Population, noise_for

PATHS = np.array([[0.1, 0.5], [0.5, 0.1]])
POPULATION = Population(
    syntax="P =~ p1 + p2 + p3; Q =~ q1 + q2 + q3; S =~ s1 + s2 + s3; S ~ P + Q",
    correlations=np.eye(2),
    shares=np.array([0.5, 0.5]),
    paths=PATHS,
    variances=1 - (PATHS**2).sum(axis=1, keepdims=True),
    noise=noise_for(np.full(9, 0.85)),
)


def simulate(seed: int, numbers: range, starts: int) -> Iterator[Row]:
    for number in numbers:
        replicate = Replicate.on("example", seed, paper.STUDY, number)
        yield attempt(replicate, "Introductory example", _measures(replicate, starts))


def _measures(replicate: Replicate, starts: int) -> Iterator[Row]:
    """The example has no sample size; we take the survey's."""
    pls = fit_pls(POPULATION.draw(paper.N, replicate.rng("data"))[0], POPULATION.model)
    selection = select_fimix(pls, [1, 2], replicate.seed_for("starts"), starts=starts)
    paths = selection.fits[2].path_matrix
    estimates = np.vstack([pls.paths["estimate"], paths[match_parameters(PATHS, paths)]])
    for name, (price, quality) in zip(("pooled", "first", "second"), estimates, strict=True):
        yield {f"{name}_price": price, f"{name}_quality": quality}
    yield {"entropy": selection.fits[2].entropy}
    yield {f"pick_{name}": selection.picks.get(name) for name in paper.CRITERIA}
