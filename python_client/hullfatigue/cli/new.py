import re
from pathlib import Path

import click

from hullfatigue.errors import InvalidInputError, suggestion

# A wheel carries the examples inside the package; a checkout has them at its top.
_PACKAGE = Path(__file__).parents[1]
_EXAMPLES = _PACKAGE / "examples" if (_PACKAGE / "examples").is_dir() else _PACKAGE.parents[1] / "examples"


@click.command()
@click.argument("method", required=False)
@click.option("--folder", type=click.Path(path_type=Path), default=".", help="Where to write.  [default: here]")
def new(method: str | None, folder: Path) -> None:
    """Write a commented case file that runs, with its data. Without METHOD, list the methods."""
    examples = {path.stem: path.read_text(encoding="utf-8") for path in sorted(_EXAMPLES.glob("*.toml"))}
    if method is None:
        width = max(map(len, examples))
        for name, text in examples.items():
            click.echo(f"{name:<{width}}  {_first_sentence(text)}")
        return
    if method not in examples:
        raise InvalidInputError("METHOD", f"{method!r} is unknown; {suggestion(method, examples)}")
    data = (path for pattern in re.findall(r'"(data/[^"]+)"', examples[method]) for path in _EXAMPLES.glob(pattern))
    names = [f"{method}.toml", *(path.relative_to(_EXAMPLES).as_posix() for path in data)]
    try:
        _write({folder / name: (_EXAMPLES / name).read_bytes() for name in names})
    except OSError as error:
        raise InvalidInputError(str(error.filename), f"cannot be written: {error.strerror}") from None
    click.echo(f"Written. Next: hullfatigue run {folder / names[0]}", err=True)


def _first_sentence(case_text: str) -> str:
    return re.split(r"\.\s|\n[^#]", case_text.replace("\n# ", " "), maxsplit=1)[0].removeprefix("# ")


def _write(files: dict[Path, bytes]) -> None:
    for path, content in files.items():
        if path.exists() and path.read_bytes() != content:
            raise InvalidInputError(str(path), "exists already; move it, or choose another --folder")
    for path, content in files.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
