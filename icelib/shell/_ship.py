"""A ship, and what the models take from her: a panel, a bow contact and the simulator's hull."""

from typing import Self

from icelib.errors import warn
from icelib.loads import BowContact, level_ice
from icelib.shell import _ship_form
from icelib.shell._areas import AreaCheck
from icelib.shell._panel import StiffenedPanel
from icelib.shell._scantlings import check_area, unfitted
from icelib.shell._ship_description import ShipDescription
from icelib.shell._ship_parts import SEA_WATER_T_M3, Area, Particulars, ShipSteel
from icelib.strength import Profile, polar_class, polar_shell

# Assumed for a ship of which only the displacement is known.
_LENGTH_OVER_BEAM, _DRAUGHT_OVER_BEAM, _BLOCK_COEFFICIENT = 5.6, 0.35, 0.66
# Assumed for a bow of unknown shape: the waterline angle and the normal frame angle.
_USUAL_BOW_DEG = (24.0, 35.0)


class Ship(ShipDescription):
    """A ship's particulars, hull form, propulsion and steel, and the structure of each hull area.

    Her fields are the names in a ship file, which `read_ship` reads and `docs/ships.md` lists.

    Examples
    --------
    >>> from icelib.resources import shipped
    >>> from icelib.shell import read_ship
    >>> panel = read_ship(shipped("data", "ships", "pc5_research_ship.yaml")).panel("bow")
    >>> panel.plate_mm, panel.yield_stress_mpa
    (21.5, 390.5)
    """

    @classmethod
    def typical(cls, displacement_t: float, yield_stress_mpa: float = 355.0) -> Self:
        """A ship of usual proportions and no structure, which `with_values` then completes."""
        box_m3 = displacement_t / (SEA_WATER_T_M3 * _BLOCK_COEFFICIENT)
        beam_m = (box_m3 / (_LENGTH_OVER_BEAM * _DRAUGHT_OVER_BEAM)) ** (1 / 3)
        particulars = Particulars(
            length_m=_LENGTH_OVER_BEAM * beam_m,
            beam_m=beam_m,
            draught_m=_DRAUGHT_OVER_BEAM * beam_m,
            displacement_t=displacement_t,
        )
        return cls(particulars=particulars, steel=ShipSteel(yield_stress_mpa=yield_stress_mpa))

    def check(self, area: str = "bow", ice_class: str | None = None) -> AreaCheck:
        """One hull area against her class, or another. What is not fitted is sized by the rule."""
        return check_area(self, area, ice_class)

    def panel(self, area: str = "bow", ice_class: str | None = None) -> StiffenedPanel:
        """A hull area's plate and frames, with net sizes and the mean yield stress.

        Parameters
        ----------
        area : str
            A hull area, such as "bow" or "midbody".
        ice_class : str, optional
            The class whose corrosion additions are deducted, and which sizes a plate or a profile
            that is not fitted. By default it is her own.

        Returns
        -------
        StiffenedPanel
            Oblique frames count as longitudinals, which leave the plate weaker.
        """
        ice_class = ice_class or self.ice_class
        fitted = self.area(area) if area in self.areas else None
        if fitted and fitted.plate_thickness_mm and (fitted.profile or not ice_class):
            wear_mm = self.corrosion_addition_mm(area, ice_class)
            return self._panel(
                fitted, fitted.plate_thickness_mm, fitted.profile, wear_mm, ice_class
            )
        return self.panel_of(self.check(area, ice_class), ice_class)

    def panel_of(self, check: AreaCheck, ice_class: str | None) -> StiffenedPanel:
        """The panel of an area that has been checked against a class, as fitted or as sized."""
        return self._panel(check.area, check.plate_mm, check.profile, check.sheet["tc"], ice_class)

    def _panel(
        self,
        fitted: Area,
        plate_mm: float,
        profile: Profile | str | None,
        wear_mm: float,
        ice_class: str | None,
    ) -> StiffenedPanel:
        polar = ice_class in polar_class.POLAR_CLASSES
        return StiffenedPanel.as_built(
            plate_mm,
            profile,
            fitted.frame_spacing_mm,
            fitted.span_m,
            round((fitted.yield_stress_mpa or 0) * self.steel.yield_bias, 6),
            wear_mm=wear_mm,
            frame_wear_mm=polar_shell.INTERNAL_ADDITION_MM if polar else 0.0,
            longitudinal=fitted.angle_deg < polar_shell.TRANSVERSE_DEG,
            details=fitted.details,
            constants=self.constants,
        )

    def minimum_panel(self, area: str = "bow", ice_class: str | None = None) -> StiffenedPanel:
        """The `panel` with her framing and steel, and the least plate and profile of a class."""
        return unfitted(self).panel(area, ice_class)

    def bow_contact(self) -> BowContact:
        """Her displacement, and her bow's angles a quarter of the beam from the centreline."""
        angles = _ship_form.contact_angles_deg(self.particulars, self.hull_form, self.bow_angles)
        if angles is None:
            angles = _USUAL_BOW_DEG
            warn(
                f"The shape of the bow is not given, so a waterline angle of {angles[0]:g}° and a "
                f"normal frame angle of {angles[1]:g}° are assumed. A steeper bow takes higher "
                "loads."
            )
        power_kw = self.propulsion.power_kw if self.propulsion else None
        return BowContact(*angles, self.particulars.displacement_t, power_kw)

    def in_level_ice(self) -> level_ice.Ship:
        """Her hull and propulsion, as the simulator and the resistance formulas take them.

        A hull form that the file lacks is assumed to be icebreaking, with a warning.
        """
        return _ship_form.level_ice_ship(self.particulars, self.hull_form, self.propulsion)
