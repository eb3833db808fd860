"""The terms of a first screen, which explain themselves on hover."""

import re

from markupsafe import Markup

_TERMS = {
    "safety index": "The margin against damage, in standard deviations. 0 is a "
    "probability of 1 in 2, 2 is 1 in 44, and 3 is 1 in 740.",
    "FORM": "First-order reliability method: the probability of damage, from the most probable "
    "point of failure.",
    "return period": "The average time between two exceedances of a level.",
    "line load": "Ice force on each metre of the hull's length.",
    "plastic modulus": "A frame's resistance to bending once all of its section yields.",
    "permanent set": "The depth of the dent that stays after the load has gone.",
    "median": "The middle value: it is exceeded in one case out of two.",
    "net": "Before any margin for wear and corrosion.",
    "utilisation": "The required value divided by the fitted one. A value above 1 fails.",
    "ice belt": "The strengthened strip of the hull around the ice waterlines.",
    "safe speed": "The speed at which a glancing blow reaches the capacity of the bow.",
    "hull girder": "The whole ship as a beam, which a ram bends.",
    "contour": "All the combinations of conditions that are equally rare.",
    "consolidated layer": "The refrozen, solid part of an ice ridge.",
    "keel": "The loose blocks of a ridge below the waterline.",
    "load factor": "The number that a design load is multiplied by, as a margin.",
    "combination factor": "The share of the wave load that is added to the iceberg load.",
    "POLARIS": "The IMO's system for judging whether a ship's ice class suits the ice ahead.",
    "risk index": "POLARIS's score for a ship in given ice. Below zero is elevated risk.",
    "RIO": "Risk index outcome: POLARIS's score for a ship in given ice.",
    "three-hinge": "A frame has yielded at its ends and its middle, and deforms permanently.",
    "inconclusive": "The data or the method cannot show that the target is met, or that it is not.",
    "elevated risk": "An RIO from -10 to below zero. A Polar Class ship may proceed slowly.",
    "special consideration": "An RIO so low that a voyage should not be planned through it.",
    "Gumbel": "The usual distribution for the largest of many values.",
    "GEV": "The generalised extreme-value distribution: the Gumbel, with a tail that may be "
    "heavier or bounded.",
    "Pareto": "The usual distribution for the amounts by which peaks exceed a high threshold.",
    "Rayleigh": "Peaks count separately if the signal between them falls below a share of each.",
    "likelihood": "The fit under which the record is most probable.",
    "predictive": "With the uncertainty of the fit included.",
    "interval": "The range that holds the true value, with the stated confidence.",
    "area factor": "The design pressure on a part of the hull, divided by that on the bow.",
    "level ice": "Flat, unridged sea ice.",
    "old ice": "Ice that has survived a summer, and is harder than first-year ice.",
    "rams": "Impacts of the bow on thick old ice.",
}
_BY_FOLD = {term.casefold(): meaning for term, meaning in _TERMS.items()}
# An acronym must be in capitals: "form" is a word too.
_PATTERN = re.compile(
    r"\b({})\b".format("|".join(t if t.isupper() else f"(?i:{t})" for t in _TERMS))
)


def explained(text: str) -> Markup:
    """Plain text as markup, in which each known term carries its meaning."""
    term = Markup('<abbr title="{}">{}</abbr>')
    return Markup().join(
        term.format(_BY_FOLD[part.casefold()], part) if i % 2 else part
        for i, part in enumerate(_PATTERN.split(text))
    )
