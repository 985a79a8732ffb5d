"""The installed libraries, command and manual page, the Debian package, and use as a subproject."""

import re
import shutil
from pathlib import Path

import circlet
import pytest

CONSUMER = Path(__file__).parent / "consumer"
ROUTES = "part,x,y,z,diameter\nred,0,0,0,2\nred,9,0,0,2\nblue,4,-5,5,2\nblue,4,5,5,2\n"


def check_rings(run, program, **variables):
    assert run(program, **variables).split() == ["3", "5", circlet.supported_isas()[-1]]


def check_routes(run, program, **variables):
    (run.folder / "routes.csv").write_text(ROUTES)
    page = run(program, "routes.csv", **variables)
    assert re.search(r"near.*red.*blue.*<td>3\.00</td><td>5\.00</td>", page)


def needed(run, program):
    return re.findall(r"NEEDED.*\[(.*)\]", run("readelf", "--dynamic", program))


def library_folder(prefix):
    return next(prefix.glob("**/libcirclet.so")).parent


@pytest.mark.parametrize("language", ["C", "CXX"])
def test_find_package(language, run, prefix):
    shutil.copytree(CONSUMER, run.folder / "project")
    run("cmake", "project", "-B", ".", f"-DLANGUAGE={language}", f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", ".")
    for form in ("shared", "static"):
        check_rings(run, f"./rings_{form}")
        check_routes(run, f"./check_{form}")
    assert "libcirclet.so.0" in needed(run, "rings_shared")
    assert not re.search("circlet|csv", " ".join(needed(run, "rings_static")))
    assert "circlet" not in " ".join(needed(run, "check_static"))


@pytest.mark.parametrize("static", [False, True], ids=["shared", "static"])
@pytest.mark.parametrize(
    ("package", "source", "check"),
    [("circlet", "rings.c", check_rings), ("circlet-io", "check.c", check_routes)],
)
def test_pkg_config(package, source, check, static, run, prefix):
    libraries = library_folder(prefix)
    query = ["pkg-config", "--cflags", "--libs", package, *["--static"] * static]
    flags = run(*query, PKG_CONFIG_PATH=libraries / "pkgconfig").split()
    run("cc", CONSUMER / source, "-o", "program", *flags, *["-static"] * static)
    check(run, "./program", LD_LIBRARY_PATH=libraries)


def test_every_public_header_is_installed_and_stands_alone(run, prefix, checkout):
    headers = sorted((prefix / "include/circlet").iterdir())
    assert [h.name for h in headers] == sorted(h.name for h in checkout.glob("include/circlet/*"))
    for language, standard in (("c", "c99"), ("c++", "c++11")):
        strict = [f"-std={standard}", "-Wall", "-Wpedantic", "-Werror", "-fsyntax-only"]
        run("cc", *strict, "-x", language, *headers)


def test_installed_files_do_not_name_the_build(prefix, checkout, build):
    for file in [*prefix.glob("**/*.cmake"), *prefix.glob("**/*.pc")]:
        assert not any(str(folder) in file.read_text() for folder in (checkout, build)), file


def test_command(prefix, check_command):
    check_command(prefix / "bin/circlet")


def test_manual_page_says_what_the_help_says(run, prefix):
    page = prefix / "share/man/man1/circlet.1"
    assert run("groff", "-man", "-ww", "-z", page) == ""
    manual = run("man", "--local-file", page, LC_ALL="C", MANWIDTH=200)
    assert "circlet - exact distances" in manual

    def words(text):
        return " ".join(re.sub(r"^[A-Z][a-z ]+:", "", text, flags=re.MULTILINE).split())

    overview = run(prefix / "bin/circlet", "--help")
    commands = re.findall(r"^  ([a-z]+) ", overview, re.MULTILINE)
    assert {"distance", "intersect", "clearance", "bench", "info"} <= set(commands)
    for text in [overview, *(run(prefix / "bin/circlet", name, "--help") for name in commands)]:
        for paragraph in text.split("\n\n"):
            assert words(paragraph) in " ".join(manual.split())


def test_debian_package(run, build, check_command):
    run("cpack", "--config", build / "CPackConfig.cmake", "-B", run.folder)
    [package] = run.folder.glob("circlet_*.deb")
    depends = set(re.findall(r"lib\w+", run("dpkg-deb", "--field", package, "Depends")))
    assert depends - {"libgomp1", "zlib1g"} == {"libc6", "libcsv3", "libexpat1", "libminizip1"}
    assert "ldconfig" in run("dpkg-deb", "--info", package, "postinst")
    run("dpkg-deb", "--extract", package, "root")
    usr = run.folder / "root/usr"
    assert ("libgomp1" in depends) == ("libgomp.so.1" in needed(run, usr / "bin/circlet"))
    assert (usr / "share/man/man1/circlet.1").exists()
    check_command(usr / "bin/circlet")
    libraries = library_folder(usr)
    run("cc", CONSUMER / "rings.c", "-I", usr / "include", "-L", libraries, "-lcirclet")
    check_rings(run, "./a.out", LD_LIBRARY_PATH=libraries)


def test_subproject_builds_the_library_alone(run, repository, like_main_build):
    """FetchContent calls add_subdirectory, so this covers both."""
    shutil.copytree(repository, run.folder / "circlet")
    source = f"-DCIRCLET_SOURCE={run.folder / 'circlet'}"
    folder = run.folder / "circlet" / like_main_build["SKBUILD_BUILD_DIR"]
    settings = ["-GNinja", "-DCMAKE_BUILD_TYPE=Release", "-DLANGUAGE=CXX", source]
    settings += like_main_build["CMAKE_ARGS"].split()
    run("cmake", CONSUMER, "-B", folder, *settings, **like_main_build)
    run("cmake", "--build", folder, **like_main_build)
    check_rings(run, folder / "rings_shared")
    check_rings(run, folder / "rings_static")
    assert not re.search("CSV|THREE|Iconv", (folder / "CMakeCache.txt").read_text())
    run("cmake", "--install", folder, "--prefix", "installed")
    assert not (run.folder / "installed").exists()
