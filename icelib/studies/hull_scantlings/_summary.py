"""The first screen of hull_scantlings: the answer, the criteria and the headlines."""

from dataclasses import replace

from icelib._words import counted, listed, roughly
from icelib.errors import collect_warnings, warn
from icelib.shell import Member, Scantlings
from icelib.strength.polar_class import POLAR_CLASSES
from icelib.studies import ship_subject
from icelib.studies.hull_scantlings import _design
from icelib.studies.hull_scantlings._hull import next_class
from icelib.studies.hull_scantlings._results import Placed, called, results, shell_members
from icelib.studies.hull_scantlings._steps import HullSteps
from icelib.studies.outcome import Criterion, Headline, Outcome

_CLASS, _DAMAGE = "Ice class", "Damage in service"


def _missing(hull: Scantlings) -> list[str]:
    return [name for name, area in hull.areas.items() if not area.listed]


def _remedy(study: HullSteps, failed: list[Placed]) -> str:
    sizes = [
        f"{study.mends[name, member.name]} for the {called(name, member)}"
        for name, member in failed
        if (name, member.name) in study.mends
    ]
    sentences = [f"Fit {listed(sizes, most=2)}."] if sizes else []
    if len(sizes) < len(failed):
        sentences += [
            "Where no standard size is offered, thicken the member or support it more closely."
        ]
    return " ".join(sentences)


def _structure(study: HullSteps, members: list[Placed]) -> Criterion | None:
    area, worst = members[0]
    demand, missing = worst.governing, ", ".join(_missing(study.hull))
    margin = (
        f"The {demand.name} of the {called(area, worst)} is {demand.fitted_text} {demand.unit}, "
        f"and {demand.required_text} {demand.unit} is required."
    )
    passed: bool | None = bool(worst.passed)
    remedy = ""
    if missing and (worst.chosen or not passed):
        warn(f"Areas that the ship file lacks are sized on a neighbour's framing: {missing}.")
    if not passed:
        failed = [(name, member) for name, member in members if not member.passed]
        if len(failed) > 1:
            margin += f" In all, {len(failed)} members fall short."
        remedy = _remedy(study, failed)
    elif worst.chosen:
        return None
    elif missing:
        passed, remedy = None, f"Add to the ship file the areas that it lacks: {missing}."
    elif study.unforeseen_bow:
        passed, remedy = None, "Ask the class society about this bow."
    return Criterion("Plating and framing", passed, margin, remedy, "utilisation_rounded_up", 1.0)


def _details(hull: Scantlings) -> Criterion | None:
    """The belt's extent and the steel's grade, as far as they are given."""
    given = [
        (name, demand)
        for name, member in hull.members()
        for demand in member.demands
        if not demand.strength and demand.fitted is not None
    ]
    if not given:
        return None
    needs = [
        f"grade {demand.required_text} steel in the {name}"
        if demand.unit == "grade"
        else f"{demand.required:g} m of {name} {demand.name}"
        for name, demand in given
        if not demand.passed
    ]
    kinds = sorted({"steel grade" if d.unit == "grade" else "extent of the belt" for _, d in given})
    subject = listed(kinds).capitalize()
    if needs:
        margin = f"The rule is not met in {counted(len(needs), 'place')}."
        return Criterion(subject, False, margin, f"Fit {listed(needs, most=2)}.")
    verb = "comply" if len(kinds) > 1 else "complies"
    return Criterion(subject, True, f"The {listed(kinds, 'and the')} {verb}.")


def _whole_ship(member: Member | None, subject: str, key: str) -> Criterion | None:
    if member is None or member.passed is None:
        return None
    demand = member.demands[0]
    need = f"{demand.required_text} {demand.unit}"
    margin = f"She has {demand.fitted_text} {demand.unit}, and {need} is required."
    remedy = "" if demand.passed else f"Raise the {demand.name} to {need}."
    return Criterion(subject, demand.passed, margin, remedy, key, demand.fitted)


def _class_criteria(study: HullSteps, members: list[Placed]) -> list[Criterion]:
    hull, structure = study.hull, _structure(study, members)
    found = [
        structure,
        _details(hull),
        _whole_ship(hull.power, "Engine power", "required_power_kw"),
        _whole_ship(hull.girder, "Hull girder", "required_girder_modulus_m3"),
    ]
    # With no plate and no frame fitted, a detail may fail the hull, but none can pass it.
    return [c for c in found if c and (structure or c.passed is False)]


def _damage_criteria(study: HullSteps) -> list[Criterion]:
    """The bow's two, and those of the other belt areas that do not pass."""
    if study.inputs.given_target is None:
        return []
    return [
        replace(
            criterion,
            subject=f"{criterion.subject} of the {name}",
            key=criterion.key if name == "bow" else "",
            question=_DAMAGE,
        )
        for name, damage in study.damage_by_area.items()
        for criterion in damage.criteria
        if name == "bow" or not criterion.passed
    ]


def _class_sentence(study: HullSteps, members: list[Placed], failed: list[Criterion]) -> str:
    hull, (area, worst) = study.hull, members[0]
    grade, used = hull.ice_class, f"{worst.governing.utilisation_rounded_up:.0%}"
    if not worst.passed:
        has = "the strongest standard profile has" if worst.chosen else "is fitted"
        return (
            f"The hull does not meet {grade}: at worst, in the {called(area, worst)}, the rule "
            f"requires {used} of what {has}."
        )
    if worst.chosen:
        bow = hull.areas["bow"]
        words = f"No plate or frame is fitted, and for {grade} the bow needs "
        words += f"{bow.plate_mm:g} mm of plate on {bow.profile.name} {bow.members[1].name}"
        for blunt in (member for member in bow.members if member.name == "blunt bow"):
            words += f", and {blunt.size} where it is blunt"
    elif (lacking := len(_missing(hull))) or study.unforeseen_bow:
        why = f"the ship file lacks {lacking} of the areas that the class strengthens"
        why = why if lacking else "the class has no rule for her bow's form"
        words = f"The check against {grade} is inconclusive, since {why}, and what is fitted "
        words += f"has a highest utilisation of {used}"
    else:
        sized = sum(member.chosen for _, member in hull.members())
        words = f"The fitted plating and framing meet {grade}, with the {called(area, worst)} at "
        words += f"{used} utilisation"
        if sized:
            words += f" and {counted(sized, 'other member')} sized here"
    if failed:
        words += f"; she falls short on {listed(f'the {c.subject.lower()}' for c in failed)}"
    return f"{words}."


def _mass_sentence(study: HullSteps) -> str:
    (mass, higher), grade = study.least_masses_t, study.hull.ice_class
    if mass is None:
        return ""
    words = f"On her framing, the lightest ice belt for {grade} weighs {mass:,.0f} t"
    if higher is not None:
        change = "add" if higher >= mass else "save"
        words += f", and {next_class(grade)} would {change} {abs(higher - mass):,.0f} t"
    return f"{words}."


def _optimum_sentence(study: HullSteps) -> str:
    best = study.optimum
    if best is None:
        return ""
    aim = "lightest" if study.inputs.optimise == "mass" else "cheapest"
    target = " and the target" if study.inputs.given_target is not None else ""
    return (
        f"The {aim} belt that meets the class{target} weighs {best.belt_mass_t:,.0f} t, and costs "
        f"{best.belt_cost_musd:.2f} million USD at the assumed prices."
    )


def _next_class_sentence(study: HullSteps) -> str:
    """With a voyage: what the next class costs, and what it buys."""
    grade = study.hull.ice_class
    following = next_class(grade)
    if study.inputs.voyage_file is None or (step := study.next_class_cost) is None:
        return ""
    own, higher = study.least_ship(grade), study.least_ship(following)
    effects = [f"cost {step.added_cost_musd.iloc[-1]:.2f} million USD more than {grade}"]
    before, after = own["dent_probability"], higher["dent_probability"]
    if before is not None and after is not None:
        effects.append(
            f"take the minimum ship's probability of a dent on this voyage from {roughly(before)} "
            f"to {roughly(after)}"
        )
    if own["sailing_days"] is not None and higher["sailing_days"] is not None:
        effects.append(
            f"let her leave on {counted(higher['sailing_days'], 'day')} of the season, against "
            f"{own['sailing_days']:.0f}"
        )
    return f"{following} would {listed(effects)}."


def _steel_headlines(study: HullSteps) -> list[Headline]:
    fitted = f"{study.hull.belt_mass_t:,.0f} t as fitted or sized"
    if study.optimum is None:
        return [
            Headline(
                "steel_mass_t", "Lightest ice belt", "t", f"plate and frames; {fitted}", ",.0f"
            )
        ]
    cost = f"at assumed prices; {_design.belt_cost_musd(study.bill):.2f} as fitted or sized"
    return [
        Headline(
            "optimised_steel_mass_t", "Best ice belt", "t", f"plate and frames; {fitted}", ",.0f"
        ),
        Headline("optimised_cost_musd", "Its life-cycle cost", "million USD", cost, ".2f"),
    ]


def _headlines(study: HullSteps, members: list[Placed]) -> list[Headline]:
    (area, worst), speed = members[0], study.speed
    lines = []
    if worst.judged:
        governing = f"{called(area, worst)}, {worst.governing.name}"
        lines += [Headline("utilisation_rounded_up", "Highest utilisation", "", governing, ".2f")]
    else:
        sized = f"as built, on {study.hull.areas['bow'].profile.name}"
        lines += [Headline("bow_thickness_mm", "Bow plate for the class", "mm", sized, ".1f")]
    lines += _steel_headlines(study)
    if study.hull.power:
        lines += [
            Headline("required_power_kw", "Required power", "kW", "in a brash channel", ",.0f")
        ]
    if speed and speed.leads:
        across_m = study.inputs.floe_diameter_m
        floes = f"among old floes {speed.thickness_m:g} m thick and {across_m:,g} m across"
        lines += [
            Headline(
                "safe_speed_knots", "Safe speed", "knots", f"{floes}, up to her full speed", ".1f"
            )
        ]
    if study.exposed:
        lines += study.damage.headlines[: 3 if study.inputs.given_target is not None else 2]
    return lines


def _unchecked(study: HullSteps) -> tuple[str, ...]:
    hull = study.hull
    doubts = {d[1:] for _, m in hull.members() for demand in m.demands for d in demand.doubts}
    if hull.ice_class in POLAR_CLASSES:
        rule = (
            "the Polar Class corrosion additions, extents, frames and steel grades, not checked "
            "against IACS UR I2 (the report's appendix marks each figure)"
        )
    else:
        rule = f"{listed(sorted(doubts))}, not found in the Finnish-Swedish regulations"
    used = study.exposed or study.speed
    with collect_warnings():
        return (*([rule] if doubts else []), *(study.damage.unchecked if used else ()))


def summarise(study: HullSteps) -> Outcome:
    members = shell_members(study.hull)
    of_class, of_damage = _class_criteria(study, members), _damage_criteria(study)
    failed = [criterion for criterion in of_class if criterion.passed is False]
    if of_damage:
        of_class = [replace(criterion, question=_CLASS) for criterion in of_class]
    # The second sentence answers what else was asked. The headlines give the rest.
    second = (
        _optimum_sentence(study)
        or _next_class_sentence(study)
        or (study.damage.estimate if study.exposed else _mass_sentence(study))
    )
    return Outcome(
        f"{_class_sentence(study, members, failed)} {second}".strip(),
        results(study),
        tuple(_headlines(study, members)),
        (*of_class, *of_damage),
        subject=ship_subject(study.ship, ice_class=study.hull.ice_class),
        unchecked=_unchecked(study),
    )
