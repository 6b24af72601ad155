"""Tells a file's format from its first bytes, since names prove little."""

import zipfile

from hullfatigue.files.source import Source

TEXT = "text"
WORKBOOKS = (".xlsx", ".ods", ".xls")
# Each with its module in binary/.
BINARY = {name: name.lower() for name in ("TDMS", "Parquet", "MATLAB", "HDF5", "netCDF")} | {"MATLAB 7.3": "hdf5"}

_HDF5, _ZIP, _OLE = b"\x89HDF\r\n\x1a\n", b"PK\3\4", b"\xd0\xcf\x11\xe0"
_AS_CSV, _UNPACK = "export its table as CSV", "unpack it, and name the file inside"
_READ: dict[str, bytes | tuple[bytes, ...]] = {
    "TDMS": b"TDSm",
    "Parquet": b"PAR1\x15",
    "MATLAB": b"MATLAB 5.0 MAT",
    "MATLAB 7.3": b"MATLAB 7.3 MAT",
    "netCDF": (b"CDF\1", b"CDF\2", b"CDF\5"),
}
_NOT_READ = {
    (b"\x1f\x8b", b"BZh91AY", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd"): ("a compressed file", _UNPACK),
    (b"7z\xbc\xaf", b"Rar!\x1a"): ("an archive", _UNPACK),
    (b"%PDF",): ("a PDF document", _AS_CSV),
    (b"\x89PNG", b"\xff\xd8\xff", b"GIF89a"): ("a picture", "type its figures into a CSV file"),
    (b"\x93NUMPY",): ("a NumPy .npy file", "load it in Python, or save it as CSV"),
    (b"SQLite format 3\0",): ("an SQLite database", _AS_CSV),
    (b"ARROW1\0",): ("an Arrow file", "save it as Parquet"),
    (b"MDF     ",): ("an MDF measurement file", _AS_CSV),
    (b"TDSh",): ("the index of a TDMS file", "name the .tdms file itself"),
    (b'"TOB1"', b'"TOB2"', b'"TOB3"'): ("a binary Campbell table", "convert it to TOA5"),
}


def file_format(source: Source) -> str:
    """TEXT, or one of WORKBOOKS or BINARY. A format that is not read is refused by its name."""
    suffix = source.path.suffix.lower()
    with source.opening(), source.path.open("rb") as file:
        start = file.read(512)
    for signatures, (name, advice) in _NOT_READ.items():
        if start.startswith(signatures):
            raise source.invalid(f"is {name}, which is not read; {advice}")
    if start.startswith(_HDF5):
        return "netCDF" if suffix in (".nc", ".nc4", ".cdf") else "HDF5"
    if start.startswith((_ZIP, b"PK\5\6")):
        return _zipped_format(source, suffix)
    if start.startswith(_OLE):
        return ".xls"
    if suffix == ".mat" and 0 in start[:20] and not start.startswith((b"MATLAB", b"\xff\xfe", b"\xfe\xff")):
        return "MATLAB"  # level 4 has no signature
    return next((name for name, signatures in _READ.items() if start.startswith(signatures)), TEXT)


def _zipped_format(source: Source, suffix: str) -> str:
    try:
        with source.opening(), zipfile.ZipFile(source.path) as archive:
            names = [name.lower() for name in archive.namelist()]
    except (zipfile.BadZipFile, NotImplementedError, UnicodeError):
        kind = ".xlsx workbook" if suffix in (".xlsx", ".xlsm") else ".ods workbook" if suffix == ".ods" else "zip file"
        raise source.invalid(f"is not a sound {kind}, and may be cut short; save it again") from None
    if "xl/workbook.xml" in names or "content.xml" in names:
        return ".xlsx" if "xl/workbook.xml" in names else ".ods"
    if "xl/workbook.bin" in names:
        raise source.invalid("is an .xlsb workbook, which is not read; save it as .xlsx")
    if names and all(name.endswith(".npy") for name in names):
        raise source.invalid("is a NumPy .npz archive, which is read only as an RAO; save this table as CSV")
    if "word/document.xml" in names:
        raise source.invalid(f"is a Word document, which is not read; {_AS_CSV}")
    raise source.invalid(f"is a zip archive, which is not read; {_UNPACK}")
