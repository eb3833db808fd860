"""Environmental contours: the conditions that belong to one exceedance probability.

The four kinds differ in what has that probability: a half-space in normal space (IFORM), all that
lies outside a sphere there (ISORM), a half-plane of the physical variables (direct sampling), or
all that is less dense than the contour (highest density).
"""

from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Integral, Real

import contourpy
import numpy as np
from scipy import spatial, special
from scipy.stats import qmc

from icelib._numbers import Array
from icelib.errors import InputError
from icelib.probability.contours._joint import JointModel, Rows

MOST_POINTS = 1_000_000
_LEAST_PROBABILITY = 1e-30
# 2^15 points put some 300 beyond each half-plane, whatever its probability.
_SAMPLE_POWER = 15
_DENSITY_NODES = 301


@dataclass(frozen=True, eq=False)
class Contour:
    """An environmental contour.

    Attributes
    ----------
    method : str
        How it was made.
    model : JointModel
        The joint distribution.
    probability : float
        Its exceedance probability for one event.
    radius : float or None
        Radius of its sphere in normal space; None for the kinds that have no sphere.
    points : mapping
        An array for each variable. In two dimensions they run once around the contour.
    """

    method: str
    model: JointModel
    probability: float
    radius: float | None
    points: Mapping[str, Array]


def iform_radius(probability: float) -> float:
    """β = -Φ⁻¹(p) (Winterstein et al. 1993).

    Parameters
    ----------
    probability : float
        Exceedance probability p for one event, such as one ridge, below 0.5.

    Returns
    -------
    float

    Examples
    --------
    >>> round(iform_radius(0.001), 3)
    3.09
    """
    _check_probability(probability)
    return float(-special.ndtri(probability))


def isorm_radius(probability: float, dimension: int) -> float:
    """The radius outside which lies the probability p: √χ²_n(1 - p) (Chai and Leira 2018).

    Parameters
    ----------
    probability : float
        Exceedance probability p for one event, such as one ridge, below 0.5.
    dimension : int
        Number of random variables.

    Returns
    -------
    float
    """
    _check_probability(probability)
    _check_count("dimension", dimension, 1)
    return float(np.sqrt(special.chdtri(dimension, probability)))


def sphere_directions(dimension: int, count: int) -> Array:
    """Unit vectors as columns, spread evenly and the same at every call; in order on a circle.

    Parameters
    ----------
    dimension : int
        Number of random variables.
    count : int
        Number of points.

    Returns
    -------
    array
        Of shape (dimension, count).
    """
    _check_count("the number of variables", dimension, 1)
    _check_count("count", count, 3)
    if dimension == 1:
        return np.array([[1.0, -1.0]])
    if dimension == 2:
        angle = np.arange(count) * (2 * np.pi / count)
        return np.stack([np.cos(angle), np.sin(angle)])
    # The plain Halton sequence starts at a corner of the cube, which has no direction.
    normal = special.ndtri(qmc.Halton(dimension, scramble=False).random(count + 1)[1:]).T
    return normal / np.linalg.norm(normal, axis=0)


def iform_contour(model: JointModel, probability: float, count: int = 360) -> Contour:
    """The image of the sphere of radius -Φ⁻¹(p), in any dimension.

    Its worst response has the exceedance probability p if the failure surface is flat in normal
    space, and more if that surface curves around the origin.

    The method is that of Winterstein et al. (1993).

    Parameters
    ----------
    model : JointModel
        From `nataf_model` or `conditional_model`.
    probability : float
        Exceedance probability p for one event, such as one ridge, below 0.5.
    count : int
        Number of points.

    Returns
    -------
    Contour

    Examples
    --------
    >>> from icelib.probability import normal
    >>> from icelib.probability.contours import nataf_model
    >>> contour = iform_contour(nataf_model({"h": normal(5, 1), "v": normal(2, 0.5)}), 0.001)
    >>> round(float(contour.points["h"].max()), 2)
    8.09
    """
    return _on_sphere("IFORM", model, probability, iform_radius(probability), count)


def isorm_contour(model: JointModel, probability: float, count: int = 360) -> Contour:
    """The image of the sphere that holds the probability 1 - p, in any dimension.

    The method is that of Chai and Leira (2018). It is conservative for a failure surface of any
    shape.

    Parameters
    ----------
    model : JointModel
        From `nataf_model` or `conditional_model`.
    probability : float
        Exceedance probability p for one event, such as one ridge, below 0.5.
    count : int
        Number of points.

    Returns
    -------
    Contour
    """
    radius = isorm_radius(probability, len(model.names))
    return _on_sphere("ISORM", model, probability, radius, count)


def slice_contour(contour: Contour, name: str, value: float, count: int = 360) -> Contour:
    """The cut through an IFORM or ISORM contour where one variable has a given value.

    It is the image of a smaller sphere, of radius √(β² - u²), and can be cut again.

    Parameters
    ----------
    contour : Contour
        An IFORM or ISORM contour.
    name : str
        The variable that is held.
    value : float
        Its value, which must lie within the contour.
    count : int
        Number of points.

    Returns
    -------
    Contour
        It has one variable fewer.
    """
    if contour.radius is None:
        raise InputError(f"a {contour.method} contour has no slices: cut an IFORM or ISORM one")
    model, u = contour.model.given(name, value)
    if abs(u) > contour.radius:
        side = "above" if u > 0 else "below"
        raise InputError(f"{name} = {value:g} lies {side} the whole contour: give a value within")
    radius = float(np.sqrt(contour.radius**2 - u**2))
    return _on_sphere(contour.method, model, contour.probability, radius, count)


def direct_sampling_contour(
    model: JointModel, probability: float, count: int = 72, seed: int = 0
) -> Contour:
    """The convex region cut out by `count` half-planes of probability p (Huseby et al. 2013).

    Two variables only. The central disc in normal space is not sampled, since it reaches no
    half-plane, so the cost is the same at any p. A half-plane's probability is met to some 3%.

    Parameters
    ----------
    model : JointModel
        From `nataf_model` or `conditional_model`.
    probability : float
        Exceedance probability p for one event, such as one ridge, below 0.5.
    count : int
        Number of half-planes.
    seed : int
        Seed of the random numbers.

    Returns
    -------
    Contour
    """
    _check_plane(model, "direct-sampling")
    directions = sphere_directions(2, count)
    # Directions are spread evenly after scaling, so that the variables' units do not matter.
    outline = _plane(model, iform_radius(probability) * sphere_directions(2, 360))
    centre, size = _plane(model, np.zeros((2, 1))), np.ptp(outline, axis=1, keepdims=True)
    uniform = qmc.Sobol(2, seed=seed).random_base2(_SAMPLE_POWER).T
    heading = np.stack([np.cos(2 * np.pi * uniform[1]), np.sin(2 * np.pi * uniform[1])])
    outside = 25 * probability
    while True:
        outside = min(4 * outside, 1.0)
        radius = np.sqrt(-2 * np.log(outside * (1 - uniform[0])))
        drawn = _plane(model, radius * heading)
        sample = (drawn - centre) / size
        rank = -1 - int(probability / outside * radius.size)
        offsets = np.array([np.partition(d @ sample, rank)[rank] for d in directions.T])
        rim = (_plane(model, radius.min() * sphere_directions(2, 360)) - centre) / size
        if outside == 1 or ((directions.T @ rim).max(axis=1) <= offsets + 1e-3).all():
            break
    if offsets.min() <= 0:
        raise InputError(
            f"the half-planes of probability {probability:g} leave no region around the medians: "
            "give a smaller probability"
        )
    halves = np.column_stack([directions.T, -offsets])
    corners = spatial.HalfspaceIntersection(halves, np.zeros(2)).intersections.T
    corners = corners[:, np.argsort(np.arctan2(corners[1], corners[0]) % (2 * np.pi))]
    medians = model.to_physical(np.zeros(corners.shape))
    # A corner between two half-planes can stick out past a variable's bound.
    ends = drawn.min(axis=1, keepdims=True), drawn.max(axis=1, keepdims=True)
    points = medians | dict(zip(model.names, np.clip(centre + size * corners, *ends), strict=True))
    return Contour("direct sampling", model, probability, None, points)


def highest_density_contours(model: JointModel, probability: float) -> tuple[Contour, ...]:
    """The outline of the smallest region that holds 1 - p (Haselsteiner et al. 2017).

    Two variables only. There is one contour for each closed line, the longest first: a density
    with one peak gives one. The grid is laid in normal space, so it needs no limits or steps.

    Parameters
    ----------
    model : JointModel
        From `nataf_model` or `conditional_model`.
    probability : float
        Exceedance probability p for one event, such as one ridge, below 0.5.

    Returns
    -------
    tuple of Contour
    """
    _check_plane(model, "highest-density")
    _check_probability(probability)
    limit = np.sqrt(-2 * np.log(probability * 1e-4))
    axis = np.linspace(-limit, limit, _DENSITY_NODES)
    u = (axis[:, None], axis[None, :])
    first, second = _plane(model, u)
    log_weight = -(u[0] ** 2 + u[1] ** 2) / 2
    # The map is triangular, so its Jacobian is the product of two slopes.
    stretch = np.gradient(first, axis=0, edge_order=2) * np.gradient(second, axis=1, edge_order=2)
    log_density = log_weight - np.log(np.maximum(stretch, np.finfo(float).tiny))
    order = np.argsort(log_density, axis=None)
    mass = np.cumsum(np.exp(log_weight).ravel()[order])
    level = np.interp(probability * mass[-1], mass, log_density.ravel()[order])
    # A low border closes the line where the density stays high up to a variable's bound.
    log_density[[0, -1], :] = log_density[:, [0, -1]] = level - 1
    lines = contourpy.contour_generator(axis, axis, log_density.T).lines(level)
    return tuple(
        Contour("highest density", model, probability, None, _checked(model, line[:-1].T))
        for line in sorted(map(np.asarray, lines), key=len, reverse=True)
    )


def _on_sphere(
    method: str, model: JointModel, probability: float, radius: float, count: int
) -> Contour:
    points = _checked(model, radius * sphere_directions(len(model.names), count))
    return Contour(method, model, probability, radius, points)


def _checked(model: JointModel, u: Rows) -> dict[str, Array]:
    points = model.to_physical(u)
    for name, values in points.items():
        if not np.isfinite(values).all():
            raise InputError(f"{name} is not finite this far into its tail: check its parameters")
    return points


def _plane(model: JointModel, u: Rows) -> Array:
    points = _checked(model, u)
    return np.stack([points[name] for name in model.names])


def _check_probability(probability: float) -> None:
    if not (isinstance(probability, Real) and _LEAST_PROBABILITY <= probability < 0.5):
        raise InputError(
            f"probability = {probability!r} is refused: give the exceedance probability of one "
            f"event, at least {_LEAST_PROBABILITY:g} and below 0.5"
        )


def _check_count(name: str, count: int, least: int) -> None:
    if not (isinstance(count, Integral) and least <= count <= MOST_POINTS):
        raise InputError(f"{name} must be a whole number from {least} to {MOST_POINTS:,}")


def _check_plane(model: JointModel, kind: str) -> None:
    if len(model.names) != 2:
        raise InputError(f"a {kind} contour needs two variables: use IFORM or ISORM for others")
