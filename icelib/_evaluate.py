"""A study's outcome from Python, with no notebook."""

from pathlib import Path
from typing import Any

from icelib.cases import conclude, make_case
from icelib.studies import get_study, outcome


class Outcome(outcome.Outcome):
    """An outcome that a notebook shows as the first screen of its report."""

    def _repr_html_(self) -> str:
        from icelib.views import fragments
        from icelib.views.text import number

        rows = ([name, number(value)] for name, value in self.results.items())
        results = fragments.grid(["Result", "Value"], rows, right=[1])
        page = fragments._first_screen(self, self.warnings)
        page += fragments.folded(f"All {len(self.results)} results", results)
        # The last two classes keep JupyterLab from reading dollar signs as mathematics.
        frame = '<style>{}</style><div class="icelib tex2jax_ignore mathjax_ignore">{}</div>'
        return frame.format(fragments.stylesheet(), page)


def evaluate(study: str, /, **inputs: Any) -> outcome.Outcome:
    """Run a study on these inputs, with no notebook.

    Parameters
    ----------
    study : str
        The study's name, as `icelib list` prints it.
    **inputs
        Any of its inputs. They are checked as for a report, and files are found from the working
        folder.

    Returns
    -------
    Outcome
        With `answer`, `results`, `conclusion`, `criteria`, `warnings`, `tables` and `files`. A
        table or a file is made when it is first looked at. A notebook shows it as a first screen.

    Raises
    ------
    InputError
        If an input is refused.

    Examples
    --------
    >>> round(evaluate("local_pressure", area_m2=1).results["alpha_mpa"], 2)
    1.25
    """
    case = make_case(get_study(study).name, inputs, Path())
    return Outcome(**vars(conclude(study, case.parameters)[1]))
