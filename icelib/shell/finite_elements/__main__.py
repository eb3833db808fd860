"""Write a panel's input deck, run the table of panels again, check the model, or fit the table."""

import argparse
import sys
from dataclasses import replace
from pathlib import Path

import pandas as pd

from icelib.errors import InputError
from icelib.shell._panel import StiffenedPanel
from icelib.shell._ship_file import read_ship
from icelib.shell.finite_elements import _table
from icelib.shell.finite_elements._deck import PanelModel
from icelib.shell.finite_elements._solve import solve


def _deck(given: argparse.Namespace) -> None:
    panel = read_ship(given.ship_file).panel(given.area)
    model = PanelModel(panel, given.load_height_m, given.load, given.centre, given.fineness)
    given.out.write_text(model.input_deck(), encoding="ascii")


def _run_table(given: argparse.Namespace) -> None:
    table, rows = _table.panel_table(), []
    for _, run in (table[table.panel.isin(given.panels)] if given.panels else table).iterrows():
        rows.append(dict(run) | _table.capacities(solve(_table.model_of(run))))
        pd.DataFrame(rows).to_csv(given.out, index=False, float_format="%g")
        print(f"Panel {run.panel}: a {run.load} load on the {run.centre}", flush=True)


def _refine(_: argparse.Namespace) -> None:
    kemira = StiffenedPanel(20, "HP 260x10", 350, 3.2, 290)
    beam = StiffenedPanel(20, "T 240x10+50x24", 350, 5, 290)
    models = {
        "A slender beam's plastic limit": PanelModel(
            beam, load="long", hardening_mpa=1, large_deflection=False, deflection_mm=100
        ),
        "Kemira, a long load": PanelModel(kemira, load="long"),
        "Kemira, a local load": PanelModel(kemira, deflection_mm=34),
    }
    for name, model in models.items():
        for fineness in (1, 2):
            found = _table.capacities(solve(replace(model, fineness=fineness)))
            print(f"{name}, at fineness {fineness}: {found}", flush=True)


def _fit(_: argparse.Namespace) -> None:
    coefficients, observed = _table.fit(_table.panel_table())
    for name, value in coefficients._asdict().items():
        print(f"{name}: float = {value:.3g}")
    for title, rows in (("5 to 50", observed.set_mm >= 5), ("25", observed.set_mm == 25)):
        ratios = observed[rows].groupby(["limit", "framing"]).left_out
        summary = ratios.agg(["size", "mean", "min", "max"])
        summary["within_0.85_to_1.05"] = ratios.agg(lambda each: each.between(0.85, 1.05).mean())
        print(f"\nFormula over finite elements, each panel left out, at {title} mm")
        print(summary.round(2).to_string())


def main() -> None:
    parser = argparse.ArgumentParser("python -m icelib.shell.finite_elements", description=__doc__)
    commands = parser.add_subparsers(required=True)
    deck = commands.add_parser("deck", help="write the CalculiX deck of a ship's panel")
    deck.add_argument("ship_file")
    deck.add_argument("out", type=Path, help="the .inp file to write")
    deck.add_argument("--area", default="bow")
    deck.add_argument("--load-height-m", type=float, default=0.075)
    deck.add_argument("--load", choices=("local", "long"), default="local")
    deck.add_argument("--centre", choices=("frame", "plate"), default="frame")
    deck.add_argument("--fineness", type=int, default=1)
    deck.set_defaults(command=_deck)
    table = commands.add_parser("table", help="run the shipped table's panels again, with ccx")
    table.add_argument("out", type=Path, help="the .csv file to write")
    table.add_argument("--panels", type=int, nargs="+", help="only these panels")
    table.set_defaults(command=_run_table)
    commands.add_parser("refine", help="compare two meshes, with ccx").set_defaults(command=_refine)
    commands.add_parser("fit", help="fit the formulas to the table").set_defaults(command=_fit)
    given = parser.parse_args()
    try:
        given.command(given)
    except (InputError, OSError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
