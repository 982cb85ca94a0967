#!/usr/bin/env python3
"""Times `abduce abox` beside `realize`, and `abduce tbox` beside `classify`, each pair on one file.

LUBM is LUBM(1) with its data, and GALEN is the GALEN ontology of 2,748 classes. Times are the least CPU time of several
runs, loading included. It exits with 1 if a ratio is above the goal.
"""

import argparse
import json
import math
import resource
import subprocess
import sys
from pathlib import Path

DEPARTMENT = "http://www.Department0.University0.edu/"
LUBM = [
    [f"<{DEPARTMENT}UndergraduateStudent0> Type Employee"],
    [f"<{DEPARTMENT}GraduateStudent0> Type Professor"],
    [f"<{DEPARTMENT}FullProfessor0> Type Student and TeachingAssistant"],
    [f"<{DEPARTMENT}AssistantProfessor0> Type Chair", "--roles"],
]
GALEN = [
    ["Gastritis SubClassOf Ulcer"],
    ["Knee SubClassOf Elbow"],
    ["Femur SubClassOf Liver"],
    ["Gastritis SubClassOf hasSpecificLocation some Duodenum"],
]


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(command: list[str], runs: int) -> tuple[float, bytes]:
    """The least CPU time of a command, and its JSON. One that reaches the time limit takes for ever."""
    times, output = [], b""
    for _ in range(runs):
        before = cpu_seconds()
        run = subprocess.run([*command, "--format", "json", "--timeout", "30"], capture_output=True, check=False)
        if run.returncode not in (0, 1, 3):
            sys.exit(f"{' '.join(command)}\n{run.stderr.decode(errors='replace')}")
        if run.returncode == 3:
            return math.inf, run.stdout
        times.append(cpu_seconds() - before)
        output = run.stdout
    return min(times), output


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("lubm", metavar="LUBM", type=Path)
    parser.add_argument("galen", metavar="GALEN", type=Path)
    parser.add_argument("--surnia", default="target/release/surnia", help="the program (default: %(default)s)")
    parser.add_argument("--runs", type=int, default=5, help="runs of each command (default: %(default)s)")
    parser.add_argument("--goal", type=float, default=10, help="the highest ratio that passes (default: %(default)s)")
    options = parser.parse_args()
    worst = 0.0
    for file, standard, task, questions in [
        (options.lubm, "realize", "abox", LUBM),
        (options.galen, "classify", "tbox", GALEN),
    ]:
        baseline, _ = measure([options.surnia, standard, str(file)], options.runs)
        print(f"{baseline:6.2f} s         {standard} {file.name}")
        for question in questions:
            command = [options.surnia, "abduce", task, str(file), "--max", "10", "--observation", *question]
            seconds, output = measure(command, options.runs)
            worst = max(worst, seconds / baseline)
            found = len(json.loads(output or b"{}").get("explanations", []))
            shown = " ".join(question).replace(DEPARTMENT, "")
            print(f"{seconds:6.2f} s {seconds / baseline:5.1f} x {found:2} for {shown}")
    print(f"worst ratio {worst:.1f}, goal {options.goal:g}")
    return int(worst > options.goal)


if __name__ == "__main__":
    sys.exit(main())
