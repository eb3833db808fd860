"""Inputs that a ship file fills, and the ship as a first screen names her."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from icelib.errors import InputError, collect_warnings
from icelib.studies._inputs import ReportInputs, Supplier, ValueOrigin
from icelib.studies._specs import study_input
from icelib.studies.outcome import Subject

if TYPE_CHECKING:
    from icelib.shell import Ship

_PARTICULARS = {
    "ice_class": ("Ice class", "{}"),
    "length_m": ("Length", "{:.4g} m"),
    "beam_m": ("Beam", "{:.3g} m"),
    "draught_m": ("Draught", "{:.3g} m"),
    "displacement_t": ("Displacement", "{:,.0f} t"),
    "power_kw": ("Power", "{:,.0f} kW"),
}


def _read_ship(path: str | Path) -> "Ship":
    # Imported late, so that reading a study's inputs does not load SciPy.
    from icelib.shell import read_ship

    return read_ship(path)


def ship_subject(ship: "Ship | str", **particulars: Any) -> Subject:
    """A ship's name and main particulars, for the top of a first screen.

    Parameters
    ----------
    ship : Ship or str
        The ship, or only her name.
    **particulars
        Values that take the place of her own: `ice_class`, `length_m`, `beam_m`, `draught_m`,
        `displacement_t` and `power_kw`. Other names, and values of None, are passed over.

    Returns
    -------
    Subject
        For `Outcome.subject`.

    Examples
    --------
    >>> ship_subject("Example", ice_class="IA", power_kw=9000).particulars
    (('Ice class', 'IA'), ('Power', '9,000 kW'))
    """
    values = {} if isinstance(ship, str) else ship.inputs(*_PARTICULARS)
    values |= {name: value for name, value in particulars.items() if value is not None}
    shown = tuple(
        (label, layout.format(values[name]))
        for name, (label, layout) in _PARTICULARS.items()
        if values.get(name) is not None
    )
    return Subject(ship if isinstance(ship, str) else ship.name, shown)


class ShipInputs(ReportInputs):
    """Inputs that a ship file can fill. The study lists `from_ship(...)` among its suppliers.

    Attributes
    ----------
    ship_file : str or None
        The path of the ship file.
    """

    ship_file: str | None = study_input(
        None,
        "Ship file",
        "",
        "A ship described once, in YAML. It fills the inputs that you do not give.",
        "assumed",
        primary=True,
        file=True,
    )

    def subject(self) -> Subject | None:
        """The ship of the ship file, with the particulars that the study uses."""
        if self.ship_file is None:
            return None
        with collect_warnings():  # they were raised when the file filled the inputs
            return ship_subject(_read_ship(self.ship_file), **dict(self))


def _origins(
    path: Path, given: Mapping[str, Any], values: Mapping[str, Any]
) -> dict[str, ValueOrigin]:
    """A value has the ship's own origin unless the study has changed it, as to a net size."""
    ship, area = _read_ship(path), given.get("hull_area", "bow")
    origins = ship.origins(area)
    names = [name for name in values if origins.get(name, "derived") != "derived"]
    own = values
    with suppress(InputError):  # a name that is no single value of hers
        own = ship.inputs(*names, area=area)
    return {
        name: "file" if origins[name] == "stated" else "default"
        for name in names
        if own[name] == values[name]
    }


def from_ship(
    values: "Callable[[Ship, Mapping[str, Any]], Mapping[str, Any]]",
    entries: Mapping[str, str] | None = None,
) -> Supplier:
    """The supplier for `ship_file`.

    Parameters
    ----------
    values : callable
        Takes the ship and the inputs that were given, and returns the inputs that she fills.
    entries : mapping of str to str, optional
        Where the ship file holds an input that it calls by another name, for the message that
        asks for it.

    Returns
    -------
    Supplier
        For the study's `suppliers`.
    """

    def read(path: Path, given: Mapping[str, Any]) -> Mapping[str, Any]:
        return values(_read_ship(path), given)

    known = {"net_plate_mm": "plate_thickness_mm in area bow", **(entries or {})}
    return Supplier("ship_file", "ship file", read, _origins, known)
