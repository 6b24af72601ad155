"""What each release promised: a folder for each, which never changes once it is there.

`python -m tests.released` freezes the current version. The stored results guard compatibility, not correctness. One
may be edited only to correct a wrong result, in the commit that corrects it.
"""

import inspect
import json
import math
from pathlib import Path

import click

import hullfatigue
from hullfatigue import fleet
from hullfatigue.cli import main

FOLDER = Path(__file__).parent

# Wording may change, and so may what a stored state's bytes look like, as long as it opens.
FREE_TO_CHANGE = {"engine_version", "message", "edition", "basis", "trace", "state"}


def releases():
    return sorted(path.parent for path in FOLDER.glob("*/surface.json"))


def surface():
    """Every public name, argument, command, flag and environment variable, each as a line."""
    return sorted({*python_surface(), *command_surface()})


def python_surface():
    for name in fleet.__all__:
        yield from signature_lines(f"fleet.{name}", getattr(fleet, name))
    for name in hullfatigue.__all__:
        item = getattr(hullfatigue, name)
        yield from signature_lines(name, item)
        if inspect.isclass(item):
            yield from (f"{name} is a {base.__name__}" for base in item.__mro__ if issubclass(base, BaseException))
            for member, value in inspect.getmembers(item, inspect.isfunction):
                if not member.startswith("_"):
                    yield from signature_lines(f"{name}.{member}", value)


def signature_lines(name, item):
    yield name
    if inspect.isfunction(item) or inspect.isfunction(getattr(item, "__init__", None)):
        for position, parameter in enumerate(inspect.signature(item).parameters.values()):
            if parameter.kind is parameter.POSITIONAL_OR_KEYWORD:
                yield f"{name} takes {parameter.name} at {position}"
            if parameter.default is not parameter.empty:
                yield f"{name} can do without {parameter.name}"
            elif parameter.kind is parameter.KEYWORD_ONLY:
                yield f"{name} takes {parameter.name}"


def command_surface():
    for name, command in main.commands.items():
        yield f"hullfatigue {name}"
        for option in command.params:
            if isinstance(option, click.Option):
                words = [*option.opts, *option.secondary_opts, *([option.envvar] if option.envvar else [])]
                yield from (f"hullfatigue {name} {word}" for word in words)


def without_free_parts(value):
    if isinstance(value, dict):
        return {key: without_free_parts(item) for key, item in value.items() if key not in FREE_TO_CHANGE}
    return [without_free_parts(item) for item in value] if isinstance(value, list) else value


def broken_promises(promised, given, path="", scale=1.0):
    """Where today's output lacks or alters something of the promised one. It may have more keys and more notices."""
    if isinstance(promised, dict) and isinstance(given, dict):
        for key, value in promised.items():
            if key not in given:
                yield f"{path}.{key} is gone"
            elif key == "notices":
                yield from (
                    f"{path}: notice {n['code']} is gone" for n in value if n not in without_free_parts(given[key])
                )
            else:
                yield from broken_promises(value, given[key], f"{path}.{key}")
    elif isinstance(promised, list) and isinstance(given, list) and len(promised) == len(given):
        largest = max((abs(item) for item in promised if isinstance(item, float)), default=1.0)
        for index, pair in enumerate(zip(promised, given, strict=True)):
            yield from broken_promises(*pair, f"{path}[{index}]", largest)
    elif isinstance(promised, float) and isinstance(given, float):
        # Instruction sets and SciPy's releases round differently; some entries of a list are zero but for that.
        if not math.isclose(promised, given, rel_tol=1e-7, abs_tol=1e-12 * scale):
            yield f"{path} was {promised} and is {given}"
    elif (type(promised), promised) != (type(given), given):
        yield f"{path} was {json.dumps(promised)[:80]} and is {json.dumps(given)[:80]}"
