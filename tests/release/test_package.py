import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest


def test_help_imports_nothing_heavy():
    script = (
        "import sys; from lexforge.cli import cli; cli(['--help'], standalone_mode=False);"
        "sys.exit(str(heavy) if (heavy := {'numpy', 'duckdb', 'flask'} & {*sys.modules}) else 0)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_the_wheel_holds_one_name_and_works_away_from_the_checkout(run, root):
    wheels = pytest.importorskip("hatchling.builders.wheel")
    [wheel] = wheels.WheelBuilder(str(root)).build(directory=".", versions=["standard"])
    zipfile.ZipFile(wheel).extractall("site")
    assert [path.name for path in Path("site").glob("*") if "." not in path.name] == ["lexforge"]

    def installed(*args):
        settings = os.environ | {"PYTHONPATH": str(Path("site").resolve())}
        return subprocess.check_output([sys.executable, *args], env=settings, text=True)

    embedded = installed("-c", "from lexforge.project.workspace import EMBEDDED; print(EMBEDDED)")
    assert embedded.strip().endswith("site/lexforge/default")
    assert installed("-m", "lexforge", "translate", "O gato dorme.") == "GATO DORMIR\n"
    installed("-m", "lexforge", "init", "copy", "--sample")
    assert Path("copy/pivots/es-pt.tsv").is_file()
