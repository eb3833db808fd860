"""Crushing, friction and bending failure in a contact zone (Eq. 2.12 to 2.20)."""

import math

from icelib.loads.level_ice import layout as at
from icelib.loads.level_ice.hull import Array
from icelib.loads.level_ice.layout import Constants, kernel

# The pressure-area law grows without bound on a vanishing contact, so it is held below this area.
SMALLEST_AREA_M2 = 0.01
# 1 + C_v v can reach zero, so the cusp radius is bounded below: by this share of its value at
# rest, and by the thickness, under which a piece is no longer a plate in bending.
SMALLEST_RADIUS_SHARE = 0.2


@kernel
def strip_area(
    length: float, depth_0: float, depth_1: float, thickness: float, sin: float, cos: float
) -> float:
    """The shell's area in contact over a length along which the indentation varies linearly.

    The contact is d / cos φ high until it spans the thickness, and h / sin φ from there on. Over
    the two flanks of a wedge this adds up to either case of Eq. 2.12.
    """
    through = thickness * cos / sin
    low, high = min(depth_0, depth_1), max(depth_0, depth_1)
    if high <= through:
        return length * (low + high) / (2 * cos)
    if low >= through:
        return length * thickness / sin
    return length * (through - (through - low) ** 2 / (2 * (high - low))) / cos


@kernel
def load_zone(
    strips: Array, first: int, end: int, panels: Array, thickness: float, strength: float, n: float
) -> float:
    """Give each strip of a zone its crushing force (Eq. 2.13), and return the zone's pressure."""
    area = 0.0
    for j in range(first, end):
        k = int(strips[j, at.PANEL])
        strips[j, at.FORCE] = strip_area(
            strips[j, at.GIRTH_1] - strips[j, at.GIRTH_0],
            strips[j, at.DEPTH_0],
            strips[j, at.DEPTH_1],
            thickness,
            panels[k, at.SIN_SLOPE],
            panels[k, at.COS_SLOPE],
        )
        area += strips[j, at.FORCE]
    pressure = strength * max(area, SMALLEST_AREA_M2) ** n if area > 0 else 0.0
    for j in range(first, end):
        strips[j, at.FORCE] *= pressure
    return float(pressure)


@kernel
def _strip_motion(
    strips: Array, j: int, panels: Array, u: float, v: float, r: float
) -> tuple[float, float, float, float, float, float]:
    """A strip's place and outward normal in ship axes, and the hull's speed into and along it."""
    k = int(strips[j, at.PANEL])
    girth = (strips[j, at.GIRTH_0] + strips[j, at.GIRTH_1]) / 2
    side = 1.0 if girth >= 0 else -1.0
    along, tx, ty = abs(girth) - panels[k, at.GIRTH], panels[k, at.ALONG_X], panels[k, at.ALONG_Y]
    x, y = panels[k, at.PANEL_X] + along * tx, side * (panels[k, at.PANEL_Y] + along * ty)
    nx, ny = ty, -side * tx
    vx, vy = u - r * y, v + r * x
    return x, y, nx, ny, vx * nx + vy * ny, vy * nx - vx * ny


@kernel
def contact_force(
    strips: Array, first: int, end: int, panels: Array, u: float, v: float, r: float, mu: float
) -> tuple[float, float, float, float, float]:
    """Surge force, sway force and yaw moment on the hull, the force down on the ice, and v_n,2.

    Friction opposes the sliding along the waterline and down the slope (Eq. 2.14 and 2.15), and
    F_H = F_cr sin φ + f_V cos φ, F_V = F_cr cos φ - f_V sin φ (Eq. 2.16, corrected, and 2.17).
    Ice presses only on a shell that moves into it. v_n,2 is the mean speed square to the shell.
    """
    fx = fy = moment = down = speed = total = 0.0
    for j in range(first, end):
        x, y, nx, ny, into, along = _strip_motion(strips, j, panels, u, v, r)
        if into <= 0:
            continue
        k = int(strips[j, at.PANEL])
        sin, cos = panels[k, at.SIN_SLOPE], panels[k, at.COS_SLOPE]
        crushing = strips[j, at.FORCE] * min(into / at.CREEP_SPEED_M_S, 1.0)
        friction = mu * crushing / math.sqrt(along**2 + (into * cos) ** 2)
        f_h, f_v = friction * along, friction * into * cos
        horizontal = crushing * sin + f_v * cos
        px, py = f_h * ny - horizontal * nx, -f_h * nx - horizontal * ny
        fx, fy, moment = fx + px, fy + py, moment + x * py - y * px
        down += crushing * cos - f_v * sin
        speed, total = speed + abs(crushing) * into * sin, total + abs(crushing)
    return fx, fy, moment, down, speed / total if total > 0 else 0.0


@kernel
def failure_load(
    wedge: float, strength: float, thickness: float, speed: float, c_f: float
) -> float:
    """The force that breaks a wedge off: Eq. 2.18, or with c_f = 0 the dynamic Eq. 2.19."""
    factor = c_f if c_f > 0 else 1.65 + 2.47 * speed**0.4
    return float(factor * (wedge / math.pi) ** 2 * strength * thickness**2)


@kernel
def cusp_radius(thickness: float, speed: float, c: Constants) -> tuple[float, bool]:
    """R = C_l l (1 + C_v v), Eq. 2.20, and whether its lower bound was reached."""
    at_rest = c.unit_radius * thickness**0.75
    radius, bound = at_rest * (1 + c.c_v * speed), max(SMALLEST_RADIUS_SHARE * at_rest, thickness)
    return max(radius, bound), radius < bound


@kernel
def frame_force(
    strips: Array,
    first: int,
    end: int,
    panels: Array,
    state: Array,
    girth: float,
    spacing: float,
    thickness: float,
) -> float:
    """The crushing force of a zone, per unit of pressure, within half a spacing of a frame."""
    area = 0.0
    for j in range(first, end):
        s0, s1 = strips[j, at.GIRTH_0], strips[j, at.GIRTH_1]
        a = min(max(s0, girth - spacing / 2), girth + spacing / 2)
        b = min(max(s1, girth - spacing / 2), girth + spacing / 2)
        if a == b:
            continue
        k, d0 = int(strips[j, at.PANEL]), strips[j, at.DEPTH_0]
        rise = (strips[j, at.DEPTH_1] - d0) / (s1 - s0)
        sin, cos = panels[k, at.SIN_SLOPE], panels[k, at.COS_SLOPE]
        part = strip_area(b - a, d0 + rise * (a - s0), d0 + rise * (b - s0), thickness, sin, cos)
        into = _strip_motion(
            strips, j, panels, state[at.SURGE], state[at.SWAY], state[at.YAW_RATE]
        )[4]
        area += part * min(max(into / at.CREEP_SPEED_M_S, 0.0), 1.0)
    return max(area, 0.0)
