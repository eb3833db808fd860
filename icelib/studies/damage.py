"""The shared damage assessment as a study shows it: results, headlines, criteria, words, tables."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd

from icelib._numbers import rounded_up
from icelib._words import roughly
from icelib.errors import collect_warnings
from icelib.shell import (
    TARGET_PROBABILITY,
    YIELD_COV,
    Assessment,
    Limit,
    ModelFactors,
    ModelledLoad,
    ShellLoad,
    StiffenedPanel,
    assess,
)
from icelib.studies.damage_inputs import DamageInputs
from icelib.studies.outcome import Criterion, Headline
from icelib.studies.steps import step, table

_LIMITS: tuple[Limit, ...] = ("dent", "frame_set")
_SUBJECTS = {"dent": "Plating", "frame_set": "Frames"}
_PASSED = {"pass": True, "fail": False, "inconclusive": None}
_BROWN = "Old floes press as in Brown's design curve, on the worst patch"
_KEYS = (
    "shell_load_kn_m",
    "dent_probability",
    "frame_set_probability",
    "required_plate_as_built_mm",
    "profile_for_target",
    "shell_conclusion",
    "damage_target_probability",
    "three_hinge_probability",
    *(f"{limit}_probability_{end}" for limit in _LIMITS for end in ("low", "high")),
    *(f"{limit}_probability_{case}" for limit in _LIMITS for case in ("class_minimum", "brown")),
)
_UNCHECKED = "the ice contact in the load model, not checked against IACS UR I2"
# For a study that has nothing to assess, so that its results always have the same keys.
NO_DAMAGE_RESULTS: dict[str, Any] = dict.fromkeys(_KEYS)


@dataclass(frozen=True, eq=False)
class Damage:
    """One panel's assessment, with the minimum ship of her class in the same ice beside it.

    `Damage.of` makes it. A study's outcome takes its `results`, `headlines`, `criteria`,
    `sentence` and `unchecked`.

    Attributes
    ----------
    found, minimum
        The assessments of her panel, and of the least that `ice_class` allows.
    ice_class, area
        Her class and the hull area, for the words.
    withheld
        A sentence that says why a pass cannot be given. A pass is then inconclusive.
    judged
        If false, there is no target, and so no criterion.
    """

    found: Assessment
    minimum: Assessment | None = None
    ice_class: str = ""
    area: str = "bow"
    withheld: str = ""
    judged: bool = True

    @classmethod
    def of(
        cls,
        inputs: DamageInputs,
        panel: StiffenedPanel,
        load: ShellLoad,
        *,
        minimum: StiffenedPanel | None = None,
        ice_class: str = "",
        area: str = "bow",
        yield_cov: float = YIELD_COV,
        withheld: str = "",
        judged: bool = True,
    ) -> Self:
        """Assess a panel with the inputs' permanent set, target and model factors."""
        factors = ModelFactors(
            load_bias=getattr(inputs, "load_bias", 1.0),
            load_cov=load.usual_cov if inputs.damage_load_cov is None else inputs.damage_load_cov,
            capacity_bias=getattr(inputs, "capacity_bias", 1.0),
            capacity_cov=inputs.damage_capacity_cov,
        )
        found = assess(
            panel,
            load,
            permanent_set_mm=inputs.permanent_set_mm,
            target_probability=inputs.given_target or TARGET_PROBABILITY,
            factors=factors,
            yield_cov=yield_cov,
        )
        least = None if minimum is None else found.of(minimum)
        damage = cls(found, least, ice_class, area, withheld, judged)
        # Here, so that the panel's warnings reach the step that makes the assessment.
        found.worst_probability  # noqa: B018
        return damage

    @property
    def unchecked(self) -> tuple[str, ...]:
        """For the outcome's note of unchecked formulas."""
        return (_UNCHECKED,) if isinstance(self.found.load, ModelledLoad) else ()

    def _conclusion(self, limit: Limit | None = None) -> str:
        conclusion = self.found.conclusion(limit)
        return "inconclusive" if self.withheld and conclusion == "pass" else conclusion

    @cached_property
    def results(self) -> dict[str, Any]:
        """The shared result keys. The probabilities are stored unrounded."""
        found, brown = self.found, self.found.by_browns_curve
        with collect_warnings():
            results = NO_DAMAGE_RESULTS | {
                "shell_load_kn_m": found.shell_load_kn_m,
                "required_plate_as_built_mm": rounded_up(found.required.plate_as_built_mm),
                "profile_for_target": found.required.profile,
                "shell_conclusion": self._conclusion() if self.judged else None,
                "damage_target_probability": found.target_probability,
            }
            for limit in found.limits:
                key = f"{limit}_probability"
                results[key] = found.probability(limit)
                results[f"{key}_low"], results[f"{key}_high"] = found.probability_range(limit)
                results[f"{key}_brown"] = brown and brown.probability(limit)
                if self.minimum and limit in self.minimum.limits:
                    results[f"{key}_class_minimum"] = self.minimum.probability(limit)
            if "frame_set" in found.limits:
                results["three_hinge_probability"] = found.probability("three_hinge")
        return results

    def _name(self, limit: Limit) -> str:
        depth = f"{self.found.permanent_set_mm:g} mm"
        return f"a dent of {depth}" if limit == "dent" else f"a frame set of {depth}"

    def _range(self, limit: Limit) -> str:
        low, high = (roughly(self.results[f"{limit}_probability_{e}"]) for e in ("low", "high"))
        return low if low == high else f"between {low} and {high}"

    @property
    def _target(self) -> str:
        return f"{100 * self.found.target_probability:.2g}%"

    @property
    def headlines(self) -> tuple[Headline, ...]:
        """The probability of a dent, that of a frame's set, the plate needed, and the load."""
        lines = []
        for limit in self.found.limits:
            key = f"{limit}_probability"
            quality = f"in the life; its range is {self._range(limit)}"
            if (least := self.results[f"{key}_class_minimum"]) is not None:
                quality += f"; minimum {self.ice_class} ship {roughly(least)}"
            label = f"Probability of {self._name(limit)}"
            lines.append(Headline(key, label, "", quality, "rough"))
        profile = self.results["profile_for_target"]
        plate = f"as built{self._net}, on {profile}" if profile else f"as built{self._net}"
        if self._class_needs_more:
            plate += f"; {self.ice_class} requires more"
        return (
            *lines,
            Headline(
                "required_plate_as_built_mm",
                f"Plate for the target of {self._target}",
                "mm",
                plate if self.results["required_plate_as_built_mm"] else "out of reach",
                ".1f",
            ),
            Headline(
                "shell_load_kn_m",
                f"Largest load on the {self.area}",
                "kN/m",
                "median of the life's largest",
                ",.0f",
            ),
        )

    @property
    def remedy(self) -> str:
        """The sizes that meet the target, as a sentence."""
        plate, profile = (
            self.results[k] for k in ("required_plate_as_built_mm", "profile_for_target")
        )
        if plate is None:
            return "No standard profile meets the target: reduce the spacing, span or exposure."
        own = profile is None or profile == self.found.panel.frame.name
        frames = "on the same frames" if own else f"on frames of {profile}"
        more = f" {self.ice_class} requires a thicker one." if self._class_needs_more else ""
        return f"A plate of {plate:.1f} mm as built{self._net}, {frames}, meets the target.{more}"

    @property
    def _net(self) -> str:
        plate_mm, wear_mm = self.results["required_plate_as_built_mm"], self.found.panel.wear_mm
        return f" ({plate_mm - wear_mm:.1f} mm net)" if plate_mm and wear_mm else ""

    @property
    def _class_needs_more(self) -> bool:
        """By over the half millimetre to which the class's plate is rounded up."""
        plate_mm = self.results["required_plate_as_built_mm"]
        if self.minimum is None or plate_mm is None:
            return False
        return bool(plate_mm <= self.minimum.panel.plate_as_built_mm - 0.5)

    def _criterion(self, limit: Limit) -> Criterion:
        key, target = f"{limit}_probability", self.found.target_probability
        probability, conclusion = self.results[key], self._conclusion(limit)
        met = probability <= target * (1 + 1e-4)
        margin = (
            f"The probability of {self._name(limit)} is {_about(probability)}, which is "
            f"{'within' if met else 'above'} the target of {self._target}."
        )
        remedy = "" if met else self.remedy
        if conclusion == "inconclusive" and not met:
            margin += f" Its range, {self._range(limit)}, reaches below the target."
        elif self.found.conclusion(limit) == "inconclusive":
            brown = _about(self.results[f"{key}_brown"])
            margin += f" With Brown's design pressures for old ice it is {brown}."
            remedy = "Strike fewer old floes, or give a load that was measured in such ice."
        elif conclusion == "inconclusive":
            margin += f" {self.withheld}"
        return Criterion(_SUBJECTS[limit], _PASSED[conclusion], margin, remedy, key, target)

    @property
    def criteria(self) -> tuple[Criterion, ...]:
        """One for the plating and one for the frames; none if the shell is not judged."""
        with collect_warnings():
            criteria = [self._criterion(limit) for limit in self.found.limits if self.judged]
        # One remedy serves both, so it stands once.
        if len(criteria) == 2 and criteria[0].mend and criteria[0].mend == criteria[1].mend:
            criteria[1] = replace(criteria[1], mend="")
        return tuple(criteria)

    @property
    def estimate(self) -> str:
        """The probabilities in the exposure, as one sentence."""
        words = (
            f"With {self.found.load.text}, the probability of {self._name('dent')} in the "
            f"{self.area} is {_about(self.results['dent_probability'])}"
        )
        if (frame := self.results["frame_set_probability"]) is None:
            return f"{words}."
        return f"{words}, and that of {self._name('frame_set')} is {_about(frame)}."

    @property
    def sentence(self) -> str:
        """That, and the probabilities of the minimum ship of her class."""
        least = [self.results[f"{limit}_probability_class_minimum"] for limit in self.found.limits]
        own = [self.results[f"{limit}_probability"] for limit in self.found.limits]
        if None in least or np.allclose(least, own, rtol=1e-3, atol=0):
            return self.estimate
        figures = " and ".join(map(roughly, least))
        return f"{self.estimate} The minimum {self.ice_class} ship in the same ice has {figures}."

    @property
    def table(self) -> pd.DataFrame:
        """The probabilities: as estimated, under each doubt, and for the minimum ship."""
        found = self.found
        cases = {"Best estimate": found, **found.doubts}
        if found.by_browns_curve:
            cases[_BROWN] = found.by_browns_curve
        if self.minimum:
            cases[f"The minimum {self.ice_class} ship in the same ice"] = self.minimum
        with collect_warnings():
            return pd.DataFrame(
                {
                    "case": words,
                    "shell_load_kn_m": np.nan if words == _BROWN else case.shell_load_kn_m,
                    "dent_probability": case.dent_probability,
                    "frame_set_probability": case.frame_set_probability,
                }
                for words, case in cases.items()
            )

    @property
    def shares(self) -> pd.DataFrame:
        """Each kind of ice's share of the probability of a dent."""
        with collect_warnings():
            shares = self.found.shares()
        return pd.DataFrame(
            {"ice": list(shares), "share_percent": 100 * np.array([*shares.values()])}
        )

    @property
    def curve(self) -> pd.DataFrame:
        """The probability of a dent against the plate as built, on her frames, with its range."""
        found, panel = self.found, self.found.panel
        needed_mm = (found.required.plate_as_built_mm or panel.plate_as_built_mm) - panel.wear_mm
        ends = 0.7 * min(panel.plate_mm, needed_mm), 1.3 * max(panel.plate_mm, needed_mm)
        # The two doubts that bound the range for her own plate serve for every thickness.
        with collect_warnings():
            by_dent = sorted([found, *found.doubts.values()], key=lambda a: a.dent_probability)
            loads = {
                "dent_probability": found.load,
                "low": by_dent[0].load,
                "high": by_dent[-1].load,
            }
            rows = []
            for net_mm in np.linspace(*ends, 9):
                trial = found.of(replace(panel, plate_mm=net_mm))
                row = {k: replace(trial, load=load).dent_probability for k, load in loads.items()}
                rows.append({"plate_as_built_mm": net_mm + panel.wear_mm, **row})
        return pd.DataFrame(rows)


def _about(probability: float) -> str:
    words = roughly(probability)
    return words if probability >= 0.95 or probability < 1e-4 else f"about {words}"


class DamageTables:
    """The tables of the assessment, for an `Analysis` that defines the step `damage`."""

    @step
    def damage(self) -> Damage | None:
        """The shared assessment; None where there is nothing to assess."""
        raise NotImplementedError

    @table
    def damage_table(self: Any) -> pd.DataFrame | None:
        return None if self.damage is None else self.damage.table

    @table
    def damage_by_ice(self: Any) -> pd.DataFrame | None:
        return None if self.damage is None else self.damage.shares

    @table
    def damage_by_thickness(self: Any) -> pd.DataFrame | None:
        return None if self.damage is None else self.damage.curve
