"""The capacities of a stiffened panel at a permanent set, fitted to finite elements.

Lengths are in mm and stresses in MPa, so forces are in N and line loads in kN/m. Every size may be
an array. `docs/panel.md` writes the formulas out.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from icelib._numbers import Values

ELASTIC_MODULUS_MPA = 206_000.0
# A local load has the mean q/√n over n spacings, and ends at this many.
LOCAL_SPACINGS = 5
# The fit is lowered by its scatter of about 5%, so that it seldom errs on the unsafe side, and by
# the 1% that a finer mesh takes off the table's loads.
CAUTION = 0.94


class Coefficients(NamedTuple):
    """Least squares on data/panels/finite_elements.csv. The package's `fit` command gives them."""

    # The frame with its plate, as a beam
    shear: float = 1.22
    hardening: float = 0.0418
    membrane: float = 3.29
    longitudinal_membrane: float = 6.73
    # The plate that passes load to the neighbouring frames
    sharing: float = 1.07
    longitudinal_sharing: float = 2.49
    transfer_bending: float = 0.125
    transfer_membrane: float = 1.97
    longitudinal_transfer: float = 0.13
    # The web that is crushed under the load
    crushed_length: float = 20.0
    crushed_height: float = 0.478
    local_crushing: float = 1.41
    frame_crushing: float = 1.8
    # The plate between rigid frames
    plate_line: float = 5.24
    longitudinal_plate_line: float = 4.34
    plate_height: float = 4.97
    plate_membrane: float = 0.465
    longitudinal_plate_membrane: float = 0.568
    # The frame's share of the whole dent
    frame_share: float = 0.849


FITTED = Coefficients()


def _weakest(*capacities: Values) -> Values:
    """A smooth least: mechanisms of about the same strength deform together, and bear less."""
    inverse_squares = [1 / (capacity * capacity) for capacity in capacities]
    return 1 / np.sqrt(np.sqrt(sum(inverse * inverse for inverse in inverse_squares)))


class FrameSizes(NamedTuple):
    """A net profile, with the count of its clamped ends and the sine of its web's angle."""

    web_height_mm: Values
    web_mm: Values
    flange_breadth_mm: Values
    flange_mm: Values
    clamped_ends: float = 2.0
    upright: float = 1.0


@dataclass(frozen=True)
class PanelArrays:
    """Net sizes, which broadcast with each other and with the methods' arguments."""

    plate_mm: Values
    spacing_mm: Values
    span_mm: Values
    yield_mpa: Values
    longitudinal: Values
    frame: FrameSizes | None
    fit: Coefficients = FITTED

    def _either(self, transverse: Values, longitudinal: Values) -> Values:
        if np.ndim(self.longitudinal):
            return np.where(self.longitudinal, longitudinal, transverse)
        return longitudinal if self.longitudinal else transverse

    def _plastic_modulus_mm3(self, frame: FrameSizes) -> Values:
        """With one spacing of plate. The neutral axis lies in the plate or in the web."""
        t, s, high, web = self.plate_mm, self.spacing_mm, frame.web_height_mm, frame.web_mm
        flange_mm2 = frame.flange_breadth_mm * frame.flange_mm
        own_mm2 = high * web + flange_mm2
        about_face = high**2 * web / 2 + flange_mm2 * (high + frame.flange_mm / 2) + s * t**2 / 2
        surplus_mm2 = own_mm2 - s * t
        return about_face - surplus_mm2**2 / (4 * np.where(surplus_mm2 > 0, web, s))

    def _lever(self, height_mm: Values) -> Values:
        """The whole load over the part that the nearest longitudinal takes, by the lever rule."""
        covered_mm = np.minimum(height_mm, 2 * self.spacing_mm)
        return height_mm / (covered_mm * (1 - 0.25 * covered_mm / self.spacing_mm))

    def _beam_kn_m(
        self, frame: FrameSizes, set_mm: Values, height_mm: Values, local: Values
    ) -> Values:
        """One frame with no help from its neighbours: hinges, hardening and membrane tension."""
        fit, stress, t, s, span = (
            self.fit,
            self.yield_mpa,
            self.plate_mm,
            self.spacing_mm,
            self.span_mm,
        )
        depth_mm = frame.web_height_mm + frame.flange_mm
        reach_mm = np.minimum(span, LOCAL_SPACINGS * s)
        # A local load bends a longitudinal as would an even one on 0.8 of its reach.
        length_mm = self._either(np.minimum(height_mm, span), np.where(local, 0.8 * reach_mm, span))
        arm_mm = span - length_mm / 2
        bending = (4 + 2 * frame.clamped_ends) * self._plastic_modulus_mm3(frame) / arm_mm
        shear = fit.shear * 2 * depth_mm * frame.web_mm / np.sqrt(3)
        yields_mm = stress / ELASTIC_MODULUS_MPA * span * (1 + span / (8 * depth_mm))
        hinges = (
            frame.upright * _weakest(bending, shear) * (0.1 + set_mm / yields_mm) ** fit.hardening
        )
        area_mm2 = (
            frame.web_height_mm * frame.web_mm + frame.flange_breadth_mm * frame.flange_mm + s * t
        )
        membrane = (
            self._either(fit.membrane, fit.longitudinal_membrane) * area_mm2 * set_mm / arm_mm
        )
        per_newton = self._either(
            np.maximum(height_mm / span, 1) / s,
            self._lever(height_mm) / np.where(local, np.sqrt(s * reach_mm), span),
        )
        return stress * (hinges + membrane) * per_newton

    def _crushing_kn_m(self, frame: FrameSizes, set_mm: Values, height_mm: Values) -> Values:
        """The web yields across its depth, over a length to which the plate spreads the load."""
        fit, t, s = self.fit, self.plate_mm, self.spacing_mm
        spread_mm = fit.crushed_length * t * (0.1 + set_mm / t) ** 0.15
        length_mm = fit.crushed_height * self._either(height_mm, s) + spread_mm
        return (
            self.yield_mpa * frame.web_mm * length_mm / s * self._either(1, self._lever(height_mm))
        )

    def _plate_kn_m(self, set_mm: Values, height_mm: Values) -> Values:
        """The plate between rigid frames: yield lines, and then membrane tension."""
        fit, t, s = self.fit, self.plate_mm, self.spacing_mm
        lines = (
            self._either(fit.plate_line, fit.longitudinal_plate_line)
            + fit.plate_height * height_mm / s
        )
        membrane = self._either(fit.plate_membrane, fit.longitudinal_plate_membrane)
        ratio = set_mm / t
        growth = (0.02 + ratio) ** 0.1 + membrane * ratio * np.sqrt(ratio)
        return self.yield_mpa * t**2 / s * growth * lines

    def _frame_kn_m(
        self, frame: FrameSizes, set_mm: Values, height_mm: Values, local: Values, crushing: Values
    ) -> Values:
        fit, t, s = self.fit, self.plate_mm, self.spacing_mm
        alone = _weakest(
            self._beam_kn_m(frame, set_mm, height_mm, local), fit.frame_crushing * crushing
        )
        passed_on = fit.transfer_bending * t + fit.transfer_membrane * set_mm
        transfer = self.yield_mpa * t * passed_on * self.span_mm / s**2
        transfer = transfer * self._either(1, fit.longitudinal_transfer)
        # Neighbours help only as far as their own load is lower.
        most = self._either(
            fit.sharing * local, fit.longitudinal_sharing / (1 + (height_mm / s) ** 2)
        )
        return alone * (1 + most * transfer / (alone + transfer))

    def frame_kn_m(self, set_mm: Values, height_m: Values, local: Values = True) -> Values:
        """The line load that leaves the frame with a permanent set."""
        assert self.frame is not None
        crushing = self._crushing_kn_m(self.frame, set_mm, 1000 * height_m)
        return CAUTION * self._frame_kn_m(self.frame, set_mm, 1000 * height_m, local, crushing)

    def dent_kn_m(self, set_mm: Values, height_m: Values, local: Values = True) -> Values:
        """The line load that leaves a dent: plate, web and frame deform together."""
        height_mm = 1000 * height_m
        plate = self._plate_kn_m(set_mm, height_mm)
        if self.frame is None:
            return CAUTION * plate
        crushing = self._crushing_kn_m(self.frame, set_mm, height_mm)
        frame = self._frame_kn_m(
            self.frame, self.fit.frame_share * set_mm, height_mm, local, crushing
        )
        web = crushing * np.where(local, self.fit.local_crushing, 1)
        return CAUTION * _weakest(plate, web, frame)
