"""What a release promised: its public names, and that its stores open."""

import gzip
import runpy
from pathlib import Path

import click

import lexforge
from lexforge import Project
from lexforge.web.app import create_app

HERE = Path(__file__).parent


def offered(root):
    """A line for each thing that a program may rely on."""
    manual = runpy.run_path(str(root / "docs/generate.py"))
    yield from (f"name {name}" for name in lexforge.__all__)
    for context in manual["commands"]():
        yield context.command_path
        for option in context.command.params:
            if isinstance(option, click.Option):
                choices = getattr(option.type, "choices", [""])
                flags = (f"{flag} {choice}".strip() for flag in option.opts for choice in choices)
                yield from (f"{context.command_path} {flag}" for flag in flags)
    for name, signature, _ in manual["functions"]():
        yield f"{name}()"
        for place, parameter in enumerate(signature.parameters.values()):
            position = "keyword" if parameter.kind == parameter.KEYWORD_ONLY else place
            required = " required" * (parameter.default is parameter.empty)
            yield f"{name}({parameter.name}) {position}{required}"
    for name, method in vars(Project).items():
        yield from (f"Project.{name}({flag}) keyword" for flag in getattr(method, "flags", ()))
    yield from (f"{name}.{field}" for name, fields, _ in manual["records"]() for field in fields)
    for rule in create_app(Project()).url_map.iter_rules():
        yield f"route {'POST' if 'POST' in rule.methods else 'GET'} {rule}"


def test_every_promised_name_is_kept_and_no_other_is_offered_unannounced(root):
    assert set(offered(root)) == set((HERE / "promised.txt").read_text().splitlines())


def test_a_format_1_store_opens_whole_and_takes_more(run, lexicon):
    Path("lexforge.duckdb").write_bytes(gzip.decompress((HERE / "format-1.duckdb.gz").read_bytes()))
    entries = lexicon("status, note")
    assert entries["rainha", "MULHER REI"] == ("accepted", "a compound")
    assert entries["casa", "CASA"] == ("rejected", "")
    assert entries["gato", "GATO"] == ("candidate", "")  # accepted, and then undone
    assert entries["nascimento", "NASCER"] == ("candidate", "")
    project = Project()
    assert project.query("SELECT count(*) AS n FROM decisions") == [{"n": 4}]
    assert project.concordance("gato").total == 5
    assert project.translate("A rainha dorme.").text == "MULHER REI DORMIR"
    project.undo(reviewer="example")
    assert lexicon()["casa", "CASA"] == "candidate"


def test_a_format_2_store_opens_whole_and_takes_more(run, lexicon):
    Path("lexforge.duckdb").write_bytes(gzip.decompress((HERE / "format-2.duckdb.gz").read_bytes()))
    project = Project()
    sign = project.show_sign("LOBO")
    assert (sign.gloss, sign.uses, sign.clips[0].location) == ("LOBO_1", 3, "clips/LOBO.mp4")
    assert [(sense.words, sense.note) for sense in sign.senses] == [(("lobo",), "the animal")]
    assert all(use.start_ms < use.end_ms for use in sign.examples)
    assert project.translate("O lobo dorme.").text == "LOBO_1 DORMIR"
    [conflict] = project.conflicts()
    assert [decision.reviewer for decision in conflict.decisions] == ["first", "second"]
    project.undo(reviewer="second")
    assert lexicon()["rainha", "MULHER REI"] == "accepted"
