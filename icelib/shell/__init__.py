"""A ship's shell: the ship, a stiffened panel, the load of a life, and the damage that it does."""

from icelib.shell._areas import AreaCheck, Member
from icelib.shell._areas import plate_size_mm as plate_size_mm
from icelib.shell._areas import polar_factor as polar_factor
from icelib.shell._areas import verdict as verdict
from icelib.shell._assess import (
    TARGET_PROBABILITY,
    YIELD_COV,
    Assessment,
    Limit,
    assess,
)
from icelib.shell._carry import KEMIRA_DISPLACEMENT_T, KEMIRA_POWER_KW, CarriedLoad, carry_load
from icelib.shell._channel import CHANNEL_CLASSES as CHANNEL_CLASSES
from icelib.shell._channel import channel_speed_knots
from icelib.shell._design import AreaDesign, Bill, Service, hull_bill
from icelib.shell._exceedance import ExceedanceLoad
from icelib.shell._load import (
    LifetimeLoad,
    fit_load,
    gumbel_load,
    lifetime_load,
    ramming_load,
    sea_area_load,
)
from icelib.shell._load_update import LoadUpdate, update_load
from icelib.shell._optimise import Optimum, YardLimits, optimise
from icelib.shell._panel import StiffenedPanel
from icelib.shell._prices import Cost, Prices
from icelib.shell._reliability import Index, ModelFactors, Reliability, Required
from icelib.shell._safe_speed import CLASS_ICE, SafeSpeed, class_impact, impact_force_mn, safe_speed
from icelib.shell._safety import (
    Safety,
    YieldStress,
    required_factor,
    required_thickness_mm,
    safety,
    safety_index,
    warn_of_plate,
)
from icelib.shell._scantlings import Scantlings, scantle
from icelib.shell._scantlings import engine_power as engine_power
from icelib.shell._scantlings import lightest_belt as lightest_belt
from icelib.shell._scantlings import unfitted as unfitted
from icelib.shell._scantlings import with_areas as with_areas
from icelib.shell._shell_load import (
    MeasuredLoad,
    ModelledLoad,
    ShellLoad,
    measured_load,
    modelled_load,
)
from icelib.shell._ship import Ship
from icelib.shell._ship_file import read_ship
from icelib.shell._ship_writer import filled_in, ship_file_text
from icelib.shell._simulated_load import SimulatedLoad
from icelib.shell._speed import safe_speed_knots
from icelib.shell._survey import Gauging, SurveyedArea, survey_areas
from icelib.shell._survey_file import SurveyReading, read_survey

__all__ = [
    "CLASS_ICE",
    "KEMIRA_DISPLACEMENT_T",
    "KEMIRA_POWER_KW",
    "TARGET_PROBABILITY",
    "YIELD_COV",
    "AreaCheck",
    "AreaDesign",
    "Assessment",
    "Bill",
    "CarriedLoad",
    "Cost",
    "ExceedanceLoad",
    "Gauging",
    "Index",
    "LifetimeLoad",
    "Limit",
    "LoadUpdate",
    "MeasuredLoad",
    "Member",
    "ModelFactors",
    "ModelledLoad",
    "Optimum",
    "Prices",
    "Reliability",
    "Required",
    "SafeSpeed",
    "Safety",
    "Scantlings",
    "Service",
    "ShellLoad",
    "Ship",
    "SimulatedLoad",
    "StiffenedPanel",
    "SurveyReading",
    "SurveyedArea",
    "YardLimits",
    "YieldStress",
    "assess",
    "carry_load",
    "channel_speed_knots",
    "class_impact",
    "filled_in",
    "fit_load",
    "gumbel_load",
    "hull_bill",
    "impact_force_mn",
    "lifetime_load",
    "measured_load",
    "modelled_load",
    "optimise",
    "ramming_load",
    "read_ship",
    "read_survey",
    "required_factor",
    "required_thickness_mm",
    "safe_speed",
    "safe_speed_knots",
    "safety",
    "safety_index",
    "scantle",
    "sea_area_load",
    "ship_file_text",
    "survey_areas",
    "update_load",
    "warn_of_plate",
]
