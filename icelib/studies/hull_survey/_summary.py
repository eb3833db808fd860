"""What a survey comes to: the verdicts, the results and the answer."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from icelib._words import counted, listed, roughly
from icelib.shell import Gauging, Ship, SurveyReading
from icelib.strength.polar_class import POLAR_CLASSES
from icelib.studies.definition import ship_subject
from icelib.studies.hull_survey._outlook import Outlook
from icelib.studies.hull_survey.inputs import Inputs
from icelib.studies.outcome import Criterion, Headline, Outcome

_POLAR_LIMIT = "the Polar Class renewal limit, not checked against IACS UR I2"


@dataclass(frozen=True, eq=False)
class Findings:
    """Every surveyed area's outlook. Without her own exposure, no target can be said to be met."""

    inputs: Inputs
    ship: Ship
    outlooks: dict[str, Outlook]
    remaining_years: float
    exposed: bool

    @property
    def chosen(self) -> Outlook:
        return self.outlooks[self.inputs.hull_area]

    @cached_property
    def gaugings(self) -> list[Gauging]:
        return [gauging for each in self.outlooks.values() for gauging in each.area.gaugings]

    @cached_property
    def renewals(self) -> list[Gauging]:
        return [gauging for gauging in self.gaugings if gauging.margin_mm < 0]

    @cached_property
    def dents(self) -> dict[SurveyReading, float]:
        """Each dent, with the line load that made it."""
        return {
            dent: each.area.dent_load_kn_m(dent, self.inputs.load_height_m)
            for each in self.outlooks.values()
            for dent in each.area.dents
        }

    @property
    def allowed_dent_mm(self) -> float:
        allowed_mm = self.inputs.allowed_dent_mm
        return self.inputs.permanent_set_mm if allowed_mm is None else allowed_mm

    @cached_property
    def repairs(self) -> list[SurveyReading]:
        return [dent for dent in self.dents if (dent.dent_mm or 0) > self.allowed_dent_mm]

    @cached_property
    def results(self) -> dict[str, Any]:
        chosen = self.chosen
        years_left = min((gauging.years_left for gauging in self.gaugings), default=math.inf)
        worst = max(self.outlooks.values(), key=lambda each: each.after("dent"))
        return {
            "reading_count": len(self.gaugings),
            "renewal_count": len(self.renewals),
            "least_margin_mm": min((g.margin_mm for g in self.gaugings), default=None),
            "least_years_left": years_left if math.isfinite(years_left) else None,
            "dent_count": len(self.dents),
            "repair_count": len(self.repairs),
            "deepest_dent_mm": max((dent.dent_mm or 0 for dent in self.dents), default=None),
            "largest_dent_load_kn_m": max(self.dents.values(), default=None),
            "remaining_years": self.remaining_years,
            "final_plate_mm": chosen.area.final_panel.plate_mm,
            "rule_load_kn_m": chosen.area.rule_load_kn_m,
            "shell_load_kn_m": chosen.designed.shell_load_kn_m,
            "load_factor": chosen.update.factor(),
            "load_factor_low": chosen.update.factor(0.05),
            "load_factor_high": chosen.update.factor(0.95),
            "dent_probability": chosen.after("dent"),
            "dent_probability_before": chosen.before("dent"),
            "frame_set_probability": chosen.after("frame_set"),
            "frame_set_probability_before": chosen.before("frame_set"),
            "worst_area": worst.area.name,
            "worst_dent_probability": worst.after("dent"),
        }

    @property
    def _thickness(self) -> Criterion:
        if not self.gaugings:
            return Criterion("Thickness", None, "None was gauged.", "Gauge her plating.")
        least = min(self.gaugings, key=lambda gauging: gauging.margin_mm)
        readings = counted(len(self.gaugings), "reading")
        worst = (
            f"{least.gauged_mm:g} mm against {least.renewal_limit_mm:.4g} mm, in the "
            f"{least.reading.area}"
        )
        if not self.renewals:
            margin = f"Of {readings}, none is below its renewal limit. The nearest is {worst}."
            return Criterion("Thickness", True, margin, key="renewal_count")
        verb = "is" if len(self.renewals) == 1 else "are"
        margin = (
            f"Of {readings}, {len(self.renewals):,} {verb} below the renewal limit. The worst is "
            f"{worst}."
        )
        remedy = f"Renew the plating at {_places([g.reading for g in self.renewals])}."
        others = [gauging.years_left for gauging in self.gaugings if gauging.margin_mm >= 0]
        if min(others, default=math.inf) < self.remaining_years:
            remedy += f" The next plate is due {_due(min(others))}."
        by_rule = any(g.reading.renewal_limit_mm is None for g in self.renewals)
        if by_rule and not self._polar and self.inputs.allowed_wear_percent is None:
            remedy += " The limit is assumed to be the rule's net thickness: give her society's."
        return Criterion("Thickness", False, margin, remedy, "renewal_count")

    @property
    def _polar(self) -> bool:
        return self.ship.ice_class in POLAR_CLASSES

    @property
    def _depth(self) -> Criterion:
        if not self.dents:
            return Criterion("Dents", True, "The survey lists no dent.")
        deepest = max(self.dents, key=lambda dent: dent.dent_mm or 0)
        limit = "assumed limit" if self.inputs.allowed_dent_mm is None else "limit"
        margin = (
            f"The deepest dent, of {deepest.dent_mm:g} mm in the {deepest.area}, is "
            f"{'beyond' if self.repairs else 'within'} the {limit} of {self.allowed_dent_mm:g} mm."
        )
        remedy = f"Repair the shell at {_places(self.repairs)}." if self.repairs else ""
        return Criterion("Dents", not self.repairs, margin, remedy)

    def _target(self, target: float) -> Criterion:
        probability, area = max(
            (each.after(limit), name)
            for name, each in self.outlooks.items()
            for limit in each.worn.limits
        )
        met = probability <= target
        margin = (
            f"The highest probability of damage is {roughly(probability)}, in the {area}. It is "
            f"{'within' if met else 'above'} the target of {100 * target:.2g}%."
        )
        if not self.exposed:
            return Criterion("Remaining life", None, margin, "Give her own exposure.")
        remedy = "" if met else f"Strengthen the {area}, or reduce her days or her speed in ice."
        return Criterion("Remaining life", met, margin, remedy)

    @property
    def criteria(self) -> tuple[Criterion, ...]:
        surveyed = any(each.area.readings for each in self.outlooks.values())
        criteria = [self._thickness] if surveyed else []
        if any(each.area.ice_dents_mm is not None for each in self.outlooks.values()):
            criteria.append(self._depth)
        if self.inputs.target_probability is not None:
            criteria.append(self._target(self.inputs.target_probability))
        return tuple(criteria)

    @property
    def _state(self) -> str:
        """The answer's first sentence."""
        work = []
        if self.renewals:
            work.append(f"her plating is renewed in {counted(len(self.renewals), 'place')}")
        if self.repairs:
            dents = counted(len(self.repairs), "dent")
            work.append(f"{dents} {'is' if len(self.repairs) == 1 else 'are'} repaired")
        if work and not self.gaugings:
            return f"She should not trade on until {listed(work)} and her plating is gauged."
        if work:
            return f"The survey supports further trading once {listed(work)}."
        if not self.gaugings:
            return "No thickness was gauged, so her wear is not judged."
        state = "Every reading is within its limit"
        years = self.results["least_years_left"]
        if years is None or years >= self.remaining_years:
            return f"{state}, and her plating should last the rest of her life."
        return f"{state}, and the first plate is due for renewal {_due(years)}."

    @property
    def answer(self) -> str:
        results, inputs = self.results, self.inputs
        if not self.exposed:
            return f"{self._state} Give her exposure to assess the rest of her life in ice."
        damage = (
            f"probability of a dent of {inputs.permanent_set_mm:g} mm in the next "
            f"{counted(self.remaining_years, 'year')}"
        )
        after = roughly(results["dent_probability"])
        if self.chosen.update.survey_probability is None:
            return f"{self._state} In the {inputs.hull_area}, the {damage} is {after}."
        record = "Her dents" if self.chosen.area.ice_dents_mm else "Her years without a dent"
        return (
            f"{self._state} {record} put the load on her {inputs.hull_area} at "
            f"{results['load_factor']:.1f} times the model's, and the {damage} at {after} "
            f"({roughly(results['dent_probability_before'])} before the update)."
        )

    @property
    def headlines(self) -> tuple[Headline, ...]:
        results, lines = self.results, []
        if self.gaugings:
            gauged = f"of {len(self.gaugings):,} gauged"
            lines.append(Headline("renewal_count", "Readings below the limit", "", gauged))
        if results["least_years_left"] is not None and not self.renewals:
            rate = "at her rate of wear"
            lines.append(Headline("least_years_left", "First renewal in", "years", rate, ".1f"))
        if self.dents:
            where = self.outlooks[max(self.dents, key=self.dents.__getitem__).area]
            beside = (
                f"in the {where.area.name}; the rule's load is {where.area.rule_load_kn_m:,.0f}"
            )
            if self.exposed:
                beside += f", and the lifetime load {where.designed.shell_load_kn_m:,.0f}"
            label = "Largest load that made a dent"
            lines.append(Headline("largest_dent_load_kn_m", label, "kN/m", beside, ",.0f"))
        if not self.exposed:
            return tuple(lines)
        if self.chosen.update.survey_probability is not None:
            low, high = results["load_factor_low"], results["load_factor_high"]
            interval = f"{self.inputs.hull_area}; 90% interval {low:.1f} to {high:.1f}"
            lines.append(Headline("load_factor", "Her load over the model's", "", interval, ".1f"))
        depth = f"{self.inputs.permanent_set_mm:g} mm"
        for key, name in (("dent_probability", "dent"), ("frame_set_probability", "frame set")):
            quality = (
                f"one {self.inputs.hull_area} frame space, in the rest of her life; "
                f"{roughly(results[f'{key}_before'])} before the update"
            )
            lines.append(Headline(key, f"Probability of a {name} of {depth}", "", quality, "rough"))
        if results["worst_area"] != self.inputs.hull_area:
            label = f"Probability of a dent in the {results['worst_area']}"
            quality = "the highest of the surveyed areas"
            lines.append(Headline("worst_dent_probability", label, "", quality, "rough"))
        return tuple(lines)

    @property
    def outcome(self) -> Outcome:
        return Outcome(
            self.answer,
            self.results,
            self.headlines,
            self.criteria,
            subject=ship_subject(self.ship),
            unchecked=(_POLAR_LIMIT,) if self._polar else (),
        )


def _due(years: float) -> str:
    return "within a year" if years < 1 else f"in about {counted(int(years), 'year')}"


def _places(readings: list[SurveyReading]) -> str:
    lines = sorted({reading.line for reading in readings})
    areas = listed(dict.fromkeys(reading.area for reading in readings))
    noun = "line" if len(lines) == 1 else "lines"
    return f"{noun} {listed(lines, most=6)} of the survey ({areas})"
