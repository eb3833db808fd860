"""What the two studies of ramming say of a ship file."""

from icelib._words import counted
from icelib.errors import warn
from icelib.studies.definition import ShipInputs


def warn_of_ship(inputs: ShipInputs, rams_per_year: float) -> None:
    """A ship file sets the structure, and could be thought to set the load as well."""
    if inputs.ship_file and "rams_per_year" not in inputs.sources:
        rams = counted(rams_per_year, "ram")
        warn(
            f"The ship file sets no load here. The load is that of a heavy icebreaker, with {rams} "
            "a year into Arctic ice. Give this ship's own number of rams, or use ice_class_check "
            "for a load that follows from her size and service.",
            code="ship_sets_no_load",
        )
