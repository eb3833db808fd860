"""What a release got wrong, as the files of corrected/ list it. docs/upgrading.md tells users.

Each entry gives its reason. A result's key may hold a * for several keys::

    [defaults]
    "STUDY.INPUT" = "why its default has changed"

    [results.STUDY]
    "KEY" = "why its value has changed"

    [only.42b7ff0.results.STUDY]  # corrected in the release after that one
"""

import tomllib
from pathlib import Path


def corrected(release, *section):
    """The names in a section, such as ("results", study), that differ from this release."""
    names = set()
    for path in Path(__file__).with_name("corrected").glob("*.toml"):
        whole = tomllib.loads(path.read_text("utf-8"))
        for part in (whole, whole.get("only", {}).get(release, {})):
            for key in section:
                part = part.get(key, {})
            assert all(isinstance(why, str) and why for why in part.values()), path
            names |= part.keys()
    return names
