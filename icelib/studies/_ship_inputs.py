"""Inputs that a ship file fills, and the ship as a first screen names her."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from icelib.errors import collect_warnings
from icelib.studies._inputs import ReportInputs, Supplier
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
    """Inputs that a ship file can fill. The study lists `from_ship(...)` among its suppliers."""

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


def from_ship(values: "Callable[[Ship, Mapping[str, Any]], Mapping[str, Any]]") -> Supplier:
    """The supplier for `ship_file`, from a function of the ship and the given inputs."""

    def read(path: Path, given: Mapping[str, Any]) -> Mapping[str, Any]:
        return values(_read_ship(path), given)

    return Supplier("ship_file", "ship file", read)
