"""The rules of entry on a voyage: Canada's zones, and the Baltic's class and channel."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from icelib._words import listed
from icelib.errors import warn
from icelib.navigation import (
    SEAWARD_DOUBT_KM,
    baltic_class,
    greatest_thickness_m,
    in_baltic,
    near_seaward_boundary,
    vessel_type,
    zone_entries,
)
from icelib.shell import CHANNEL_CLASSES, Ship, channel_speed_knots
from icelib.studies.outcome import Criterion
from icelib.studies.voyage_risk._cautions import km_words
from icelib.studies.voyage_risk._trip import Trip

_BASIS_WORDS = {
    "Zone/Date": "She may navigate in {} by the Zone/Date system.",
    "POLARIS": "In {} she must rely on POLARIS, which gives normal operation.",
    "POLARIS, with measures for elevated risk": (
        "In {} she must rely on POLARIS at elevated risk, which is allowed only with the measures "
        "of her Polar Water Operational Manual."
    ),
    "not known": "In {} the data do not show whether she may navigate.",
    "not permitted": "In {} neither her dates nor POLARIS permit her to navigate.",
}


def _zone_words(zones: pd.Series) -> str:
    return f"{'zone' if len(zones) == 1 else 'zones'} {listed(sorted(zones))}"


@dataclass(frozen=True, eq=False)
class Entry:
    """What the rules of Canada and of the Baltic say of a trip."""

    trip: Trip
    ship: Ship

    @cached_property
    def zones(self) -> pd.DataFrame:
        return zone_entries(self.trip.plan)

    @cached_property
    def baltic_thickness_m(self) -> float | None:
        """The thickest ice on her way in the Baltic; None if she meets no known water there."""
        trip, legs = self.trip, self.trip.voyage.along.legs
        there = in_baltic(legs.longitude_deg, legs.latitude_deg)
        there |= not legs.placed and trip.inputs.ice_type == "baltic"
        there &= ~np.isnan(trip.plan.rio)
        rows = np.union1d(trip.planned.rows[there], trip.sailed.rows[there])
        return greatest_thickness_m(trip.voyage.along.ice[rows]) if there.any() else None

    @property
    def baltic_class(self) -> str | None:
        return None if self.baltic_thickness_m is None else baltic_class(self.baltic_thickness_m)

    @cached_property
    def channel_knots(self) -> dict[str, float]:
        """Her speed in the rule's channel of each class, if the ice calls for one of them."""
        if self.baltic_class not in CHANNEL_CLASSES:
            return {}
        form = self.ship.hull_form
        return {name: channel_speed_knots(self.trip.ship, name, form) for name in CHANNEL_CLASSES}

    @property
    def results(self) -> dict[str, Any]:
        zones, permitted = self.zones, None
        closed = (zones.zone_date_period == "no entry").any()
        if len(zones) and (self.trip.plan.dated or closed):
            permitted = bool((zones.basis == "Zone/Date").all())
        return {
            "canadian_zones": ", ".join(map(str, sorted(zones.zone))) or None,
            "zone_date_permitted": permitted,
            "baltic_thickness_m": self.baltic_thickness_m,
            "baltic_required_class": self.baltic_class,
            "channel_speed_knots": self.channel_knots.get(self.baltic_class or ""),
        }

    @property
    def canada_words(self) -> str:
        """On what basis she may navigate in each zone; empty outside Canada."""
        if self.zones.empty:
            return ""
        words = [f"In Canada she is a Type {vessel_type(self.trip.inputs.ice_class)} vessel."]
        if not self.trip.plan.dated:
            words.append("Give a departure to check her dates.")
        for basis, sentence in _BASIS_WORDS.items():
            if len(zones := self.zones.zone[self.zones.basis == basis]):
                words.append(sentence.format(_zone_words(zones)))
        if (self.zones.basis != "Zone/Date").any():
            words.append("Outside her dates, section 9 of the regulations requires a message.")
        return " ".join(words)

    @property
    def baltic_words(self) -> str:
        """The class that the ice calls for, and her speed in its channel; empty elsewhere."""
        if (needed := self.baltic_class) is None:
            return ""
        if needed == "none":
            return "The known Baltic ice on her way is under 0.1 m, so no ice class is needed."
        words = (
            f"The Baltic ice on her way is up to {self.baltic_thickness_m:.2f} m thick, which "
            f"calls for class {needed} in assisted traffic."
        )
        if knots := self.channel_knots.get(needed):
            words += f" In the brash channel of that class she makes {knots:.1f} knots."
        elif needed in self.channel_knots:
            words += " She would be beset in the brash channel of that class."
        return words

    def noted_in(self, polaris: Criterion) -> str:
        """POLARIS's margin, with what the rules of entry add to it in one sentence."""
        zones = self.zones
        if len(barred := zones.zone[zones.basis == "not permitted"]):
            return f"{polaris.margin} Canada's rules bar her from {_zone_words(barred)}."
        if len(outside := zones.zone[zones.basis != "Zone/Date"]) and self.trip.plan.dated:
            where = _zone_words(outside)
            return f"{polaris.margin} She is outside her Zone/Date period in Canada's {where}."
        if len(zones) and self.trip.plan.dated:
            return f"{polaris.margin} She is within her Zone/Date period in all Canadian zones."
        if self.baltic_class not in (None, "none"):
            needed = f"class {self.baltic_class} in assisted Baltic traffic"
            return f"{polaris.margin} This ice calls for {needed}."
        return polaris.margin

    def warn(self) -> None:
        trip, legs = self.trip, self.trip.voyage.along.legs
        if km := trip.sailed.km(near_seaward_boundary(legs.longitude_deg, legs.latitude_deg)):
            warn(
                f"For {km_words(km)} the route is within {SEAWARD_DOUBT_KM:g} km of the seaward "
                "boundary of Canada's zones, which is approximate here. Check the zones on an "
                "official chart.",
                code="seaward-boundary",
            )
        dated = trip.voyage.along.dates.size or legs.times is not None
        if self.zones.empty and not dated and not trip.in_summer:
            trip.inputs.warn_unused("the ice has no date", "departure")
