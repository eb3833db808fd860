"""The steps from a route and its ice to the safety of the bow, joined once."""

from dataclasses import replace
from pathlib import Path

import pandas as pd

from icelib._numbers import Array
from icelib.errors import collect_warnings
from icelib.navigation import read_route, route_files, season_windows
from icelib.shell import Assessment, Ship
from icelib.studies.damage import Damage, DamageTables
from icelib.studies.outcome import Outcome
from icelib.studies.steps import StudyAnalysis, output_file, step, table
from icelib.studies.voyage_risk import _cautions, _indices, _loads, _tables, _trip, published
from icelib.studies.voyage_risk._entry import Entry
from icelib.studies.voyage_risk._finding import Finding
from icelib.studies.voyage_risk._ship import ship_of
from icelib.studies.voyage_risk._summary import passage_results, season_results, summarise
from icelib.studies.voyage_risk._trip import Trip
from icelib.studies.voyage_risk.inputs import Inputs

_COMPARED = (
    "route_km",
    "uncharted_km",
    "unknown_stage_km",
    "ice_km",
    "old_ice_km",
    "minimum_rio",
    "least_rio",
    "lowest_class",
    "passage_days",
    "stuck_km",
)
_EXCEEDED = (0.99, 0.9, 0.7, 0.5, 0.3, 0.1, 0.03, 0.01, 1e-3, 1e-4)


def _has_found_route(analysis: "Analysis") -> bool:
    return analysis.finding is not None and analysis.finding.found_trip is not None


class Analysis(DamageTables, StudyAnalysis[Inputs]):
    """POLARIS and the rules of entry, her time, her exposure, and the damage to her bow."""

    @step
    def bow(self) -> None:
        """Always None, so that a notebook of release 0.2.0 skips its copy of the old model."""

    @step
    def ship(self) -> Ship:
        return ship_of(self.inputs)

    @step
    def trip(self) -> Trip:
        """Her passage on the user's route."""
        ship, path = self.ship.in_level_ice(), _trip.files(self.inputs)[1]
        self.progress(0.0, "Reading the route and the ice")
        data = _trip.ice_data(self.inputs)
        name = Path(path).name if path else "her track" if data.track else "the legs"
        trip = Trip.of(self.inputs, data, ship, read_route(path) if path else None, name)
        _cautions.warn_of_trip(trip)
        return trip

    @step
    def other_trip(self) -> Trip | None:
        """On the route to compare, from the same day."""
        if (path := _trip.files(self.inputs)[2]) is None:
            return None
        other = self.trip.beside(read_route(path), Path(path).name)
        _cautions.warn_of_other_route(other, "route to compare")
        return other

    @step
    def finding(self) -> Finding | None:
        if self.inputs.find_route is None:
            return None
        trip = self.trip
        self.progress(0.1, f"Searching for the {self.inputs.find_route} route")
        return Finding.of(trip, self.ship)

    @step
    def trips(self) -> list[Trip]:
        """The user's route, and those that stand beside it."""
        trips = self.trip, self.other_trip, self.finding.found_trip if self.finding else None
        return [trip for trip in trips if trip is not None]

    @step
    def entry(self) -> Entry:
        entry = Entry(self.trip, self.ship)
        entry.warn()
        return entry

    @step
    def damage(self) -> Damage | None:
        trip, ship = self.trip, self.ship
        self.progress(0.2, "Assessing the bow")
        if (damage := _loads.damage_of(self.inputs, trip, ship)) is None:
            return None
        _loads.warn_of_model(self.inputs)
        minimum = _loads.minimum_panel(ship)
        return replace(damage, minimum=damage.found.of(minimum) if minimum else None)

    @step
    def in_summer_ice(self) -> Assessment | None:
        """Her bow in weaker ice, if it misses its target in ice of assumed winter strength."""
        return None if self.damage is None else _loads.in_summer_ice(self.trip, self.damage)

    @step
    def risk(self) -> Array | None:
        return (
            None if self.damage is None else _loads.risk_shares(self.trip, self.ship, self.damage)
        )

    @step
    def quick_outcome(self) -> Outcome:
        """Without the safety indices, the sizes for them, and the days of the season."""
        return summarise(self.trips[0], self.entry, self.damage, self.finding, self.in_summer_ice)

    @step
    def outcome(self) -> Outcome:
        quick, indices = self.quick_outcome, _indices.NO_INDICES
        if self.damage is not None:
            indices = _indices.index_results(self.trip, self.damage.found)
        return replace(quick, results={**quick.results, **indices, **season_results(self.trip)})

    @step
    def profile(self) -> pd.DataFrame:
        """The legs' table of each route in many short stretches, for charts."""
        return pd.concat(_tables.legs_table(t, None, 250).assign(route=t.name) for t in self.trips)

    @table
    def unused(self) -> pd.DataFrame | None:
        """The files, fields and columns that were read and not used."""
        routes = [trip.voyage.along.route for trip in self.trips]
        of_routes = [line for route in routes if route is not None for line in route.unused]
        lines = list(dict.fromkeys([*self.trip.data.unused, *of_routes]))
        return pd.DataFrame({"not_used": lines}) if lines else None

    @table
    def operational_summary(self) -> pd.DataFrame:
        return _tables.summary_table(self.trip)

    @table
    def charts(self) -> pd.DataFrame | None:
        return self.trip.charts if len(self.trip.charts) else None

    @table
    def zones(self) -> pd.DataFrame | None:
        return self.entry.zones if len(self.entry.zones) else None

    @table
    def channels(self) -> pd.DataFrame | None:
        knots = self.entry.channel_knots
        return pd.DataFrame(knots.items(), columns=["channel_of", "speed_knots"]) if knots else None

    @table
    def classes(self) -> pd.DataFrame:
        return self.trip.by_class

    @table
    def calendar(self) -> pd.DataFrame | None:
        return self.trip.calendar()

    @table
    def season(self) -> pd.DataFrame | None:
        return self.trip.season()

    @table
    def season_windows_table(self) -> pd.DataFrame | None:
        return None if self.season is None else season_windows(self.season)

    @table
    def trade(self) -> pd.DataFrame | None:
        """Time against damage, from the fastest route to the safest."""
        return self.finding.trade() if self.finding and self.finding.found_trip else None

    @table
    def found_summary(self) -> pd.DataFrame | None:
        found = self.finding and self.finding.found_trip
        return _tables.summary_table(found) if found else None

    @table
    def found_zones(self) -> pd.DataFrame | None:
        found = self.finding and self.finding.found_trip
        return zones if found and len(zones := Entry(found, self.ship).zones) else None

    def _found_text(self, ending: str) -> str:
        assert self.finding is not None and self.finding.route is not None
        return route_files(self.finding.route)[ending]

    @output_file("found_route.geojson", when=_has_found_route)
    def found_geojson(self) -> str:
        return self._found_text(".geojson")

    @output_file("found_route.gpx", when=_has_found_route)
    def found_gpx(self) -> str:
        return self._found_text(".gpx")

    @output_file("found_route.rtz", when=_has_found_route)
    def found_rtz(self) -> str:
        return self._found_text(".rtz")

    @table
    def places(self) -> pd.DataFrame | None:
        places = _cautions.places(self.trip)
        return places if len(places) else None

    @table
    def legs(self) -> pd.DataFrame:
        return _tables.legs_table(self.trip, self.risk)

    @table
    def exposure(self) -> pd.DataFrame:
        return _tables.exposure_table(self.trip)

    @table
    def thickness(self) -> pd.DataFrame | None:
        bands = _tables.thickness_table(self.trip)
        return bands if len(bands) else None

    @table
    def winters(self) -> pd.DataFrame:
        return self.trip.by_winter

    @table
    def risk_by_ice(self) -> pd.DataFrame | None:
        if self.damage is None or self.risk is None or not self.risk.any():
            return None
        return _tables.risk_table(self.risk, self.damage)

    @table
    def lifetime_load(self) -> pd.DataFrame | None:
        """The load that a life exceeds with each probability, and its range under the doubts."""
        if self.damage is None:
            return None
        load, spacing_mm, rows = self.damage.found.load, self.inputs.frame_spacing_mm, []
        for probability in _EXCEEDED:
            cases = [c.largest_kn_m(spacing_mm, probability) for c in (load, *load.doubts.values())]
            rows.append((probability, cases[0], min(cases), max(cases)))
        return pd.DataFrame(rows, columns=["chance", "load_kn_m", "low_kn_m", "high_kn_m"])

    @table
    def assumptions(self) -> pd.DataFrame | None:
        if self.damage is None:
            return None
        return _tables.assumptions_table(self.trip, self.ship, self.damage, self.progress)

    @table
    def measured_ships(self) -> pd.DataFrame:
        """The chosen load model beside the loads that were measured on two ships."""
        simulated = self.inputs.load_model == "simulator" and not self.inputs.fit_file
        rows = published._simulated() if simulated else published._calibrated()
        frame = pd.DataFrame(rows, columns=["case", "measured_kn_m", "modelled_kn_m"])
        return frame.assign(ratio=frame.modelled_kn_m / frame.measured_kn_m)

    @table
    def routes(self) -> pd.DataFrame | None:
        return pd.DataFrame(map(self._compared, self.trips)) if len(self.trips) > 1 else None

    @table
    def route_choice(self) -> pd.DataFrame | None:
        """Of the table `routes`, the figures by which a route is chosen."""
        if (routes := self.routes) is None:
            return None
        routes = routes.assign(not_known_km=routes.uncharted_km + routes.unknown_stage_km)
        shown = ["route", "route_km", "not_known_km", "minimum_rio", "lowest_class", "passage_days"]
        return routes.filter([*shown, "dent_probability", "frame_set_probability"])

    def _compared(self, trip: Trip) -> dict[str, object]:
        results = passage_results(trip)
        row = {"route": trip.name} | {key: results[key] for key in _COMPARED}
        with collect_warnings():
            if (damage := _loads.damage_of(self.inputs, trip, self.ship)) is None:
                return row
            found = damage.found
            row |= {f"{limit}_probability": found.probability(limit) for limit in found.limits}
        return row | _indices.betas(self.inputs, found)
