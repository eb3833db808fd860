"""Flat bars, bulb flats, angles and tees, and their properties on a plate."""

import re
from dataclasses import dataclass, replace
from functools import cache
from typing import Literal

from icelib._numbers import check_sizes
from icelib.constants import STEEL_DENSITY_T_M3
from icelib.errors import InputError

_EXAMPLES = "FB 200x20, HP 260x10, L 250x10+90x15 or T 280x12+100x14"
_Kind = Literal["FB", "HP", "L", "T"]
_KINDS: dict[str, _Kind] = {"FB": "FB", "FL": "FB", "HP": "HP", "BP": "HP", "L": "L", "T": "T"}


@dataclass(frozen=True)
class Section:
    """A profile with its plate.

    Attributes
    ----------
    area_cm2 : float
        The area, in cm².
    neutral_axis_mm : float
        The elastic axis, from the plate's outer face, in mm.
    inertia_cm4 : float
        The moment of inertia, in cm⁴.
    elastic_modulus_cm3 : float
        That of the fibre farthest from the axis, in cm³.
    plastic_axis_mm : float
        The plastic axis, from the plate's outer face, in mm.
    plastic_modulus_cm3 : float
        The exact plastic modulus, in cm³.
    """

    area_cm2: float
    neutral_axis_mm: float
    inertia_cm4: float
    elastic_modulus_cm3: float
    plastic_axis_mm: float
    plastic_modulus_cm3: float


@dataclass(frozen=True)
class Profile:
    """A web with a flange on top of it. A bulb flat is held as its equivalent angle.

    Attributes
    ----------
    name : str
        Its designation as built, which `read_profile` reads.
    kind : str
        "FB", "HP", "L" or "T".
    web_height_mm : float
        The height of the web, in mm.
    web_thickness_mm : float
        In mm.
    flange_breadth_mm : float
        In mm. A flat bar has 0.
    flange_thickness_mm : float
        In mm. A flat bar has 0.
    """

    name: str
    kind: _Kind
    web_height_mm: float
    web_thickness_mm: float
    flange_breadth_mm: float = 0.0
    flange_thickness_mm: float = 0.0

    @property
    def height_mm(self) -> float:
        return self.web_height_mm + self.flange_thickness_mm

    @property
    def flat_bar(self) -> bool:
        return self.kind == "FB"

    @property
    def flange_area_cm2(self) -> float:
        return self.flange_breadth_mm * self.flange_thickness_mm / 100

    @property
    def area_cm2(self) -> float:
        return self.web_height_mm * self.web_thickness_mm / 100 + self.flange_area_cm2

    @property
    def shear_area_cm2(self) -> float:
        """The full height times the web's thickness."""
        return self.height_mm * self.web_thickness_mm / 100

    @property
    def mass_kg_m(self) -> float:
        return self.area_cm2 * STEEL_DENSITY_T_M3 / 10

    @property
    def flange_offset_mm(self) -> float:
        """From the web's middle plane to the flange's centroid."""
        one_sided = self.kind in ("HP", "L")
        return (self.flange_breadth_mm - self.web_thickness_mm) / 2 if one_sided else 0.0

    @property
    def outstand_mm(self) -> float:
        """How far the flange stands out from the web's face."""
        free = max(self.flange_breadth_mm - self.web_thickness_mm, 0.0)
        return free / 2 if self.kind == "T" else free

    def net(self, addition_mm: float = 1.0) -> "Profile":
        """The profile with web and flange thinner by a corrosion addition.

        A bulb flat becomes the equivalent angle of the thinner bulb flat.
        """
        web = self.web_thickness_mm - addition_mm
        flange = 0.0 if self.flat_bar else self.flange_thickness_mm - addition_mm
        if not addition_mm >= 0 or web <= 0 or (flange <= 0 and not self.flat_bar):
            raise InputError(f"{self.name} cannot lose {addition_mm:g} mm: give a smaller addition")
        if self.kind == "HP":
            return Profile(self.name, "HP", *_equivalent_angle(self.height_mm, web))
        return replace(self, web_thickness_mm=web, flange_thickness_mm=flange)

    def on_plate(self, breadth_mm: float, thickness_mm: float) -> Section:
        """The properties for bending about an axis parallel to the plate, with the web upright.

        >>> round(read_profile("FB 200x20").on_plate(200, 20).plastic_modulus_cm3)
        440
        """
        if not (0 < breadth_mm < 1e6 and 0 < thickness_mm < 1e6):
            check_sizes(breadth_mm=breadth_mm, thickness_mm=thickness_mm)
        top = thickness_mm + self.web_height_mm
        # Each part as its breadth, and the heights of its two faces.
        parts = [
            (breadth_mm, 0.0, thickness_mm),
            (self.web_thickness_mm, thickness_mm, top),
            (self.flange_breadth_mm, top, top + self.flange_thickness_mm),
        ]
        area = sum(b * (high - low) for b, low, high in parts)
        axis = sum(b * (high**2 - low**2) for b, low, high in parts) / (2 * area)
        inertia = sum(b * ((high - axis) ** 3 - (low - axis) ** 3) for b, low, high in parts) / 3
        half, left = 0.0, area / 2
        for b, low, high in parts:
            if left > 0 and b > 0:
                half = min(low + left / b, high)
                left -= b * (high - low)
        plastic = sum(
            b * ((high - half) * abs(high - half) - (low - half) * abs(low - half)) / 2
            for b, low, high in parts
        )
        farthest = max(axis, thickness_mm + self.height_mm - axis)
        return Section(
            area / 100, axis, inertia / 1e4, inertia / farthest / 1e3, half, plastic / 1e3
        )


def read_profile(designation: str) -> Profile:
    """A profile from its designation, in millimetres.

    Parameters
    ----------
    designation : str
        A kind and its sizes, in any case and with any spaces.

    Returns
    -------
    Profile

    Notes
    -----
    `FB 200x20` and `HP 260x10` give height and thickness. `T 280x12+100x14` and `L 250x10+90x15`
    give the web, then the flange on top of it. A rolled angle, `L 250x90x10x15` or `L 150x90x10`,
    gives the whole height, the breadth, and the thickness of web and flange.

    Examples
    --------
    >>> round(read_profile("HP 260x10").area_cm2, 1)
    35.7
    """
    text = re.sub(r"[×*X]", "x", re.sub(r"\s", "", str(designation)[:80]).upper())
    match = re.fullmatch(r"([A-Z]+)-?(\d+(?:[.,]\d+)?(?:[x+/]\d+(?:[.,]\d+)?){1,3})", text)
    refusal = f"{str(designation)[:40]!r} is no profile"
    if not match or match[1] not in _KINDS:
        raise InputError(f"{refusal}: write it as {_EXAMPLES}")
    kind, signs = _KINDS[match[1]], "".join(re.findall(r"[x+/]", match[2]))
    n = [float(size.replace(",", ".")) for size in re.split(r"[x+/]", match[2])]
    if kind in ("FB", "HP") and signs == "x":
        name = f"{kind} {n[0]:g}x{n[1]:g}"
        if kind == "HP" and not 60 <= n[0] <= 550:
            raise InputError(f"{refusal}: a bulb flat is 60 to 550 mm high")
        sizes = _equivalent_angle(*n) if kind == "HP" else (n[0], n[1], 0.0, 0.0)
    elif kind in ("L", "T") and signs in ("x+x", "x/x"):
        name, sizes = "{} {:g}x{:g}+{:g}x{:g}".format(kind, *n), (n[0], n[1], n[2], n[3])
    elif kind == "L" and signs in ("xx", "xxx", "xx/"):
        name, sizes = "L " + "x".join(f"{v:g}" for v in n), (n[0] - n[-1], n[2], n[1], n[-1])
    else:
        raise InputError(f"{refusal}: write it as {_EXAMPLES}")
    height, web, breadth, flange = sizes
    if not (3 <= web <= 100 and 2 * web <= height <= 4000):
        raise InputError(
            f"{refusal}: give the web in mm, height first; 3 to 100 thick, and from twice that to "
            "4000 high"
        )
    if kind != "FB" and not (3 <= flange <= 100 and max(web, flange) < breadth <= 1500):
        raise InputError(
            f"{refusal}: give the flange in mm, breadth first; 3 to 100 thick, and broader than "
            "that and than the web, up to 1500"
        )
    return Profile(name, kind, *sizes)


def _equivalent_angle(height_mm: float, thickness_mm: float) -> tuple[float, float, float, float]:
    """The class societies' angle for a bulb flat, as several programs cite it from their rules."""
    flange = height_mm / 9.2 - 2
    small = 1.1 + (120 - height_mm) ** 2 / 3000 if height_mm <= 120 else 1.0
    breadth = small * (thickness_mm + height_mm / 6.7 - 2)
    return height_mm - flange, thickness_mm, breadth, flange


# Heights of the European bulb flats, each with its thinnest and thickest web.
_BULBS = {
    100: (7, 8), 120: (6, 8), 140: (7, 10), 160: (7, 11), 180: (8, 11), 200: (9, 12),
    220: (10, 12), 240: (10, 12), 260: (10, 13), 280: (11, 13), 300: (11, 13), 320: (12, 14),
    340: (12, 15), 370: (13, 16), 400: (14, 16), 430: (14, 17),
}  # fmt: skip
_PLATES_MM = (9, 10, 11, 12, 13, 14, 15, 16, 18, 20, 22, 25, 28, 30, 32, 35, 40, 45, 50)


@cache
def standard_profiles(kind: str | None = None) -> tuple[Profile, ...]:
    """The profiles to choose from, lightest first.

    Parameters
    ----------
    kind : str, optional
        Keeps the choice of profiles to "FB", "HP", "L" or "T".

    Returns
    -------
    tuple of Profile

    Notes
    -----
    Bulb flats are of the usual rolled heights. The others are cut from usual plate thicknesses.
    """
    if kind not in (None, "FB", "HP", "L", "T"):
        raise InputError(f"unknown kind of profile {kind!r}: choose from FB, HP, L, T")
    names = [f"HP {h}x{t}" for h, (low, high) in _BULBS.items() for t in range(low, high + 1)]
    heights = [*range(100, 400, 20), *range(400, 1000, 50), *range(1000, 2001, 100)]
    for h in heights:
        for t, thicker in zip(_PLATES_MM, (*_PLATES_MM[2:], 55, 60), strict=True):
            if 5 <= h / t <= 18:
                names.append(f"FB {h}x{t}")
            if 10 <= h / t <= 55 and h >= 160:
                breadth = 10 * -(-max(5 * t, h // 4) // 10)
                names.append(f"T {h}x{t}+{breadth}x{thicker}")
                names.append(f"T {h}x{t}+{10 * round(breadth * 0.15)}x{thicker}")
                if h <= 500:
                    names.append(f"L {h}x{t}+{breadth}x{thicker}")
    profiles = (read_profile(name) for name in names if kind in (None, name.split()[0]))
    return tuple(sorted(profiles, key=lambda profile: (profile.area_cm2, profile.height_mm)))
