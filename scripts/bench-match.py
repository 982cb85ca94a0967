#!/usr/bin/env python3
"""Times `match --top 20` on generated listings for ontologies/hotels.owl, whole process, one request at a time.

It fails if ten times the offers take more than 13 times as long, if memory passes 300 MB, or if the ranking is not
100 times as fast as a --peer merely sorts offers into kinds. A peer is a command that takes the ontology's path as its
last argument, reads lines of `sat CLASS` in functional syntax, and answers each with a line of `true` or `false`.
"""

import argparse
import csv
import itertools
import json
import os
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from random import Random
from typing import NamedTuple

HOTELS = Path(__file__).resolve().parent.parent / "ontologies/hotels.owl"
NAMESPACE = "http://example.org/hotels#"
XSD = "http://www.w3.org/2001/XMLSchema#"
TOP, MOST_MEGABYTES, MOST_GROWTH, LEAST_RATIO = 20, 300, 13, 100

KINDS = ["Hotel", "Hotel", "BoutiqueHotel", "Resort", "GuestHouse", "Apartment", "Hostel", "Campsite"]
TOWNS = ["Camogli", "Levanto", "Tavira", "Lagos", "Seefeld", "Innsbruck", "Milan"]
TRAITS = [("Quiet", "Lively"), ("PetFriendly", "NoPets"), ("ChildFriendly", "AdultsOnly"), ("StepFree", "StairsOnly")]
FACILITIES = ["IndoorPool", "OutdoorPool", "Sauna", "SteamRoom", "ThermalBath", "Gym", "Restaurant", "Bar", "Garage"]
FACILITIES += ["CarPark", "Playground", "MeetingRoom", "WiFi"]
ROOMS = ["SingleRoom", "DoubleRoom", "FamilyRoom", "Suite"]
EQUIPMENT = ["Desk", "Balcony", "Kitchenette", "AirConditioning", "Shower", "BathTub", "Cot"]
VIEWS = ["SeaView", "LakeView", "MountainView", "GardenView"]


class Class(NamedTuple):
    manchester: str
    functional: str


class Timing(NamedTuple):
    seconds: float
    megabytes: float


def name(local: str) -> Class:
    return Class(local, f"<{NAMESPACE}{local}>")


def every(parts: list[Class]) -> Class:
    if len(parts) == 1:
        return parts[0]
    manchester, functional = zip(*parts, strict=True)
    return Class(" and ".join(manchester), f"ObjectIntersectionOf({' '.join(functional)})")


def restriction(role: str, word: str, constructor: str, filler: Class) -> Class:
    inner = f"({filler.manchester})" if " " in filler.manchester else filler.manchester
    return Class(f"{role} {word} {inner}", f"{constructor}<{NAMESPACE}{role}> {filler.functional})")


def at_least(number: int, role: str, filler: Class) -> Class:
    if number == 1:
        return restriction(role, "some", "ObjectSomeValuesFrom(", filler)
    return restriction(role, f"min {number}", f"ObjectMinCardinality({number} ", filler)


def has(role: str, local: str) -> Class:
    return at_least(1, role, name(local))


def in_each_room(equipment: str) -> Class:
    return restriction("hasRoom", "only", "ObjectAllValuesFrom(", has("hasEquipment", equipment))


def value(role: str, number: int) -> Class:
    return Class(f"{role} value {number}", f'DataHasValue(<{NAMESPACE}{role}> "{number}"^^<{XSD}integer>)')


def costs_at_most(euros: int) -> Class:
    bound = f'DatatypeRestriction(<{XSD}integer> <{XSD}maxInclusive> "{euros}"^^<{XSD}integer>)'
    return Class(f"price some integer[<= {euros}]", f"DataSomeValuesFrom(<{NAMESPACE}price> {bound})")


def listings(seed: int) -> Iterator[Class]:
    rng = Random(seed)
    while True:
        parts = [name(rng.choice(KINDS)), restriction("locatedIn", "value", "ObjectHasValue(", name(rng.choice(TOWNS)))]
        facts = [value("price", int(rng.gammavariate(4, 30))), value("stars", rng.randint(1, 5))]
        facts += [value("floors", rng.randint(1, 6)), in_each_room(rng.choice(EQUIPMENT))]
        parts += [fact for fact in facts if rng.random() < 0.7]
        parts += [name(rng.choices(pair, [3, 1])[0]) for pair in TRAITS if rng.random() < 0.5]
        parts += [has("hasFacility", each) for each in rng.sample(FACILITIES, rng.randint(1, 7))]
        for kind in rng.sample(ROOMS, rng.randint(1, 2)):
            room = [name(kind), *(has("hasEquipment", each) for each in rng.sample(EQUIPMENT, rng.randint(0, 3)))]
            room += [has("hasView", view) for view in rng.sample(VIEWS, rng.randint(0, 1))]
            parts.append(at_least(rng.randint(1, 4), "hasRoom", every(room)))
        yield every(parts)


def requests(seed: int, count: int) -> list[Class]:
    """From two parts, which many offers meet, to eight, which none may."""
    rng, made = Random(-seed), []
    for number in range(count):
        wishes = [costs_at_most(rng.randrange(70, 200, 10)), name("BySea"), name(rng.choice(TRAITS)[0])]
        wishes += [has("hasFacility", each) for each in rng.sample(["Pool", "Spa", "Parking", "Gym", "Lift"], 2)]
        wishes += [at_least(rng.randint(2, 4), "hasRoom", name(rng.choice([*ROOMS, "RoomWithAView"])))]
        wishes += [in_each_room(rng.choice(EQUIPMENT))]
        kind = rng.choice(["Accommodation", "Hotel", "SpaHotel", "FamilyHotel", "BusinessHotel"])
        made.append(every([name(kind), *rng.sample(wishes, 1 + 7 * number // count)]))
    return made


def write_table(path: Path, seed: int, count: int) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        rows = ((f"n{at}", offer.manchester) for at, offer in zip(range(count), listings(seed), strict=False))
        csv.writer(file).writerows(itertools.chain([("id", "description")], rows))


def rank(program: str, table: Path, count: int, request: Class) -> Timing:
    command = [program, "match", str(HOTELS), "--offers", str(table), "--request", request.manchester]
    started = time.monotonic()
    with subprocess.Popen([*command, "--top", str(TOP), "--format", "json"], stdout=subprocess.PIPE) as process:
        assert process.stdout
        answer = json.load(process.stdout)
        _, status, usage = os.wait4(process.pid, 0)
    assert status == 0 and answer["offers"] == count and len(answer["matches"]) == TOP, "the ranking is not whole"
    return Timing(time.monotonic() - started, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))


def peer_rate(command: str, pairs: Iterator[tuple[Class, Class]], seconds: float) -> float:
    """Offers a second, without the peer's start."""
    pipe = subprocess.PIPE
    with subprocess.Popen([*shlex.split(command), str(HOTELS)], stdin=pipe, stdout=pipe, text=True) as peer:

        def sat(*classes: str) -> bool:
            assert peer.stdout
            print(f"sat ObjectIntersectionOf({classes[0]} {classes[-1]})", file=peer.stdin, flush=True)
            return {"true": True, "false": False}[peer.stdout.readline().strip()]

        sat(name("Hotel").functional, name("Quiet").functional)
        started, done = time.monotonic(), 0
        while time.monotonic() - started < seconds:
            offer, request = (each.functional for each in next(pairs))
            if sat(offer, request):
                sat(offer, f"ObjectComplementOf({request})")
                sat(request, f"ObjectComplementOf({offer})")
            else:
                sat(offer)
            done += 1
        return done / (time.monotonic() - started)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", nargs="?", default="target/release/surnia", help="default: %(default)s")
    parser.add_argument("--count", type=int, default=100_000, help="how many offers (default: %(default)s)")
    parser.add_argument("--requests", type=int, default=20, help="how many requests (default: %(default)s)")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--peer", metavar="COMMAND", help="a reasoner to compare with")
    parser.add_argument("--peer-seconds", type=float, default=30)
    options = parser.parse_args()
    wanted, means, missed = requests(options.seed, options.requests), [], []

    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder, "offers.csv")
        for count in (options.count // 10, options.count):
            write_table(table, options.seed, count)
            timings = [rank(options.program, table, count, request) for request in wanted]
            means.append(sum(timing.seconds for timing in timings) / len(timings))
            slowest, megabytes = (max(column) for column in zip(*timings, strict=True))
            print(f"{count:>9,} offers: {means[-1]:.2f} s a request (slowest {slowest:.2f} s),", end=" ")
            print(f"{count / means[-1]:,.0f} offers/s, at most {megabytes:.0f} MB", flush=True)
            missed += ["memory"] * (megabytes > MOST_MEGABYTES)
    print(f"ten times the offers take {means[1] / means[0]:.1f} times as long")
    missed += ["growth"] * (means[1] / means[0] > MOST_GROWTH)
    if options.peer:
        pairs = zip(listings(options.seed), itertools.cycle(wanted), strict=False)
        rate = peer_rate(options.peer, pairs, options.peer_seconds)
        ratio = options.count / means[1] / rate
        print(f"the peer sorts {rate:,.1f} offers/s into kinds; surnia ranks {ratio:,.0f} times as many")
        missed += ["speed"] * (ratio < LEAST_RATIO)
    print(f"goals missed: {', '.join(missed)}" if missed else "all goals met")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
