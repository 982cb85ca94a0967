#!/usr/bin/env python3
"""Times `surnia explain --axiom` on inferred subsumptions, beside `surnia classify` and `robot explain`.

The subsumptions are a seeded sample. Up to half are direct ones that no axiom states, and the rest lead to a class two
or more levels up. Each time is that of a whole process. The exit status is 1 if a justification takes more than twice
as long as classification.
"""

import argparse
import json
import os
import random
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

THING = "http://www.w3.org/2002/07/owl#Thing"
ALLOWED_RATIO = 2


class Class(NamedTuple):
    iri: str
    name: str


Pair = tuple[Class, Class]


def output(command: list[str]) -> str:
    return subprocess.run(command, capture_output=True, check=True, encoding="utf-8").stdout


def seconds(command: list[str], cpu: bool, runs: int) -> float:
    """The least of several runs, in elapsed time or else in processor time."""
    times = []
    for _ in range(runs):
        started = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, command)
        times.append(usage.ru_utime + usage.ru_stime if cpu else time.perf_counter() - started)
    return min(times)


def sample(program: str, ontology: str, count: int) -> list[Pair]:
    graph = output([program, "classify", ontology, "--format", "dot"])
    nodes = re.findall(r'^  (\w+) \[label="(.*)", tooltip="(.*)"\];$', graph, re.MULTILINE)
    classes = {node: Class(iri, title.split(" ≡ ")[0]) for node, title, iri in nodes}
    parents: dict[Class, list[Class]] = {}
    inferred = []
    for below, above, style in re.findall(r"^  (\w+) -> (\w+)(.*);$", graph, re.MULTILINE):
        if classes[above].iri != THING:
            parents.setdefault(classes[below], []).append(classes[above])
            inferred += [(classes[below], classes[above])] if style else []
    rng = random.Random(1)
    pairs = rng.sample(inferred, min(count // 2, len(inferred)))
    for start in rng.sample(sorted(parents), len(parents)):
        path = [start]
        while path[-1] in parents:
            path.append(rng.choice(parents[path[-1]]))
        if len(pairs) < count and len(path) > 2:
            pairs.append((start, rng.choice(path[2:])))
    return pairs


def robot_seconds(options: argparse.Namespace, ontology: str, pair: Pair) -> float | None:
    """None if ROBOT finds no justification."""
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder) / "explanation.md"
        command = ["java", "-jar", options.robot, "explain", "--input", ontology, "--reasoner", options.reasoner]
        # ROBOT takes labels and local names, and no IRIs.
        names = [each.name if each.name.isalnum() else "'" + each.name.replace("'", "\\'") + "'" for each in pair]
        command += ["--axiom", " SubClassOf ".join(names), "--explanation", str(report)]
        taken = seconds(command, options.cpu, 1)
        return None if "No explanations found" in report.read_text(encoding="utf-8") else taken


def measure(options: argparse.Namespace, ontology: str) -> bool:
    pairs = sample(options.program, ontology, options.count)
    if not pairs:
        raise ValueError(f"{ontology} has no inferred subsumption")
    classify = seconds([options.program, "classify", ontology, "--format", "json"], options.cpu, options.runs)
    times, sizes = [], []
    for pair in pairs:
        axiom = f"SubClassOf(<{pair[0].iri}> <{pair[1].iri}>)"
        command = [options.program, "explain", ontology, "--axiom", axiom, "--format", "json"]
        sizes.append(len(json.loads(output(command))["justifications"][0]))
        times.append(seconds(command, options.cpu, options.runs))
        if options.verbose:
            print(f"{times[-1]:.3f} s, {sizes[-1]} axioms: {axiom}", file=sys.stderr)
    compared = pairs[:: max(1, len(pairs) // options.robot_count)][: options.robot_count] if options.robot else []
    theirs = [taken for pair in compared if (taken := robot_seconds(options, ontology, pair)) is not None]
    robot = f"{statistics.median(theirs):.1f} s ({len(theirs)} of {len(compared)} found)" if theirs else "-"
    median, slowest = statistics.median(times), max(times)
    print(
        f"| {Path(ontology).name} | {len(pairs)} | {min(sizes)} to {max(sizes)} | {classify:.3f} s"
        f" | {median:.3f} s ({median / classify:.2f}×) | {slowest:.3f} s ({slowest / classify:.2f}×) | {robot} |",
        flush=True,
    )
    return slowest <= ALLOWED_RATIO * classify


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("ontologies", nargs="+", metavar="ONTOLOGY")
    parser.add_argument("--program", default="target/release/surnia", help="default: %(default)s")
    parser.add_argument("--count", type=positive, default=20, help="subsumptions for each ontology; default: 20")
    parser.add_argument("--runs", type=positive, default=5, help="the best of this many runs counts; default: 5")
    parser.add_argument("--cpu", action="store_true", help="measure processor time, for a busy machine")
    parser.add_argument("--robot", metavar="JAR", help="time ROBOT too, once for each subsumption")
    parser.add_argument("--robot-count", type=positive, default=20, metavar="N", help="for at most N of them")
    parser.add_argument("--reasoner", default="ELK", help="ROBOT's reasoner; default: %(default)s")
    parser.add_argument("--verbose", action="store_true", help="show each subsumption")
    options = parser.parse_args()
    print("| Ontology | Subsumptions | Axioms in each | `classify` | `explain`, median | slowest | ROBOT, median |")
    print("|---|---|---|---|---|---|---|")
    try:
        verdicts = [measure(options, ontology) for ontology in options.ontologies]
    except (OSError, ValueError, subprocess.CalledProcessError) as error:
        parser.error(str(error))
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
