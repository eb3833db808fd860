"""What a ship file holds, under the names that the studies give it."""

from collections.abc import Mapping
from typing import Any, Literal, Self

from pydantic import Field, PrivateAttr, ValidationInfo, field_validator

from icelib.errors import InputError, unknown_name
from icelib.loads.level_ice import Hull
from icelib.shell import _ship_form
from icelib.shell._ship_parts import (
    Area,
    BowAngles,
    HullForm,
    HullGirder,
    Part,
    Particulars,
    Propulsion,
    ShipSteel,
    Stem,
)
from icelib.strength import finnish_swedish, polar_class, read_profile, rule_constants
from icelib.strength.polar_class import Bow, HullArea
from icelib.strength.rules import ASTERN, hull_area_factor

Origin = Literal["stated", "derived", "default"]
IceClass = Literal["IA Super", "IA", "IB", "IC", "PC1", "PC2", "PC3", "PC4", "PC5", "PC6", "PC7"]
_BOW_NAMES = ("bow_stations", "waterline_angles_deg", "normal_frame_angles_deg")
_AREA_NAMES = {*Area.model_fields, "net_plate_mm", "web_height_mm", "flat_bar"}
_AREA_NAMES |= {"yield_mean_mpa", "yield_sd_mpa"}
# Each value that is computed, with the name in the file that it needs.
_DERIVED_FROM = {
    "net_plate_mm": "plate_thickness_mm",
    "web_height_mm": "profile",
    "flat_bar": "profile",
    "yield_mean_mpa": "yield_stress_mpa",
    "yield_sd_mpa": "yield_stress_mpa",
    "corrosion_addition_mm": "ice_class",
    "area_factor": "ice_class",
    **dict.fromkeys(_BOW_NAMES, "hull_form"),
}
_SECTIONS: dict[str, type[Part]] = {
    "particulars": Particulars,
    "bow_angles": BowAngles,
    "hull_form": HullForm,
    "propulsion": Propulsion,
    "steel": ShipSteel,
}


class ShipDescription(Part):
    """The fields of a `Ship`, which is all that the class rules need of her."""

    name: str = Field(default="The ship", max_length=100)
    origin: str = Field(default="", max_length=500)
    ice_class: IceClass | None = None
    icebreaker: bool = False
    particulars: Particulars
    hull_form: HullForm | None = None
    bow_angles: BowAngles | None = None
    stern_angles: BowAngles | None = None
    propulsion: Propulsion | None = None
    steel: ShipSteel
    stem: Stem | None = None
    areas: dict[HullArea, Area] = Field(default_factory=dict)
    hull_girder: HullGirder | None = None
    constants: dict[str, float] = Field(default_factory=dict)
    _lines: dict[str, int] = PrivateAttr(default_factory=dict)

    @field_validator("hull_form")
    @classmethod
    def _complete(cls, form: HullForm | None, info: ValidationInfo) -> HullForm | None:
        if form is None or "particulars" not in info.data:
            return form
        return _ship_form.completed(form, info.data["particulars"])

    @field_validator("constants")
    @classmethod
    def _known(cls, constants: dict[str, float]) -> dict[str, float]:
        rule_constants(constants)
        return constants

    def __hash__(self) -> int:
        return hash(self.model_dump_json())

    def place(self, name: str) -> str:
        """An area or a section, with its line in the file, to begin a refusal."""
        line = f"line {self._lines[name]}, " if name in self._lines else ""
        return f"ship file, {line}{'' if name in type(self).model_fields else 'area '}{name}"

    def area(self, name: str) -> Area:
        """A hull area, with the ship's steel where it has none of its own."""
        if name not in self.areas:
            has = ", ".join(self.areas) or "none"
            raise InputError(
                f"the ship file has no area {name!r}: add it under areas (it has {has})"
            )
        area = self.areas[name]  # type: ignore[index]
        return area.model_copy(
            update={
                "yield_stress_mpa": area.yield_stress_mpa or self.steel.yield_stress_mpa,
                "grade": area.grade or self.steel.grade,
            }
        )

    @property
    def goes_astern(self) -> bool:
        """Whether she is built to go astern in ice, so that her stern counts as a bow."""
        return bool(self.propulsion and self.propulsion.astern_in_ice)

    def corrosion_addition_mm(self, area: str, ice_class: str | None = None) -> float:
        """The area's own addition, or that of the class, or 2 mm."""
        ice_class = ice_class or self.ice_class
        own = self.area(area).corrosion_addition_mm
        if own is not None and self.ice_class in (None, ice_class):
            return own
        if ice_class not in polar_class.POLAR_CLASSES:
            return finnish_swedish.CORROSION_ADDITION_MM
        role: Any = ASTERN.get(area, area) if self.goes_astern else area
        protected = self.steel.effective_protection
        return polar_class.corrosion_addition_mm(ice_class, role, protected=protected)

    def net_plate_mm(self, area: str) -> float | None:
        """The fitted plate less its corrosion addition."""
        fitted = self.area(area).plate_thickness_mm
        if fitted is None:
            return None
        if fitted <= self.corrosion_addition_mm(area):
            raise InputError(f"area {area}: plate_thickness_mm must exceed the corrosion addition")
        return fitted - self.corrosion_addition_mm(area)

    def waterline(self) -> Hull | None:
        """The upper ice waterline, where she has a hull form."""
        form, size = self.hull_form, self.particulars
        return _ship_form.waterline(form, size.length_m, size.beam_m) if form else None

    def bow(self) -> Bow | None:
        """The Polar Class bow: her listed angles, or those of her hull form."""
        form, angles, hull = self.hull_form, self.bow_angles, self.waterline()
        try:
            if angles is not None:
                return angles.bow(form.bow_form if form else "icebreaking")
            constants = rule_constants(self.constants)
            return _ship_form.polar_bow(hull, form, constants) if hull and form else None
        except InputError as error:
            place = self.place("bow_angles" if angles else "hull_form")
            raise InputError(f"{place}: {error}") from None

    def area_factor(self, area: str, ice_class: str | None = None) -> float | None:
        """A Polar Class area's factor where the ordinary table does not hold, and otherwise None.

        It is the file's own, or that of an icebreaker, of azimuthing thrusters, or of going astern.
        """
        ice_class, drive = ice_class or self.ice_class, self.propulsion
        if ice_class not in polar_class.POLAR_CLASSES:
            return None
        own = self.area(area).area_factor if self.ice_class in (None, ice_class) else None
        astern = bool(drive and drive.astern_in_ice)
        if astern and area == "stern" and own is None:
            raise InputError(
                "a stern for going astern takes the bow's load: check it with hull_scantlings"
            )
        factor, special = hull_area_factor(
            ice_class, area, self.icebreaker, bool(drive and drive.azimuthing), astern
        )
        return own or (factor if special else None)

    def inputs(self, *names: str, area: str = "bow") -> dict[str, Any]:
        """Values under the names that studies give them; None where the file is silent."""
        values: dict[str, Any] = {"ice_class": self.ice_class, "icebreaker": self.icebreaker}
        for kind, part in (
            (Particulars, self.particulars),
            (HullForm, self.hull_form),
            (Propulsion, self.propulsion),
            (ShipSteel, self.steel),
        ):
            values |= dict(part) if part else dict.fromkeys(kind.model_fields)
        if self.bow_angles is not None or set(names) & set(_BOW_NAMES):
            bow = self.bow()
            lists = bow and (bow.stations, bow.waterline_angles_deg, bow.normal_frame_angles_deg)
            values |= dict(zip(_BOW_NAMES, lists or (None,) * 3, strict=True))
            values["bow_form"] = bow and bow.form
        if set(names) & _AREA_NAMES:
            values |= self._area_inputs(area)
        if unknown := [name for name in names if name not in values]:
            raise InputError(unknown_name("value of a ship", unknown[0], {*values, *_AREA_NAMES}))
        return {name: values[name] for name in names}

    def origins(self, area: str = "bow") -> dict[str, Origin]:
        """For each name of `inputs`: "stated" by her file, "derived" from it, or a "default"."""
        parts = [self, self.areas.get(area), *(getattr(self, key) for key in _SECTIONS)]  # type: ignore[call-overload]
        stated = {
            key
            for part in parts
            if part is not None
            for key in part.model_fields_set
            if getattr(part, key) is not None
        }
        origins: dict[str, Origin] = dict.fromkeys(_FIELD_NAMES, "default")
        implied = [name for name, value in self.hull_form or () if value and name != "bow_form"]
        origins |= dict.fromkeys(implied, "derived")
        for name, needed in _DERIVED_FROM.items():
            origins[name] = "derived" if needed in stated else "default"
        return origins | dict.fromkeys(stated, "stated")

    def with_values(self, area: str = "bow", **values: Any) -> Self:
        """The ship with other values, given under the names of her file and without its sections.

        Parameters
        ----------
        area : str
            The hull area that takes the values of an area. It is added if she lacks it.
        **values
            Such as `ice_class`, `power_kw`, `frame_spacing_mm` or `bow_stations`. None removes a
            value. `constants` adds to hers. The values are taken as they are, so check them first.
        """
        if unknown := [name for name in values if name not in _FIELD_NAMES]:
            raise InputError(unknown_name("value of a ship", unknown[0], _FIELD_NAMES))
        update = {name: values[name] for name in values.keys() & type(self).model_fields}
        update["constants"] = self.constants | dict(values.get("constants", {}))
        for key, kind in _SECTIONS.items():
            update[key] = _changed(update.get(key, getattr(self, key)), kind, values)
        if (changed := _changed(self.areas.get(area), Area, values)) is not None:  # type: ignore[call-overload]
            update["areas"] = {**self.areas, area: changed}
        form = update["hull_form"]
        if form and form.waterline:
            # Her table of offsets holds only for the shape and size that it came with.
            before = dict(self.particulars) | dict(self.hull_form or form)
            shape = ("length_m", "beam_m", *_ship_form.PARAMETERS)
            if any(values.get(name, before[name]) != before[name] for name in shape):
                update["hull_form"] = form.model_copy(update={"waterline": None})
        return self.model_copy(update=update)

    def _area_inputs(self, name: str) -> dict[str, Any]:
        area = self.area(name)
        profile = read_profile(area.profile) if area.profile else None
        mean_mpa = (area.yield_stress_mpa or 0) * self.steel.yield_bias
        return dict(area) | {
            "net_plate_mm": self.net_plate_mm(name),
            "web_height_mm": profile and profile.web_height_mm,
            "flat_bar": profile and profile.flat_bar,
            "yield_mean_mpa": round(mean_mpa, 6),
            "yield_sd_mpa": round(mean_mpa * self.steel.yield_cov, 6),
        }


_KINDS: list[type[Part]] = [ShipDescription, Area, *_SECTIONS.values()]
_FIELD_NAMES = [name for kind in _KINDS for name in kind.model_fields]


def _changed(part: Part | None, kind: type[Part], values: Mapping[str, Any]) -> Part | None:
    """A section with those of the values that belong to it. It is made if they suffice."""
    own = {name: value for name, value in values.items() if name in kind.model_fields}
    if part is not None:
        return part.model_copy(update=own)
    given = {name for name, value in own.items() if value is not None} - {"bow_form"}
    needed = {name for name, field in kind.model_fields.items() if field.is_required()}
    return kind.model_construct(**own) if given and needed <= given else None
