#!/usr/bin/env python3
"""Times surnia as a whole process: beside other reasoners, and against itself on more threads or more input.

Runs are interleaved, and each figure is a median. Answers are not compared. Peak memory needs GNU time.
On a Linux virtual machine, a run from which the host took over 5% of the time is repeated, whichever program it was.
"""

import argparse
import math
import os
import re
import shlex
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

SUFFIXES = {".owl", ".owx", ".ofn", ".omn", ".rdf", ".ttl", ".obo"}
# Konclude does not end with one worker.
KONCLUDE = {"classify": "classification", "realize": "realization"}
ENTITY_IRI = re.compile(r'(<(?:Class|ObjectProperty|DataProperty|NamedIndividual) (?:abbreviated)?IRI="|<(?:Abbreviated)?IRI>)([^"<]*)')
STANDARD = re.compile(r"(owl|rdfs?|xsd):|http://www\.w3\.org/(2002/07/owl|2000/01/rdf-schema|2001/XMLSchema)#")
LOG_LINE = re.compile(r"^\s*([\d.]+)s\s+\w+\s+(loaded|compiled|classified)", re.MULTILINE)
MOST_STOLEN = 0.05


class Sample(NamedTuple):
    seconds: float
    megabytes: float
    log: str


def run(command: list[str], timeout: float) -> Sample | None:
    """One run, or None if it fails or takes too long."""
    timer = shutil.which("time")
    with tempfile.NamedTemporaryFile("r") as memory:
        timed = [timer, "-q", "-f", "%M", "-o", memory.name] if timer else []
        start = time.perf_counter()
        done = subprocess.run([*timed, "timeout", str(timeout), *command], stdout=subprocess.DEVNULL,
                              stderr=subprocess.PIPE, errors="replace", check=False)
        seconds = time.perf_counter() - start
        # Exit status 1 is surnia's answer for an inconsistent ontology, and a failure of anything else.
        answered = done.returncode == 0 or done.returncode == 1 and "--format" in command
        return Sample(seconds, int(memory.read() or 0) / 1024, done.stderr) if answered else None


def stolen_seconds() -> float:
    """How long the host has kept this machine's cores waiting, or 0 where that is not known."""
    counters = Path("/proc/stat")
    return int(counters.read_text(encoding="ascii").split()[8]) / os.sysconf("SC_CLK_TCK") if counters.exists() else 0


def run_undisturbed(command: list[str], options: argparse.Namespace) -> Sample | None:
    """The first run that the host left alone, or else the one that it disturbed least."""
    disturbed: list[tuple[float, Sample]] = []
    for _ in range(options.tries):
        before = stolen_seconds()
        sample = run(command, options.timeout)
        if not sample or (share := (stolen_seconds() - before) / sample.seconds) <= MOST_STOLEN:
            return sample
        disturbed.append((share, sample))
    share, sample = min(disturbed)
    print(f"the host took {share:.0%} of the time of: {shlex.join(command)}", file=sys.stderr)
    return sample


def race(commands: list[list[str]], options: argparse.Namespace) -> list[list[Sample]]:
    """The samples of each command. One that fails is not run again, and has none."""
    samples: list[list[Sample]] = [[] for _ in commands]
    for turn in range(options.runs):
        for command, found in zip(commands, samples):
            if len(found) == turn:
                sample = run_undisturbed(command, options)
                found[:] = [*found, sample] if sample else []
    return samples


def median(samples: list[Sample]) -> Sample | None:
    if not samples:
        return None
    return Sample(statistics.median(s.seconds for s in samples), statistics.median(s.megabytes for s in samples), "")


def surnia(options: argparse.Namespace, *arguments: object) -> list[str]:
    return [options.surnia, options.task, *map(str, arguments), "--format", "json"]


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(*cells: str) -> None:
    row(*cells)
    row("---", *["---:"] * (len(cells) - 1))


def show(sample: Sample | None) -> str:
    return f"{sample.seconds:.3f} s, {sample.megabytes:.0f} MB" if sample else "no answer"


def beside_peers(options: argparse.Namespace) -> None:
    peers = dict(peer.split("=", 1) for peer in options.peer)
    if shutil.which("Konclude"):
        peers.setdefault("Konclude", f"Konclude {KONCLUDE[options.task]} -w 2 -i {{}} -o {{out}}.owx")
    if shutil.which("robot") and options.task == "classify":
        peers.setdefault("HermiT", "robot reason --reasoner hermit -i {} -o {out}.ofn")
    header("Ontology", "surnia", *peers, "Ratio to the fastest")
    points: list[tuple[str, float, float]] = []
    with tempfile.TemporaryDirectory() as scratch:
        for file in sorted((f for f in options.folder.iterdir() if f.suffix in SUFFIXES), key=lambda f: f.stat().st_size):
            others = [[word.format(file, out=f"{scratch}/out") for word in shlex.split(line)] for line in peers.values()]
            ours, *theirs = map(median, race([surnia(options, file), *others], options))
            best = min((sample.seconds for sample in theirs if sample), default=None)
            if ours and best:
                points.append((file.stem, ours.seconds, best))
            row(file.stem, show(ours), *map(show, theirs), f"{ours.seconds / best:.2f}" if ours and best else "")
    if points:
        print(f"\nGeometric mean of {len(points)} ratios: {statistics.geometric_mean(a / b for _, a, b in points):.2f}")
        if options.plot:
            options.plot.write_text(plot(points), encoding="utf-8")


def plot(points: list[tuple[str, float, float]]) -> str:
    """One line for each ontology, from surnia's time to the fastest peer's, on a logarithmic axis."""
    low = math.floor(math.log10(min(min(point[1:]) for point in points)))
    high = math.ceil(math.log10(max(max(point[1:]) for point in points)))
    bottom = 50 + 16 * len(points)

    def x(seconds: float) -> int:
        return round(150 + 540 * (math.log10(seconds) - low) / max(high - low, 1))

    parts = ['<rect width="100%" height="100%" fill="white"/>',
             '<text x="150" y="20"><tspan fill="#0b63b8">● surnia</tspan><tspan dx="20" fill="#b8560b">● fastest peer</tspan></text>']
    for power in range(low, high + 1):
        at = x(10.0**power)
        parts.append(f'<path d="M{at} 32V{bottom}" stroke="#ddd"/>'
                     f'<text x="{at}" y="{bottom + 16}" text-anchor="middle">{10.0**power:g} s</text>')
    for number, (name, ours, theirs) in enumerate(sorted(points, key=lambda point: point[2])):
        y, label = 44 + 16 * number, name.replace("&", "&amp;").replace("<", "&lt;")
        parts.append(f'<text x="140" y="{y + 4}" text-anchor="end">{label}</text>'
                     f'<path d="M{x(ours)} {y}H{x(theirs)}" stroke="#999"/>'
                     f'<circle cx="{x(ours)}" cy="{y}" r="4" fill="#0b63b8"/><circle cx="{x(theirs)}" cy="{y}" r="4" fill="#b8560b"/>')
    size = f'width="720" height="{bottom + 26}" font-family="sans-serif" font-size="12"'
    return "\n".join([f'<svg xmlns="http://www.w3.org/2000/svg" {size}>', *parts, "</svg>\n"])


def on_threads(options: argparse.Namespace) -> None:
    def between(samples: list[Sample], first: str) -> float:
        """A log of several processes gives the time of each."""
        spans = [float(at["classified"]) - float(at[first]) for sample in samples for log in sample.log.split("\0")
                 if (at := {event: time for time, event in LOG_LINE.findall(log)})]
        return statistics.median(spans)

    header("Ontology", "One thread", f"{options.threads} threads", "Speed-up", "With compiling", f"{options.threads} processes")
    for file in options.files:
        single, several = (surnia(options, file, "-vv", "--threads", count) for count in (1, options.threads))
        # What the cores give to work that shares nothing is the most that threads could gain.
        logged = f"(printf '%s\\0' \"$({shlex.join(single)} 2>&1 >/dev/null)\" >&2) & "
        one, more, apart = race([single, several, ["sh", "-c", logged * options.threads + "wait"]], options)
        if not (one and more and apart):
            sys.exit(f"{file}: no answer")
        alone, together = between(one, "compiled"), between(more, "compiled")
        row(file.stem, f"{alone:.3f} s", f"{together:.3f} s", f"{alone / together:.2f}",
            f"{between(one, 'loaded') / between(more, 'loaded'):.2f}",
            f"{options.threads * alone / between(apart, 'compiled'):.2f}")


def compare(inputs: list[tuple[str, list[Path]]], options: argparse.Namespace) -> None:
    results = list(map(median, race([surnia(options, *files) for _, files in inputs], options)))
    for (name, _), result in zip(inputs, results):
        first = results[0]
        ratios = [f"{a / b:.2f}" if b else "" for a, b in zip(result[:2], first[:2])] if result and first else ["", ""]
        row(name, show(result), *ratios)


def inputs_to_first(options: argparse.Namespace) -> None:
    header("Input", "surnia", "Time to the first", "Memory to the first")
    sets = [[Path(path) for path in text.split("+")] for text in options.inputs]
    compare([(" + ".join(path.name for path in files), files) for files in sets], options)


def in_copies(options: argparse.Namespace) -> None:
    def renamed(text: str, suffix: str) -> str:
        return ENTITY_IRI.sub(lambda found: found[0] + ("" if STANDARD.match(found[2]) else suffix), text)

    header("Input", "surnia", "Time to one copy", "Memory to one copy")
    for file in options.files:
        text = file.read_text(encoding="utf-8")
        with tempfile.TemporaryDirectory() as scratch:
            copies = [Path(scratch, f"{number}.owx") for number in range(options.count)]
            for number, copy in enumerate(copies):
                anonymous = re.sub(r'\s(ontology|version)IRI="[^"]*"', "", text, count=2)
                copy.write_text(renamed(anonymous, f"-{number}"), encoding="utf-8")
            compare([(file.stem, copies[:1]), (f"{options.count} × {file.stem}", copies)], options)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--surnia", default=str(Path(__file__).resolve().parents[1] / "target/release/surnia"))
    parser.add_argument("--task", choices=list(KONCLUDE), default="classify")
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--tries", type=int, default=5, help="for each run, while the host disturbs it")
    parser.add_argument("--timeout", type=float, default=120, metavar="SECONDS")
    kinds = parser.add_subparsers(required=True)
    peers = kinds.add_parser("peers", help="beside Konclude and ROBOT's HermiT if they are on the PATH, and any --peer")
    peers.add_argument("folder", type=Path, help="ontologies that every reasoner can read, with imports merged")
    peers.add_argument("--peer", action="append", default=[], metavar="NAME=COMMAND", help="{} stands for the file")
    peers.add_argument("--plot", type=Path, metavar="FILE.svg")
    peers.set_defaults(measure=beside_peers)
    threads = kinds.add_parser("threads", help="the time from compiled to classified, on one thread and on more")
    threads.add_argument("files", type=Path, nargs="+")
    threads.add_argument("--threads", type=int, default=2)
    threads.set_defaults(measure=on_threads)
    copies = kinds.add_parser("copies", help="renamed copies of an OWL/XML file, read together")
    copies.add_argument("files", type=Path, nargs="+")
    copies.add_argument("--count", type=int, default=10)
    copies.set_defaults(measure=in_copies)
    inputs = kinds.add_parser("inputs", help="each input against the first: other syntaxes, or added axioms")
    inputs.add_argument("inputs", nargs="+", metavar="FILE[+FILE]")
    inputs.set_defaults(measure=inputs_to_first)
    options = parser.parse_args()
    if not shutil.which(options.surnia):
        parser.error(f"{options.surnia} is not there: run `cargo build --release`")
    options.measure(options)


if __name__ == "__main__":
    main()
