"""The engine power that the Finnish-Swedish rules require (Traficom 2021), with its working."""

from icelib.strength._working import Sheet

_BRASH_M = {"IA Super": 1.0, "IA": 1.0, "IB": 0.8, "IC": 0.6}
# For one, two and three propellers. An electric or hydraulic drive counts as controllable.
_KE = {"controllable": (2.03, 1.44, 1.18), "fixed": (2.26, 1.60, 1.31)}


def channel_power(ice_class: str, propellers: int, pitch: str, **ship: float) -> Sheet:
    """The power Pe for 5 knots in a brash channel, at one draught, for a keel laid from 2003.

    The ship is L, B, T, Lbow, Lpar, the bow's waterplane Awf, the propeller's diameter Dp, the stem
    rake phi1, and the waterline angle alpha and rake phi2 at a quarter of the beam.
    """
    sheet = Sheet(None, **ship)
    let, top = sheet.let, ice_class == "IA Super"
    sheet.put("Brash ice in mid-channel", "HM", _BRASH_M[ice_class], "m")
    sheet.put("Propulsion factor", "Ke", _KE[pitch][propellers - 1])
    let("Brash ice that the bow displaces", "HF = 0.26 + sqrt(HM*B)", "m")
    let("Flare", "psi = atan(tan(phi2)/sin(alpha))", "°")
    let("Friction factor", "Cmu = max(0.15*cos(phi2) + sin(psi)*sin(alpha), 0.45)")
    let("Flare factor", "Cpsi = max(0.047*psi - 2.115, 0)")
    let("Form factor", "X = min(max((L*T/B^2)^3, 5), 20)")
    if top:
        let(
            "Frozen layer, at rest",
            "C1 = 23*B*Lpar/(2*T/B + 1) + (1 + 0.021*phi1)*(45.8*B + 14.7*Lbow + 29*B*Lbow)",
            "N",
        )
        let(
            "Frozen layer, with speed",
            "C2 = (1 + 0.063*phi1)*(1530 + 170*B) + 400*(1 + 1.2*T/B)*B^2/sqrt(L)",
            "N",
        )
    brash = "845*Cmu*(HF + HM)^2*(B + Cpsi*HF) + 42*Lpar*HF^2 + 825*X*Awf/L"
    layer = "C1 + C2 + " if top else ""
    let("Resistance", f"R = {layer}{brash}", "N")
    let("Required power", f"Pe = max(Ke*(R/1000)^1.5/Dp, {2800 if top else 1000})", "kW")
    return sheet
