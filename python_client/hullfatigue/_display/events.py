"""The worst times and the outages of a ship's service, as tables with a header."""

import numpy as np

from hullfatigue._display.detail_rows import DetailRows
from hullfatigue._display.words import concerning, figure, is_date, moment

Tables = dict[str, list[list[str]]]  # by title

_MOST_DAYS = 5


def tables_of(rows: DetailRows, detail: int) -> Tables:
    tables = {"Worst days": _logged_days(rows, detail) or _measured_days(rows, detail)}
    tables["Largest events"] = _largest_events(rows, detail)
    return {title: table for title, table in tables.items() if len(table) > 1}


def outages(rows: DetailRows, most: int) -> Tables:
    if not (listed := rows.others.get("outages")):
        return {}
    longest = sorted(sorted(listed, key=lambda outage: -outage["duration_h"])[:most], key=lambda o: o["start_time_s"])
    scale = "UTC" if is_date(listed[0]["start_time_s"]) else "s"
    table = [["gauges", f"from, {scale}", f"to, {scale}", "duration h"]]
    for outage in longest:
        gauges = outage["detail_indices"]
        names = "all" if len(gauges) == len(rows.names) > 1 else concerning(gauges, rows.names)
        table.append(
            [names, moment(outage["start_time_s"]), moment(outage["end_time_s"]), figure(outage["duration_h"])]
        )
    return {"Outages" if len(longest) == len(listed) else "The longest outages": table}


def _logged_days(rows: DetailRows, detail: int) -> list[list[str]]:
    if not (events := rows.others.get("worst_events")):
        return []
    columns = [[key.replace("_", " "), *map(figure, values[detail])] for key, values in events.items()]
    if "time_s" in events and is_date(times_s := events["time_s"][detail]):
        columns = [["time, UTC", *(moment(time_s, "m") for time_s in times_s)], *columns[:-1]]
    return list(map(list, zip(*columns, strict=True)))


def _measured_days(rows: DetailRows, detail: int) -> list[list[str]]:
    if "damage_by_day" not in rows.figures:
        return []
    damage, recorded_h = rows.figures["damage_by_day"][detail], rows.figures["recorded_h_by_day"][detail]
    days = [day for day in np.argsort(-damage, kind="stable")[:_MOST_DAYS] if damage[day]]
    body = ([rows.others["day_names"][day], figure(damage[day]), figure(recorded_h[day])] for day in days)
    return [["day", "damage", "recorded h"], *body]


def _largest_events(rows: DetailRows, detail: int) -> list[list[str]]:
    if not (events := rows.others.get("largest_events")):
        return []
    times_s, ranges_mpa, highest_mpa = (events[key][detail] for key in ("time_s", "range_mpa", "highest_mpa"))
    body = ([moment(times_s[i]), figure(ranges_mpa[i]), figure(highest_mpa[i])] for i in np.flatnonzero(ranges_mpa))
    return [["time, UTC" if is_date(times_s) else "time s", "range mpa", "highest mpa"], *body]
