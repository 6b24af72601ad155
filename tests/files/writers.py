"""Writes small files in the formats of spreadsheets and loggers."""

import zipfile
from datetime import datetime
from xml.sax.saxutils import escape

import h5py
import netCDF4
import nptdms
import numpy as np
import openpyxl
import pyarrow as pa
import xlwt
from openpyxl.utils import range_boundaries
from pyarrow import parquet
from scipy import io

# The history of ASTM E1049, figure 6, in steps of 10 MPa.
ASTM_MPA = [-20, 10, -30, 50, -10, 30, -40, 40, -20]


def _lines(form):
    return "".join(form(index, stress) + "\n" for index, stress in enumerate(ASTM_MPA))


LOGGERS = {
    "toa5": '"TOA5","Ship","CR1000X","7","OS","CPU:hull.CR1X","1","Fast"\n"TIMESTAMP","RECORD","Deck"\n'
    '"TS","RN","MPa"\n"","","Smp"\n' + _lines(lambda i, stress: f'"2026-03-01 00:00:00.{i}",{i},{stress}'),
    "catman": "HBM_CATMAN_DATAFILE_40\n\nCHANNELS: 2\n\nTime\tDeck\ns\tMPa\n1\t2\ndt =100 ms\tdt =100 ms\nSG\tSG\n\n"
    + _lines(lambda i, stress: f"0,{i}\t{stress},0"),
    "labview": "LabVIEW Measurement\t\nSeparator\tTab\n***End_of_Header***\t\n\t\nChannels\t1\t\nDate\t2026/03/01\t\n"
    "Time\t00:00:00,0\t\nY_Unit_Label\tMPa\t\nDelta_X\t0,1\t\n***End_of_Header***\t\t\nX_Value\tDeck\tComment\n"
    + _lines(lambda _, stress: f"\t{stress},000"),
    "footer": "Time Deck\n(s) (MPa)\n"
    + _lines(lambda i, stress: f"0.{i} {stress}")
    + "\nThe run ended after 9 steps.\n",
    "statistics": "time_s,deck_mpa\n" + _lines(lambda i, stress: f"0.{i},{stress}") + "Max,50\nMin,-40\nStd dev,31.6\n",
    "more rows": "Time,Deck\nElapsed,Full bridge\ns,MPa\n" + _lines(lambda i, stress: f"0.{i},{stress}"),
    "split stamp": "time Deck [MPa]\n" + _lines(lambda i, stress: f"2026-03-01 00:00:00.{i} {stress}"),
}


def _xlsx(path, rows, merged=()):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    with path.open("wb") as file:
        book.save(file)


def _xls(path, rows, merged=()):
    sheet = (book := xlwt.Workbook()).add_sheet("Sheet")
    for number, row in enumerate(rows):
        for column, value in enumerate(row):
            if str(value).startswith("#"):
                sheet.row(number).set_cell_error(column, value)
            elif value is not None:
                form = "yyyy-mm-dd hh:mm:ss" if isinstance(value, datetime) else "General"
                sheet.write(number, column, value, xlwt.easyxf(num_format_str=form))
    for left, top, right, bottom in map(range_boundaries, merged):
        sheet.merged_ranges.append((top - 1, bottom - 1, left - 1, right - 1))
    book.save(str(path))


def _ods_cell(value, spans):
    """As LibreOffice writes it."""
    if value is None:
        return "<table:table-cell/>"
    if isinstance(value, datetime):
        typed = f'office:value-type="date" office:date-value="{value.isoformat()}"'
    elif isinstance(value, bool):
        typed = f'office:value-type="boolean" office:boolean-value="{str(value).lower()}"'
    elif isinstance(value, str) and value.startswith("="):
        return f'<table:table-cell table:formula="of:{value}"/>'
    elif isinstance(value, str):
        typed = 'office:value-type="string"' + ' table:formula="of:=1/0" office:string-value=""' * (value[0] == "#")
    else:
        typed = f'office:value-type="float" office:value="{value!r}"'
    return f"<table:table-cell {typed} {spans}><text:p>{escape(str(value))}</text:p></table:table-cell>"


def _ods(path, rows, merged=()):
    spans = {
        (top, left): f'table:number-rows-spanned="{bottom - top + 1}" table:number-columns-spanned="{right - left + 1}"'
        for left, top, right, bottom in map(range_boundaries, merged)
    }
    cells = (
        "".join(_ods_cell(value, spans.get((number, column), "")) for column, value in enumerate(row or [None], 1))
        for number, row in enumerate(rows, 1)
    )
    names = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    body = "".join(f"<table:table-row>{row}</table:table-row>" for row in cells)
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document-content {names}><office:body><office:spreadsheet><table:table table:name="Sheet">{body}'
            "</table:table></office:spreadsheet></office:body></office:document-content>",
        )


# Each takes a path, rows of cells, and merged ranges such as "A1:B2".
SHEETS = {".xlsx": _xlsx, ".xls": _xls, ".ods": _ods}


def _dates(times_s):
    return np.round(1e6 * times_s).astype("datetime64[us]")


def _tdms(path, times_s, channels):
    waveform = {"wf_start_time": _dates(times_s)[0], "wf_increment": round(times_s[1] - times_s[0], 6)}
    with nptdms.TdmsWriter(str(path)) as file:
        for half in (slice(2), slice(2, None)):
            own = waveform | {"unit_string": "MPa"}
            file.write_segment([nptdms.ChannelObject("Hull", name, each[half], own) for name, each in channels.items()])


def _parquet(path, times_s, channels):
    columns = {f"{name} [MPa]": pa.array(values, mask=np.isnan(values)) for name, values in channels.items()}
    parquet.write_table(pa.table({"when": _dates(times_s), **columns}), path, row_group_size=times_s.size // 2)


def _hdf5(path, times_s, channels):
    with h5py.File(path, "w") as file:
        file.create_dataset("run/time", data=times_s).attrs["units"] = "s"
        for name, values in channels.items():
            file.create_dataset(f"run/{name}", data=1000 * values).attrs["units"] = np.bytes_("kPa")


def _hdf5_table(path, times_s, channels):
    with h5py.File(path, "w") as file:
        names = ["time_s", *(f"{name}_mpa" for name in channels)]
        file["log"] = np.rec.fromarrays([times_s, *channels.values()], names=names)


def _matlab(path, times_s, channels):
    variables = {"time_s": times_s[:, None], **{f"{name}_mpa": values for name, values in channels.items()}}
    io.savemat(path, {"log": variables, "ship": "A", "fs": 10}, appendmat=False)


def _matlab_73(path, times_s, channels):
    with h5py.File(path, "w", userblock_size=512) as file:
        for name, values in {"time_s": times_s, **{f"{name}_mpa": each for name, each in channels.items()}}.items():
            file.create_dataset(name, data=values[None]).attrs["MATLAB_class"] = np.bytes_("double")
        file.create_dataset("ship", data=np.full((9, 1), 65, np.uint16)).attrs["MATLAB_class"] = np.bytes_("char")
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file")


def _netcdf(kind):
    def write(path, times_s, channels):
        with netCDF4.Dataset(path, "w", format=kind) as file:
            file.createDimension("time", times_s.size)
            time = file.createVariable("time", "f8", "time")
            time.units, time[:] = "minutes since 2000-01-01 00:00:00", (times_s - 946_684_800) / 60
            for name, values in channels.items():
                packed = file.createVariable(name, "i4", "time", fill_value=-32767)
                packed.units, packed.scale_factor = "MPa", 2.0**-10
                packed[:] = np.ma.array(np.nan_to_num(values), mask=np.isnan(values))

    return write


# Each takes a path, times in s since 1970, and stresses in MPa by name.
WRITERS = {
    "log.tdms": _tdms,
    "log.parquet": _parquet,
    "log.h5": _hdf5,
    "table.h5": _hdf5_table,
    "log.mat": _matlab,
    "v73.mat": _matlab_73,
    "log.nc": _netcdf("NETCDF4"),
    "classic.nc": _netcdf("NETCDF3_CLASSIC"),
}
