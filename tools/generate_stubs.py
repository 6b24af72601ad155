"""Write python_client/hullfatigue/v1 and docs/interface.md from proto/, or with --check fail if they have drifted."""

import filecmp
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from google.protobuf.descriptor_pb2 import FileDescriptorSet

from interface_page import interface_page
from typed_interface import typed_modules

ROOT = Path(__file__).resolve().parent.parent
STUBS = ROOT / "python_client" / "hullfatigue" / "v1"
PAGE = ROOT / "docs" / "interface.md"


def generate(folder: Path) -> tuple[Path, str]:
    """The package of stubs, written under the folder, and the text of the page."""
    protos = sorted(str(path.relative_to(ROOT / "proto")) for path in (ROOT / "proto").rglob("*.proto"))
    image = folder / "image.binpb"
    outputs = [f"--{kind}_out={folder}" for kind in ("python", "grpc_python", "mypy")]
    options = ["-I.", f"--descriptor_set_out={image}", "--include_source_info"]
    protoc = [sys.executable, "-m", "grpc_tools.protoc", *options, *outputs, "--mypy_opt=quiet", *protos]
    subprocess.run(protoc, cwd=ROOT / "proto", check=True)
    package = folder / "hullfatigue" / "v1"
    files = FileDescriptorSet.FromString(image.read_bytes()).file
    for file in files:
        if not file.service:
            (package / f"{Path(file.name).stem}_pb2_grpc.py").unlink()
    for name, text in typed_modules(files).items():
        (package / name).write_text(text)
    return package, interface_page(files)


def drifted_files(fresh: Path) -> list[str]:
    names = {path.name for folder in (fresh, STUBS) for path in folder.glob("*.py*")}
    _, different, missing = filecmp.cmpfiles(fresh, STUBS, sorted(names), shallow=False)
    return different + missing


def main() -> str | None:
    with tempfile.TemporaryDirectory() as folder:
        fresh, page = generate(Path(folder))
        if "--check" in sys.argv:
            drifted = drifted_files(fresh) + ([] if PAGE.read_text(encoding="utf-8") == page else [PAGE.name])
            return f"Run `tox -e stubs`. These differ from proto/: {', '.join(drifted)}" if drifted else None
        shutil.rmtree(STUBS, ignore_errors=True)
        shutil.copytree(fresh, STUBS)
        PAGE.write_text(page, encoding="utf-8")
    return None


if __name__ == "__main__":
    sys.exit(main())
