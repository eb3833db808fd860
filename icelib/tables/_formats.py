"""The binary formats that are not read, by their first bytes, so that a refusal can name them."""

import io
import re
import zipfile

from icelib.errors import InputError

_EXPORT, _UNPACK = "export it as CSV or NetCDF", "unpack it first"
_FORMATS = (
    (rb"\xd0\xcf\x11\xe0", "an old (.xls) or locked workbook", "save it as .xlsx or CSV"),
    (rb"\x1f\x8b", "a gzip archive", _UNPACK),
    (rb"BZh\d1AY", "a bzip2 archive", _UNPACK),
    (rb"\xfd7zXZ", "an xz archive", _UNPACK),
    (rb"7z\xbc\xaf", "a 7-Zip archive", _UNPACK),
    (rb"Rar!\x1a", "a RAR archive", _UNPACK),
    (rb"\x28\xb5\x2f\xfd", "a Zstandard archive", _UNPACK),
    (rb".{257}ustar[\0 ]", "a tar archive", _UNPACK),
    (rb"MATLAB \d\.\d MAT", "a MATLAB file", _EXPORT),
    (rb"TDS[mh].{0,3}\0", "a LabVIEW TDMS file", "export it as .lvm or CSV"),
    (rb'"TOB[123]"', "a Campbell binary (TOB) file", "convert it to TOA5"),
    (rb"[\x90-\x96]\x13", "a catman binary file", "export it as ASCII"),
    (rb"(MDF {5}|UnFinMF )\d", "an ASAM MDF file", _EXPORT),
    (rb"GRIB.{0,3}[\0-\x02]", "a GRIB file", _EXPORT),
    (rb"BUFR.{0,3}[\0-\x04]", "a BUFR file", _EXPORT),
    (rb"\x0e\x03\x13\x01", "an HDF4 file", _EXPORT),
    (rb"\x93NUMPY", "a NumPy array", _EXPORT),
    (rb"\x80[\x02-\x05]", "a Python pickle", _EXPORT),
    (rb"ARROW1|FEA1", "a Feather (Arrow) file", "save it as Parquet or CSV"),
    (rb"SQLite format 3", "an SQLite database", _EXPORT),
    (rb"\0\x01\0\0Standard (Jet|ACE)", "an Access database", _EXPORT),
    (rb"\$FL[23]@", "an SPSS file", _EXPORT),
    (rb"\0\0\x27\x0a", "a shapefile", _EXPORT),
    (rb"RIFF.{4}WAVE", "a WAV recording", _EXPORT),
    (rb"%PDF-", "a PDF document", "copy its table into a CSV file"),
    (rb"\x89PNG", "a PNG image, not text", "give the table itself"),
    (rb"\xff\xd8\xff", "a JPEG image, not text", "give the table itself"),
    (rb"II\*\0|MM\0\*", "a TIFF image, not text", "give the table itself"),
)
# A zip file is told by the name of one of its members.
_ZIPPED = (
    (r"xl/workbook\.bin", "a binary workbook (.xlsb)", "save it as .xlsx or CSV"),
    (r"content\.xml", "an OpenDocument file", "save it as .xlsx or CSV"),
    (r"word/document\.xml", "a Word document", "copy its table into a CSV file"),
    (r".*\.npy", "a NumPy archive", _EXPORT),
    (r".*", "a zip archive", _UNPACK),
)


def refuse_other_formats(raw: bytes) -> None:
    """Raise an InputError that names the format, if the file is of a known one that is not read."""
    head = raw[:512]
    found = [(name, remedy) for mark, name, remedy in _FORMATS if re.match(mark, head, re.DOTALL)]
    if head.startswith(b"PK\x03\x04"):
        try:
            with zipfile.ZipFile(io.BytesIO(raw)) as archive:
                members = archive.namelist()
        except (zipfile.BadZipFile, ValueError, NotImplementedError):
            return
        if not any(re.fullmatch(r"xl/workbook\d*\.xml", member) for member in members):
            found = [row[1:] for row in _ZIPPED if any(re.fullmatch(row[0], m) for m in members)]
    if found:
        raise InputError(f"it is {found[0][0]}: {found[0][1]}")
