#!/usr/bin/env python3
"""Runs the W3C OWL 2 conformance tests of species DL under the Direct Semantics.

SUITE is the OWL Working Group's export of its test cases, all.rdf. It may instead be a .jsonl file with one case to a
line: id, status, kinds, imports (by IRI, then by syntax), and premise, conclusion and non_conclusion (by syntax).
"""

import argparse
import json
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree
from xml.sax.saxutils import quoteattr

RDF = "{http://www.w3.org/1999/02/22-rdf-syntax-ns#}"
TEST = "{http://www.w3.org/2007/OWL/testOntology#}"
SYNTAXES = {"rdfxml": "rdfXml", "functional": "fs", "owlxml": "owlXml"}
ROLES = {"premise": "Premise", "conclusion": "Conclusion", "non_conclusion": "NonConclusion"}
# Their RDF/XML has a list that does not end in rdf:nil, so only their functional syntax is OWL 2 DL.
MALFORMED_RDF = {"New-Feature-Rational-002", "New-Feature-Rational-003"}

Texts = dict[str, str]  # one document, by syntax


@dataclass(frozen=True)
class Kind:
    type_name: str
    conclusion: str | None
    answer: bool


KINDS = {
    "consistency": Kind("ConsistencyTest", None, True),
    "inconsistency": Kind("InconsistencyTest", None, False),
    "positive-entailment": Kind("PositiveEntailmentTest", "conclusion", True),
    "negative-entailment": Kind("NegativeEntailmentTest", "non_conclusion", False),
}


@dataclass(frozen=True)
class Case:
    name: str
    status: str
    kinds: list[str]
    documents: dict[str, Texts]  # by role
    imports: dict[str, Texts]  # by IRI


def links(node: ElementTree.Element, tag: str) -> list[str]:
    return [child.get(f"{RDF}resource") or child.text or "" for child in node.findall(tag)]


def terms(node: ElementTree.Element, tag: str) -> list[str]:
    return [iri.rpartition("#")[2] for iri in links(node, tag)]


def texts(node: ElementTree.Element, role: str) -> Texts:
    found = {syntax: node.findtext(f"{TEST}{prefix}{role}Ontology") for syntax, prefix in SYNTAXES.items()}
    return {syntax: text for syntax, text in found.items() if text}


def read_export(path: Path) -> Iterator[Case]:
    root = ElementTree.parse(path).getroot()
    described = {node.get(f"{RDF}about"): node for node in root.iterfind(f".//*[{TEST}importedOntologyIRI]")}
    for node in root.iter(f"{TEST}TestCase"):
        statuses, types = terms(node, f"{TEST}status"), terms(node, f"{RDF}type")
        if statuses and "DL" in terms(node, f"{TEST}species") and "DIRECT" in terms(node, f"{TEST}semantics"):
            imported = [described[iri] for iri in links(node, f"{TEST}importedOntology") if iri in described]
            yield Case(
                name=node.findtext(f"{TEST}identifier", ""),
                status=statuses[0].lower(),
                kinds=[name for name, kind in KINDS.items() if kind.type_name in types],
                documents={role: texts(node, word) for role, word in ROLES.items()},
                imports={links(each, f"{TEST}importedOntologyIRI")[0]: texts(each, "Input") for each in imported},
            )


def read_lines(path: Path) -> Iterator[Case]:
    with path.open(encoding="utf-8") as lines:
        for case in map(json.loads, lines):
            documents = {role: case.get(role, {}) for role in ROLES}
            yield Case(case["id"], case["status"], case["kinds"], documents, case["imports"])


def save(case: Case, folder: Path) -> None:
    """Saves each document under its role, with a catalog that leads to the imports."""
    usable = [syntax for syntax in SYNTAXES if syntax != "rdfxml" or case.name not in MALFORMED_RDF]
    imports = {iri: f"import{number}" for number, iri in enumerate(case.imports)}
    for name, document in [*case.documents.items(), *zip(imports.values(), case.imports.values())]:
        if text := next((document[syntax] for syntax in usable if syntax in document), None):
            (folder / name).write_text(text, encoding="utf-8")
    entries = "".join(f'<uri name={quoteattr(iri)} uri="{name}"/>' for iri, name in imports.items())
    catalog = f'<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">{entries}</catalog>'
    (folder / "catalog-v001.xml").write_text(catalog, encoding="utf-8")


def fault(program: str, folder: Path, kind: Kind, seconds: float) -> str | None:
    question = ["entails", "--conclusion", str(folder / kind.conclusion)] if kind.conclusion else ["consistent"]
    options = ["--format", "json", "--quiet", "--timeout", str(seconds)]
    run = subprocess.run([program, *question, str(folder / "premise"), *options], capture_output=True, check=False)
    if run.returncode not in (0, 1):
        return re.sub(r"\s+", " ", run.stderr.decode(errors="replace"))[:200]
    answer = json.loads(run.stdout)["entailed" if kind.conclusion else "consistent"]
    return None if answer == kind.answer else "WRONG ANSWER"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("suite", type=Path, metavar="SUITE")
    parser.add_argument("--program", default="target/release/surnia", help="default: %(default)s")
    parser.add_argument("--all", action="store_true", help="the proposed and extra-credit cases too")
    parser.add_argument("--timeout", type=float, default=10, metavar="SECONDS", help="for each check; default: 10")
    options = parser.parse_args()

    checks, failed, slowest = 0, 0, (0.0, "")
    try:
        for case in (read_lines if options.suite.suffix == ".jsonl" else read_export)(options.suite):
            if case.status != "approved" and not options.all:
                continue
            with tempfile.TemporaryDirectory() as folder:
                save(case, Path(folder))
                for kind in case.kinds:
                    started = time.monotonic()
                    problem = fault(options.program, Path(folder), KINDS[kind], options.timeout)
                    checks, slowest = checks + 1, max(slowest, (time.monotonic() - started, case.name))
                    if problem is not None:
                        failed += 1
                        print(f"{case.name}, {kind}: {problem}", flush=True)
    except (OSError, ValueError, KeyError, ElementTree.ParseError) as error:
        parser.error(f"{type(error).__name__}: {error}")
    if not checks:
        parser.error(f"{options.suite} has no test cases")
    print(f"slowest: {slowest[1]}, {slowest[0]:.2f} s\n{checks - failed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
