"""The sections whose programs time themselves, since their setup outlasts what they measure."""

import importlib.util
import os
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from .manual import ISA_TITLES, Cell, table
from .measure import Bench, Word, rows_of
from .timing import Figure, race

BENCH = Path(__file__).resolve().parents[1]
# Rounds go on for no longer than this, once there have been enough to compare.
MOST_SECONDS = 60


@dataclass(frozen=True)
class Row:
    """One line of a program's CSV, with the times that were asked for over all rounds."""

    text: dict[str, str]
    times: list[Figure]

    def count(self, name: str) -> int:
        return int(self.text[name])


def repeated(bench: Bench, commands: Sequence[Sequence[Word]], *times: str) -> list[Row]:
    """Runs the commands in turns, and gives all their rows."""
    env = {**os.environ, "PYTHONPATH": str(bench.build / "python")}
    rows: list[dict[str, str]] = []

    def run_round() -> list[float]:
        rows[:] = [row for command in commands for row in rows_of(*command, env=env)]
        return [float(row[name]) for row in rows for name in times]

    figures = iter(race(run_round, bench.most_rounds, MOST_SECONDS))
    return [Row(row, [next(figures) for _ in times]) for row in rows]


def scene_case(bench: Bench, program: str, case: str, count: int, *more: int) -> list[Word]:
    path = bench.build / "bench" / "scene" / f"bench_{program}"
    return [path, case, count // 500 if bench.smoke else count, *more]


def scenes(bench: Bench) -> list[str]:
    cases = [("tori", 1_000_000), ("tori-step", 1_000_000), ("tori-clearance", 1_000_000)]
    rows: list[list[Cell]] = []
    for case, count in [*cases, ("placements", 10_000), ("cables", 1000)]:
        commands = [scene_case(bench, "scene", case, count, threads, 1) for threads in (1, 2)]
        one, two = repeated(bench, commands, "seconds")
        counts = [one.count("megabytes"), one.count("found")]
        rows.append([f"`{case}`", one.count("count"), *one.times, *two.times, *counts])
    return [table(["case", "count", "1 thread", "2 threads", "peak MB", "found"], rows)]


def scene_peers(bench: Bench) -> list[str]:
    rows: list[list[Cell]] = []
    for case, count in (("tori", 1_000_000), ("surface", 1_000_000), ("space", 200_000)):
        command = scene_case(bench, "scene_embree", case, count, 1)
        if Path(str(command[0])).exists():
            (row,) = repeated(bench, [command], "circlet_seconds", "embree_seconds")
            ours, theirs = row.times
            rows.append([f"`{case}`", "Embree", row.count("count"), ours, theirs, theirs / ours])
    for case, count in (("tori", 10_000), ("cables", 1000)):
        commands = [scene_case(bench, "scene", case, count, 1, 2)]
        commands += [scene_case(bench, "scene_fcl", case, count)]
        if Path(str(commands[1][0])).exists():
            first, second = repeated(bench, commands, "seconds")
            ours, theirs = first.times[0], second.times[0]
            rows.append([f"`{case}`", "FCL", first.count("count"), ours, theirs, theirs / ours])
    header = ["case", "peer", "count", "circlet", "peer's time", "ratio"]
    return [table(header, rows, labels=2)] if rows else []


def simulation(bench: Bench) -> list[str]:
    found = repeated(bench, [[bench.program("simulation")]], "ns_per_pair", "baseline_ns_per_pair")
    rows: list[list[Cell]] = [
        [
            *(row.text["case"], ISA_TITLES[row.text["isa"]], row.text["baseline"]),
            *(*row.times, row.times[0] / row.times[1]),
        ]
        for row in found
    ]
    header = ["case", "instruction set", "beside", "its time", "the other's", "ratio"]
    return [table(header, rows, labels=3)]


def files(bench: Bench) -> list[str]:
    (kbl,) = repeated(bench, [[bench.program("kbl")]], "read_and_check_ms", "expat_ms")
    ours, theirs = (time.times(1e-3) for time in kbl.times)
    rows: list[list[Cell]] = [["KBL", "expat, parsing alone", ours, theirs, theirs / ours]]
    if importlib.util.find_spec("ifcclash") and not bench.smoke:
        command = [sys.executable, BENCH / "ifc_clash.py", bench.build / "circlet", "--passes", "1"]
        (ifc,) = repeated(bench, [[str(word) for word in command]], "circlet_s", "ifcclash_s")
        rows.append(["IFC", "IfcClash", *ifc.times, ifc.times[1] / ifc.times[0]])
    return [table(["file", "peer", "circlet", "peer's time", "ratio"], rows, labels=2)]


def python(bench: Bench) -> list[str]:
    script: list[Word] = [sys.executable, BENCH / "python_overhead.py"]
    batches = [*script, bench.build / "circlet", "--count", 1000 if bench.smoke else 1_000_000]
    rows: list[list[Cell]] = []
    for command, baseline, column in (
        ([*script, "--one-pair"], "`numpy.linalg.norm`", "norm_ns"),
        (batches, "the C call", "c_ns_per_pair"),
    ):
        for row in repeated(bench, [command], "python_ns_per_pair", column):
            ours, theirs = row.times
            rows.append(
                [row.text["query"], baseline, row.count("count"), ours, theirs, ours / theirs]
            )
    return [table(["query", "beside", "pairs", "its time", "the other's", "ratio"], rows, 2)]
