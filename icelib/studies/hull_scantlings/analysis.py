"""A whole hull's verdict, with its tables and its ship file."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import pandas as pd

from icelib.shell import filled_in, hull_bill, ship_file_text
from icelib.strength.rules import Line
from icelib.studies.hull_scantlings import _design, _hull, _tables
from icelib.studies.hull_scantlings._results import slow_results
from icelib.studies.hull_scantlings._steps import HullSteps
from icelib.studies.hull_scantlings._summary import summarise
from icelib.studies.outcome import Outcome
from icelib.studies.steps import output_file, step, table

_SPACINGS_MM = (300, 350, 400, 500, 600, 700, 800)


class Analysis(HullSteps):
    """A ship against her class, with her steel, her damage, her safe speed and her best belt."""

    @step
    def quick_outcome(self) -> Outcome:
        _ = self.hull, self.unforeseen_bow  # for their warnings, which come first
        return summarise(self)

    @step
    def outcome(self) -> Outcome:
        quick = self.quick_outcome
        return replace(quick, results={**quick.results, **slow_results(self)})

    @table
    def areas(self) -> pd.DataFrame:
        return _tables.areas(self.hull)

    @table
    def members(self) -> pd.DataFrame:
        return _tables.members(self.hull, self.mends)

    @table
    def profiles(self) -> pd.DataFrame:
        return _tables.profiles(self.hull)

    @table
    def belt(self) -> pd.DataFrame:
        return _tables.belt(self.hull)

    @table
    def classes(self) -> pd.DataFrame:
        """The lightest belt of each class of the rule, at this ship's spacings."""
        names = _hull.classes_of_rule(self.hull.ice_class)[::-1]
        masses = pd.Series([self._least_mass_t(name) for name in names], dtype=float)
        frame = pd.DataFrame({"ice_class": names, "steel_mass_t": masses, "step_t": masses.diff()})
        if self.hull.power is None:
            return frame
        return frame.assign(required_power_kw=_hull.powers_kw(self.ship, names))

    @table
    def classes_in_ice(self) -> pd.DataFrame:
        """The minimum ship of each class of the rule, all in the same ice."""
        names = _hull.classes_of_rule(self.hull.ice_class)[::-1]
        rows = pd.DataFrame({"ice_class": name} | self.least_ship(name) for name in names)
        baltic = [] if self.exposed else ["dent_probability", "frame_set_probability"]
        return rows.drop(columns=baltic).dropna(axis="columns", how="all")

    @table
    def belt_damage(self) -> pd.DataFrame:
        return _tables.belt_damage(self.damage_by_area)

    @table
    def costs(self) -> pd.DataFrame:
        return _design.bills(self.bill)

    @table
    def best_design(self) -> pd.DataFrame | None:
        return self.optimum and _design.best_areas(self.optimum)

    @table
    def best_costs(self) -> pd.DataFrame | None:
        if (best := self.optimum) is None:
            return None
        return _design.bills(
            hull_bill(best.ship, best.hull, _design.prices(self.inputs), self.service)
        )

    @table
    def passing_belts(self) -> pd.DataFrame | None:
        return self.optimum and _design.passing_belts(self.optimum)

    @table
    def balance(self) -> pd.DataFrame | None:
        set_mm = self.inputs.permanent_set_mm
        return self.optimum and _design.balance(self.optimum, self.service, set_mm)

    @output_file("ship.yaml")
    def ship_yaml(self) -> str:
        """The best design if one is asked for, and otherwise her own, with every size filled in."""
        if self.optimum:
            return ship_file_text(self.optimum.ship)
        inputs = self.inputs
        ship = filled_in(
            self.ship, inputs.ice_class, _hull.kind(inputs), resized=not inputs.use_fitted
        )
        return ship_file_text(ship)

    @table
    def steel_mass(self) -> pd.DataFrame:
        classes = _hull.classes_of_rule(self.hull.ice_class)
        return _tables.masses(self.described, classes, _SPACINGS_MM, _hull.kind(self.inputs))

    @step
    def nearby_mass(self) -> pd.DataFrame:
        """This class and the next at a few spacings, which is quick enough for a slider."""
        classes = filter(None, (_hull.next_class(self.hull.ice_class), self.hull.ice_class))
        return _tables.masses(self.described, classes, (300, 450, 700), _hull.kind(self.inputs))

    @table
    def girder_loads(self) -> pd.DataFrame | None:
        girder = self.hull.girder
        return girder and _tables.girder_loads(girder, self.ship.particulars.length_m)

    @table
    def indices(self) -> pd.DataFrame:
        return _tables.indices(self.risks)

    @table
    def safe_speed(self) -> pd.DataFrame | None:
        return self.speed and _tables.speeds(self.speed, self.inputs.floe_diameter_m)

    def _parts(self) -> Iterator[tuple[str, str, Iterable[Line]]]:
        for name, area in self.hull.areas.items():
            yield name, "ice load", area.load.lines
            yield from ((name, member.name, member.working) for member in area.members)
        for member in filter(None, (self.hull.power, self.hull.girder)):
            yield "whole ship", member.name, member.working
        if self.class_impact:
            yield "glancing impact", "the class's own impact", self.class_impact.lines

    @table
    def working(self) -> pd.DataFrame:
        """Every formula, with the values put in and the result."""
        return _tables.working(self._parts())

    @table
    def constants(self) -> pd.DataFrame:
        return _tables.constants(self.ship)
