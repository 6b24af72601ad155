"""Puts the example cases, which `hullfatigue new` copies, into the client package."""

from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class IncludeExamples(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        # A source distribution has them in place already, and nothing at this path.
        examples = Path(self.root).parent / "examples"
        for path in (*examples.glob("*.toml"), *examples.glob("data/*")):
            build_data["force_include"][str(path)] = f"hullfatigue/examples/{path.relative_to(examples).as_posix()}"
