"""The inputs that the class rules take: a ship, and one of its plate fields."""

from typing import Literal

from icelib.strength.polar_class import BowForm, HullArea
from icelib.studies.definition import ShipInputs, study_input
from icelib.studies.shared_inputs import shared_input

IceClass = Literal["IA Super", "IA", "IB", "IC", "PC1", "PC2", "PC3", "PC4", "PC5", "PC6", "PC7"]


class ShipField(ShipInputs):
    ice_class: IceClass = shared_input("ice_class", "IA Super", "assumed", primary=True)
    displacement_t: float = shared_input(
        "displacement_t",
        13687.0,
        "assumed",
        primary=True,
        ge=100,
        le=600000,
        slider=(1000, 200000),
        log=True,
    )
    power_kw: float = shared_input(
        "power_kw",
        9000.0,
        "assumed",
        primary=True,
        ge=100,
        le=200000,
        slider=(1000, 60000),
        log=True,
    )
    frame_spacing_mm: float = shared_input(
        "frame_spacing_mm", 400.0, "assumed", primary=True, ge=150, le=1500, slider=(250, 800)
    )
    yield_stress_mpa: float = shared_input(
        "yield_stress_mpa", 355.0, "assumed", group="Structure", ge=200, le=1000, slider=(235, 690)
    )
    hull_area: HullArea = shared_input(
        "hull_area",
        "bow",
        "assumed",
        "It is in the ice belt, unless it is named lower or bottom.",
        group="Structure",
    )
    framing: Literal["transverse", "longitudinal"] = shared_input(
        "framing", "transverse", "assumed", group="Structure"
    )
    span_m: float = shared_input(
        "span_m", 2.0, "assumed", group="Structure", ge=0.5, le=10, slider=(1, 5)
    )
    plate_thickness_mm: float | None = shared_input(
        "plate_thickness_mm",
        None,
        "assumed",
        "If unset, it is the rule's own.",
        label="Plate as built",
        group="Structure",
        ge=4,
        le=150,
        slider=(10, 50),
        automatic=True,
    )
    corrosion_addition_mm: float | None = shared_input(
        "corrosion_addition_mm",
        None,
        "assumed",
        "For the chosen class. If unset, it is 2 mm, or the Polar Class table.",
        group="Structure",
        ge=0,
        le=15,
        automatic=True,
    )
    yield_bias: float = study_input(
        1.1,
        "Mean over specified yield",
        "",
        "Mean yield stress as a multiple of the minimum.",
        "assumed",
        group="Structure",
        ge=0.8,
        le=1.5,
    )
    yield_cov: float = study_input(
        0.077,
        "COV of the yield stress",
        "",
        "The default is Kujala's 22.4 MPa in 290 MPa.",
        "inferred",
        group="Structure",
        ge=0,
        le=0.2,
        slider=(0, 0.12),
    )
    profile: str | None = shared_input(
        "profile",
        None,
        "assumed",
        "If unset, it is the lightest standard one that meets the rule.",
        group="Frames",
        max_length=60,
        automatic=True,
    )
    brackets: bool = study_input(
        False,
        "End brackets",
        "",
        "They change the local hinges of a frame.",
        "assumed",
        group="Frames",
    )
    simple_support: bool = study_input(
        False,
        "One simple support",
        "",
        "One end, outside the strengthened area, is free to turn.",
        "assumed",
        group="Frames",
    )
    web_angle_deg: float = study_input(
        90.0,
        "Angle of the web",
        "°",
        "Between the frame's web and the shell.",
        "assumed",
        group="Frames",
        ge=30,
        le=90,
    )
    end_factor: float = study_input(
        5.7,
        "End factor of a frame",
        "",
        "Finnish-Swedish m0: 7 with top wing tanks, 6 from tank top to a single deck, "
        "5.7 continuous over decks or stringers, 5 between two decks only.",
        "assumed",
        group="Frames",
        ge=5,
        le=7,
    )
    longitudinal_end_factor: float = study_input(
        13.3,
        "End factor of a longitudinal",
        "",
        "Finnish-Swedish m: 13.3 for a continuous beam with brackets, and less otherwise.",
        "published",
        group="Frames",
        ge=8,
        le=13.3,
    )
    web_height_mm: float = study_input(
        240.0,
        "Web height",
        "mm",
        "Sets the least web thickness, where no profile is given.",
        "assumed",
        group="Frames",
        ge=50,
        le=1500,
        slider=(100, 600),
    )
    flat_bar: bool = study_input(
        False,
        "Flat bar",
        "",
        "The frame is a flat bar, not a bulb, tee or angle.",
        "assumed",
        group="Frames",
    )
    stringers: bool = study_input(
        False,
        "Load-distributing stringers",
        "",
        "They lower a Polar Class frame's peak pressure.",
        "assumed",
        group="Frames",
    )
    bow_stations: tuple[float, ...] = study_input(
        (0.0125, 0.0375, 0.0625, 0.0875),
        "Bow stations",
        "x/L",
        "Middles of the four quarters of the bow, aft of the stem, as shares of the ice "
        "waterline's length.",
        "synthetic",
        group="Polar Class",
        min_length=1,
        max_length=20,
    )
    waterline_angles_deg: tuple[float, ...] = study_input(
        (38.0, 33.0, 27.0, 21.0),
        "Waterline angles",
        "°",
        "At each bow station.",
        "synthetic",
        group="Polar Class",
        min_length=1,
        max_length=20,
    )
    normal_frame_angles_deg: tuple[float, ...] = study_input(
        (42.0, 35.0, 28.0, 22.0),
        "Normal frame angles",
        "°",
        "At each bow station: from the vertical, in the plane normal to the waterline.",
        "synthetic",
        group="Polar Class",
        min_length=1,
        max_length=20,
    )
    bow_form: BowForm = study_input(
        "icebreaking",
        "Bow form",
        "",
        "Vertical and bulbous bows are for PC6 and PC7 only.",
        "assumed",
        group="Polar Class",
    )
    framing_angle_deg: float | None = study_input(
        None,
        "Angle of oblique framing",
        "°",
        "Angle of the frames to the waterline, if they are neither transverse nor longitudinal.",
        "assumed",
        group="Polar Class",
        gt=20,
        lt=70,
        slider=(21, 69),
    )
    effective_protection: bool = study_input(
        True,
        "Effective protection",
        "",
        "The shell has an ice coating, so its addition is less.",
        "assumed",
        group="Polar Class",
    )
    area_factor: float | None = study_input(
        None,
        "Hull area factor",
        "",
        "For the chosen class, in place of the table: icebreakers and ships with azimuthing "
        "thrusters have their own. If unset, it is the table's.",
        "assumed",
        group="Polar Class details, not checked against IACS UR I2",
        ge=0.1,
        le=1.5,
        automatic=True,
    )
    min_bow_displacement_t: float = study_input(
        5000.0,
        "Least displacement, bow",
        "t",
        "Floor on the displacement in the bow load.",
        "assumed",
        group="Polar Class details, not checked against IACS UR I2",
        ge=0,
        le=50000,
    )
    min_hull_displacement_t: float = study_input(
        10000.0,
        "Least displacement, elsewhere",
        "t",
        "Floor for the other hull areas.",
        "assumed",
        group="Polar Class details, not checked against IACS UR I2",
        ge=0,
        le=50000,
    )
    limit_patch_height: bool = study_input(
        True,
        "Limit the patch height",
        "",
        "In the transverse plate formula, take b as at most the span less a quarter spacing.",
        "assumed",
        group="Polar Class details, not checked against IACS UR I2",
    )
    vertical_bow_constants: tuple[float, ...] = study_input(
        (30.0, 0.47, 0.22, 0.56),
        "Constants of a vertical bow",
        "",
        "The angle that divides α, then the exponents in F, Q and P.",
        "assumed",
        group="Polar Class details, not checked against IACS UR I2",
        min_length=4,
        max_length=4,
    )
