"""The record of how a file was read."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from icelib.tables.columns import ColumnReading


@dataclass(frozen=True)
class Reading:
    """What the reader of a table found and assumed.

    Attributes
    ----------
    file, format, encoding, delimiter, sheet : str
        The file's name and how it is written.
    row_count : int
        The rows of data.
    columns : mapping of str to ColumnReading
        Each column's kind, and the counts of its missing, coded and unreadable cells.
    units : mapping of str to str
        The units that the file states, by column.
    decimal : str or None
        The decimal mark; None if no cell proves it.
    other_sheets : tuple of str
        The sheets with a table that were not read.
    header_line : int or None
        The line of the headings.
    preamble : tuple of str
        The lines above them.
    skipped_rows : int
        The blank rows, comments, repeated headings and totals.
    skipped_number_lines : tuple of int
        The lines of those that look like data.
    steps_s : mapping of str to float
        The sampling steps that a logger's header states, in seconds.
    dimensions, other_columns : tuple of str
        In NetCDF, the columns that tell one series from another, and the series of another shape.
    notes : mapping of str to sequence of str
        What decoding left out or assumed, by column.
    """

    file: str
    format: str
    row_count: int = 0
    columns: Mapping[str, ColumnReading] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    encoding: str = ""
    delimiter: str = ""
    decimal: str | None = None
    sheet: str = ""
    other_sheets: tuple[str, ...] = ()
    header_line: int | None = None
    preamble: tuple[str, ...] = ()
    skipped_rows: int = 0
    skipped_number_lines: tuple[int, ...] = ()
    steps_s: Mapping[str, float] = field(default_factory=dict)
    dimensions: tuple[str, ...] = ()
    other_columns: tuple[str, ...] = ()
    notes: Mapping[str, Sequence[str]] = field(default_factory=dict)

    def describe(self) -> list[tuple[str, str]]:
        """Each choice that the reader made, in words."""
        assumed = " (assumed)" if self.encoding in ("cp1252", "latin-1") else ""
        header = f"line {self.header_line}" if self.header_line else "none"
        facts = {
            "File": self.file,
            "Format": self.format,
            "Sheet": self.sheet,
            "Encoding": self.encoding + assumed,
            "Separator": self.delimiter,
            "Decimal mark": {".": "point", ",": "comma", None: ""}[self.decimal],
            "Header": "" if self.format in ("Parquet", "NetCDF", "JSON") else header,
            "Above the header": " ".join(self.preamble)[:400],
            "Rows": f"{self.row_count:,}",
            "Rows passed over (blank, comment, header, total)": f"{self.skipped_rows or ''}",
        }
        return [(what, how) for what, how in facts.items() if how]

    def concerns(self, columns: Iterable[str] | None = None, options: bool = True) -> list[str]:
        """What a user must be told about the given columns, or about all.

        Without `options`, no remedy names an option of `open_table`.
        """
        found = []
        choose = "set sheet to choose" if options else "save another on its own to use it"
        see = " See missing_codes." if options else ""
        add = "add it to missing_codes" if options else "leave the cell empty"
        if self.other_sheets:
            found.append(
                f"Sheet {self.sheet} was read, not {', '.join(self.other_sheets)}: {choose}."
            )
        if lines := self.skipped_number_lines:
            found.append(
                f"Rows that hold numbers were left out as comments or totals: {len(lines):,}, the "
                f"first on line {lines[0]}."
            )
        for name in self.columns if columns is None else columns:
            column = self.columns[name]
            found += self.notes.get(name, ())
            if column.coded:
                found.append(
                    f"Missing-value codes ({_listed(column.codes)}) were left out of {name}: "
                    f"{column.coded:,} of {self.row_count:,} rows.{see}"
                )
            if column.over_range is not None:
                found.append(
                    f"Rows of {name} that a logger has marked as over-range: "
                    f"{column.over_range.sum():,}. They may be the largest loads, and a result "
                    "without them too low."
                )
            if column.censored:
                found.append(
                    f"Cells of {name} that give only a limit, with < or >, have no value: "
                    f"{column.censored:,} of {self.row_count:,} rows."
                )
            if column.possible_codes:
                found.append(
                    f"{name} holds {_listed(column.possible_codes)}, kept as measured. If that is "
                    f"a code for a missing value, {add}."
                )
            if column.unreadable:
                found.append(
                    f"Cells of {name} that are not a {column.kind} were left out: "
                    f"{column.unreadable:,}, the first being {column.first_unreadable}."
                )
        return found


def _listed(codes: tuple[float, ...]) -> str:
    return ", ".join(f"{code:.10g}" for code in codes[:10])
