"""Puts what files give by detail name into the order of a request's details."""

from typing import Any

from hullfatigue._contract.descriptors import Descriptor
from hullfatigue.errors import suggestion
from hullfatigue.files.columns import Columns
from hullfatigue.files.source import as_list
from hullfatigue.files.tables.table import Floats


def names_in(message: Any) -> list[str]:
    names = as_list(message.get("detail_names") or []) if isinstance(message, dict) else []
    return names if all(isinstance(name, str) for name in names) else []


def listed_names(request: dict[str, Any]) -> list[str]:
    """Of the `details` entries, if each has one."""
    names = [entry.get("name") if isinstance(entry, dict) else None for entry in as_list(request.get("details", []))]
    return [str(name) for name in names] if all(isinstance(name, str) and name for name in names) else []


def first_rao(message: Any, descriptor: Descriptor) -> Any:
    """In the order of the contract's fields, as the calculation takes them."""
    if descriptor.name == "Rao":
        return message
    for field in descriptor.fields if isinstance(message, dict) else ():
        if field.message_type and (items := as_list(message.get(field.name, []))):
            found = first_rao(items[0], field.message_type)
            if found is not None:
                return found
    return None


def settle_order(
    request: dict[str, Any], descriptor: Descriptor, tables: list[Columns], *, lists_all: bool
) -> list[str]:
    """The names of the request's details. Where nothing else gives them, the first file that has names does.

    `lists_all` says that `details` came from a table, and is not a few overrides.
    """
    listed, rao = listed_names(request), first_rao(request, descriptor)
    if rao is not None:
        return names_in(rao) or listed
    if "detail_names" not in descriptor.fields_by_name and "details" in descriptor.fields_by_name:
        return listed
    offered = next((table for table in tables if table.names), None)
    if "detail_names" in request or offered is None:
        return names_in(request) or listed
    if set(listed) == set(offered.names) or (lists_all and listed and offered.is_keyed):
        return listed
    if request.get("details") and not (listed and set(listed) < set(offered.names)) and not offered.is_keyed:
        return listed  # the entries name the channels, in order
    if "detail_names" in descriptor.fields_by_name:
        request["detail_names"] = offered.names
    return offered.names


def in_order(table: Columns, order: list[str]) -> Floats:
    rows = {name: index for index, name in enumerate(table.names)}
    if rows.keys() == set(order) and order:
        return table.values if table.names == order else table.values[[rows[name] for name in order]]
    if not table.is_keyed:
        if any(rows.get(name, index) != index for index, name in enumerate(order)):
            problem = "has a column that is named after one detail in the place of another"
            raise table.source.invalid(f"{problem}; list `column` in the order of the details")
        return table.values
    if not order:
        problem = "gives values by name, and the details have no names"
        raise table.source.invalid(f"{problem}; name every detail, in `details` or `detail_names`")
    known = set(order)
    if extra := [name for name in table.names if name not in known]:
        lacking = [name for name in order if name not in rows]
        advice = suggestion(extra[0], lacking[:20]) if lacking else "remove the row"
        raise table.source.invalid(f"has {_some(extra)}, which the case's details do not include; {advice}")
    raise table.source.invalid(f"lacks {_some([name for name in order if name not in rows])}; give every detail a row")


def _some(names: list[str]) -> str:
    return repr(names[0]) + (f" and {len(names) - 1:,} more" if len(names) > 1 else "")
