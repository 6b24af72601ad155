"""What is fuzzed, each with sound inputs to start from. A target may refuse its bytes, but raise nothing else."""

import io
import json
import shutil
import tomllib
import zipfile
import zlib
from contextlib import suppress
from functools import cache
from pathlib import Path

import numpy as np
import openpyxl

import hullfatigue
from hullfatigue import InvalidInputError, LimitExceededError
from hullfatigue._contract.descriptors import rpcs
from hullfatigue.files.summary import summary
from hullfatigue.v1.monitoring_state_pb2 import MonitoringState
from hullfatigue.v1.rainflow_state_pb2 import RainflowState
from hullfatigue_server.calls.errors import RefusalError
from hullfatigue_server.service.parsing import Parser
from tests.files import hulls
from tests.files.forms import FORMS
from tests.files.test_loads import LONG, STRESSES
from tests.files.test_log import BY_DIRECTION, LOG
from tests.files.test_solvers import HYDROSTAR, pdstrip
from tests.files.writers import LOGGERS, SHEETS, WRITERS
from tests.malformed.seeds import EXAMPLES, seeds

RAO_HEADER = ["detail", "speed [kn]", "heading [deg]", "frequency [rad/s]", "amplitude [MPa/m]"]
TABLES = {
    "rao": [
        [RAO_HEADER, *(["deck", 12, heading, omega, 1.5] for heading in (0, 180) for omega in (0.4, 0.8))],
        [["frequency [rad/s] \\ heading [deg]", 0, 90, 180], [0.4, 1.5, 2.5, 3.5], [0.8, 1.0, 2.0, 3.0]],
    ],
    "scatter": [
        [["Hs/Tz", 5.5, 6.5, "sum"], ["0-1", 10, 20, 30], ["1-2", 1, 2, 3], [">2", 0, 1, 1], ["sum", 11, 23, 34]],
        [["hs", "tz", "count"], [0.5, 5.5, 10], [0.5, 6.5, 20], [1.5, 5.5, 1], [1.5, 6.5, 2]],
        [["", "", "Tz lower limit"], ["", "", 5, 6], ["Hs", "<1", 10, 20], ["", "<2", 1, 2], ["Source: a buoy"]],
        [["time", "hs_m", "tp_s", "tz_s"], *([f"2024-03-0{day} 06:00", 0.5 * day, 99, 6.5] for day in (1, 2, 3))],
    ],
    "series": [
        [["time [s]", "deck [MPa]"], [0.0, 1.5], [0.5, -2.5], [1.0, "NaN"], [1.5, 4.0]],
        [["time", "deck [ksi]"], *([f"2024-03-01T00:00:0{second}", 1.5] for second in range(3))],
        [["date", "time", "deck"], ["", "", "kPa"], *(["1/2/2024", f"0:00:{10 + i // 2}", i % 3] for i in range(45))],
    ],
    "loads": [LONG],
    "stresses": [STRESSES],
    "log": [LOG],
    "offsets": [hulls.POINTS, hulls.HALF_BREADTHS, hulls.transposed(hulls.HALF_BREADTHS)],
    "stations": [hulls.NUMBERED],
    "masses": [hulls.MASSES],
    "girder": [hulls.GIRDER],
    "directions": [BY_DIRECTION],
    "details": [[["name", "scf", "thickness [mm]", "sn_curve"], ["a", 1.2, 30, "abs-2017:E"], ["b", 1.0, 25.5, ""]]],
}
SOUND_SHEET = ([["t [s]", "a", "b"], [0, 1.5, "#REF!"], [1, 2.5, None], [2, 0.5, True]], ["B3:B4"])
SOUND_CHANNELS = (1.7e9 + np.arange(4) / 10, {"deck": np.array([1.5, -2, np.nan, 4])})


def _forms_of(*kinds):
    written = (form(rows) for kind in kinds for rows in TABLES[kind] for form in FORMS.values())
    return [text.encode() if isinstance(text, str) else text for text in written if not isinstance(text, list)]


def _workbooks():
    for rows in (rows for tables in TABLES.values() for rows in tables):
        book, file = openpyxl.Workbook(), io.BytesIO()
        for row in rows:
            book.active.append(row)
        book.save(file)
        yield file.getvalue()


def _zipped(name, member, sound):
    """Bytes that are changed inside a zip file only break its checksum, so the XML of a sheet is fuzzed by itself."""
    members = cache(lambda: _members(zipfile.ZipFile(io.BytesIO(sound()))))

    def read(data):
        with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
            for path, content in (members() | {member: data}).items():
                archive.writestr(path, content)
        _file(name)(file.getvalue())

    return read, lambda: [members()[member]]


def _members(archive):
    return {name: archive.read(name) for name in archive.namelist()}


def _saved(write, *arguments):
    write(path := Path("sound"), *arguments)
    return path.read_bytes()


def _binary(suffix):
    writers = [write for name, write in WRITERS.items() if name.endswith(suffix)]
    return _file(f"input{suffix}"), lambda: [_saved(write, *SOUND_CHANNELS) for write in writers]


def _archives():
    grid = {"frequencies_rad_s": [0.4, 0.8], "headings_deg": [0, 180], "speed_knots": 12, "detail_names": ["deck"]}
    for save in (np.savez, np.savez_compressed):
        save(file := io.BytesIO(), amplitudes_mpa_per_m=np.ones((1, 2, 2)), format_version=1, **grid)
        yield file.getvalue()


def _cases():
    return [path.read_bytes() for path in sorted(EXAMPLES.glob("*.toml"))]


def _json_cases():
    return [json.dumps(tomllib.loads(case.decode())).encode() for case in _cases()]


def prepare_folder():
    """Targets write into the current folder. The data that the cases name are cut short there, for speed."""
    shutil.copytree(EXAMPLES / "data", "data")
    for path in Path("data").glob("*.csv"):
        path.write_bytes(_forms_of("rao")[0])


def _file(name, kind=None, **keys):
    def read(data):
        Path(name).write_bytes(data)
        with suppress(InvalidInputError):
            summary(name, kind, "spectral", keys)

    return read


def _stresses(data):
    Path("loads.csv").write_bytes(_forms_of("loads")[0])
    Path("stresses.csv").write_bytes(data)
    with suppress(InvalidInputError):
        hullfatigue.read_rao("loads.csv", stress_per_load_mpa="stresses.csv", notices=[])


def _solvers():
    return [*_forms_of("loads"), HYDROSTAR.encode(), pdstrip().encode()]


def _meshes():
    return [
        write(hulls.prism(section))
        for write in (hulls.ascii_stl, hulls.binary_stl)
        for section in (hulls.BOX, hulls.TUNNEL)
    ]


_client = cache(hullfatigue.Client)


def _state(content):
    state = RainflowState(format_version=1, content=content, checksum=zlib.crc32(content)).SerializeToString()
    with suppress(InvalidInputError):
        _client().merge_rainflow(states=[state, state], include_indices=True)


def _states():
    return [RainflowState.FromString(state).content for state in seeds()["merge_rainflow"][0].states]


def _logger_files(data):
    for number, part in enumerate(data.split(b"\f", 2)):
        Path(f"log-{number}.csv").write_bytes(part)
    with suppress(InvalidInputError, LimitExceededError):
        files = hullfatigue.LoggerFiles([f"log-{n}.csv" for n in range(number + 1)], "*")
        _client().monitoring(stress_mpa=files, sn_curve="den-1990:D", remove_spikes=True)


def _logs():
    later = [form.replace(b"2024", b"2025") for form in _forms_of("series")]
    return [b"\f".join(pair) for pair in zip(_forms_of("series"), later, strict=True)] + _loggers()


def _loggers():
    return [content.encode() for content in LOGGERS.values()]


def _record_state(content):
    state = MonitoringState(format_version=1, content=content, checksum=zlib.crc32(content)).SerializeToString()
    with suppress(InvalidInputError, LimitExceededError):
        _client().monitoring(state=state, stress_mpa=[1, 5, 2], time_s=[900, 905, 2000])


def _record_states():
    stress_mpa = np.where(np.arange(90) % 40 == 9, np.nan, 30 * np.sin(np.arange(90.0)))
    state = _client().monitoring(stress_mpa=stress_mpa, time_step_s=5, sn_curve="den-1990:D").state
    return [MonitoringState.FromString(state).content]


_PARSERS = [Parser(rpc.request_type.DESCRIPTOR, 1000) for rpc in rpcs().values()]


def _request(data):
    """The first byte picks the RPC."""
    with suppress(RefusalError):
        _PARSERS[sum(data[:1]) % len(_PARSERS)].parse(data[1:])


def _requests():
    return [bytes([index]) + seeds()[name][0].SerializeToString()[:4000] for index, name in enumerate(rpcs())]


TARGETS = {
    "table": (_file("input.csv"), lambda: _forms_of(*TABLES)),
    "rao": (_file("input.csv", "rao"), lambda: _forms_of("rao")),
    "scatter": (_file("input.csv", "scatter"), lambda: _forms_of("scatter")),
    "series": (_file("input.csv", "series", column=2), lambda: _forms_of("series") + _loggers()),
    "details": (_file("input.csv", "details"), lambda: _forms_of("details")),
    "logger-files": (_logger_files, _logs),
    "hydrostar": (_file("input.rao", section_modulus_m3=3), lambda: [HYDROSTAR.encode()]),
    "pdstrip": (_file("pdstrip.out", section_modulus_m3=3), lambda: [pdstrip().encode()]),
    "loads": (_file("input.csv", "rao", loads="*"), _solvers),
    "stresses": (_stresses, lambda: _forms_of("stresses")),
    "log": (_file("input.csv", "log"), lambda: _forms_of("log")),
    "directions": (_file("input.csv", "scatter", course_deg=10), lambda: _forms_of("directions")),
    "offsets": (_file("input.csv", "offsets"), lambda: _forms_of("offsets")),
    "stations": (
        _file("input.csv", "offsets", station_spacing_m=10, waterline_spacing_m=2),
        lambda: _forms_of("stations"),
    ),
    "masses": (_file("input.csv", "masses"), lambda: _forms_of("masses")),
    "girder": (_file("input.csv", "girder"), lambda: _forms_of("girder")),
    "stl": (_file("input.stl", stations=5), _meshes),
    "geomet": (_file("geomet.out"), lambda: [hulls.HALF_GEOMET.encode(), hulls.WHOLE_GEOMET.encode()]),
    "workbook": (_file("input.xlsx"), _workbooks),
    "xlsx-sheet": _zipped("input.xlsx", "xl/worksheets/sheet1.xml", lambda: _saved(SHEETS[".xlsx"], *SOUND_SHEET)),
    "ods-sheet": _zipped("input.ods", "content.xml", lambda: _saved(SHEETS[".ods"], *SOUND_SHEET)),
    "xls": (_file("input.xls"), lambda: [_saved(SHEETS[".xls"], *SOUND_SHEET)]),
    "tdms": _binary(".tdms"),
    "parquet": _binary(".parquet"),
    "matlab": _binary(".mat"),
    "hdf5": _binary(".h5"),
    "netcdf": _binary(".nc"),
    "npz": (_file("input.npz"), _archives),
    "toml": (_file("case.toml"), _cases),
    "json": (_file("case.json"), _json_cases),
    "state": (_state, _states),
    "monitoring-state": (_record_state, _record_states),
    "request": (_request, _requests),
}
