"""The Python package, installed into new virtual environments."""

import re
import sys
import zipfile
from pathlib import Path

import circlet
import pytest

JOB = """
import sys, circlet
assert circlet.__file__.startswith(sys.prefix)
rings = circlet.Circle([[0, 0, 0], [5, 0, 4]], [0, 0, 1], 1)
print(round(circlet.distance(rings[0], rings[1]).distance, 9), circlet.supported_isas())
result = circlet.clearance(rings, minimum=6)
result.write_report("rings.html")
print(result.violations[0].status)
"""


# What every manylinux system has.
SYSTEM_LIBRARIES = {"libc", "libm", "libz", "libdl", "libpthread", "librt", "libgcc_s"}


@pytest.fixture
def pip(run, like_main_build):
    """The pip of the tests' own environment, set to work on a new and empty one."""
    run(sys.executable, "-m", "venv", "--without-pip", "venv")
    temporary = run.folder / "temporary"
    temporary.mkdir()

    def call(*arguments):
        return run(
            *(sys.executable, "-m", "pip", "--python", "venv/bin/python", *arguments),
            TMPDIR=temporary,
            **like_main_build,
        )

    return call


def check_package(run, check_command):
    assert run("venv/bin/python", "-c", JOB) == f"5.0 {circlet.supported_isas()}\nnear\n"
    assert "WebGLRenderer" in (run.folder / "rings.html").read_text()
    check_command("venv/bin/circlet")
    # Only the converter knows which extra is missing, so the command has found it.
    (run.folder / "model.ifc").write_text("ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('IFC4'));\n")
    assert "circlet[ifc]" in run("venv/bin/circlet", "info", "model.ifc", status=2, PATH="")


def test_install_from_git(run, pip, repository, check_command):
    pip("install", "--no-compile", f"git+{repository.as_uri()}")
    check_package(run, check_command)


def test_self_contained_wheel_from_the_source_archive(
    run, pip, repository, check_command, like_main_build
):
    make_archive = "import sys, scikit_build_core.build as b; b.build_sdist(sys.argv[1])"
    run(sys.executable, "-c", make_archive, run.folder, cwd=repository)
    [archive] = run.folder.glob("circlet-*.tar.gz")
    variables = {"PYTHON": sys.executable, "TMPDIR": run.folder / "temporary", **like_main_build}
    run(repository / "scripts/wheel", "dist", archive, **variables)
    [wheel] = run.folder.glob("dist/circlet-*-cp310-abi3-manylinux_*.whl")
    names = zipfile.ZipFile(wheel).namelist()
    assert {"circlet/py.typed", "circlet/_circlet.abi3.so"} <= set(names)
    licences = {Path(name).name for name in names if ".dist-info/licenses/" in name}
    assert {"libcsv3", "libexpat1", "libminizip1", "libgomp1", "LGPL-2.1"} <= licences
    assert not [name for name in names if name.endswith((".c", ".h", ".a", ".cmake", ".pc"))]
    pip("install", "--no-compile", wheel)
    check_package(run, check_command)

    [packages] = run.folder.glob("venv/lib/*/site-packages")
    for program in ("circlet/_circlet.abi3.so", "circlet.scripts/circlet"):
        loaded = re.findall(r"(lib[a-z_]+)\S* => (\S+)", run("ldd", packages / program))
        outside = {name for name, path in loaded if packages not in Path(path).parents}
        assert outside <= SYSTEM_LIBRARIES
        assert {"libcsv", "libexpat", "libminizip", "libgomp"} <= {name for name, _ in loaded}


def test_a_missing_build_dependency_is_named(run, repository):
    build_wheel = "import sys, scikit_build_core.build as b; b.build_wheel(sys.argv[1])"
    no_headers = f"-DCMAKE_FIND_ROOT_PATH={run.folder} -DCMAKE_FIND_ROOT_PATH_MODE_INCLUDE=ONLY"
    command = [sys.executable, "-c", build_wheel, run.folder]
    printed = run(*command, cwd=repository, status=1, CMAKE_ARGS=no_headers)
    assert "apt-get install gcc libsimde-dev libcsv-dev libexpat1-dev libminizip-dev" in printed
