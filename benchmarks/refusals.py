"""What it costs to be refused at each limit of docs/limits.md.

python benchmarks/refusals.py [lines] [packed] [whole] [xml] [others]
"""

import bz2
import gzip
import lzma
import zipfile
from functools import partial

import duckdb
from measuring import command, main, show

MB = 2**20
PAIRS = b"ab\tCD\n" * (MB // 6)
PROSE = "Uma canção não é só isso.\tCANÇÃO ISSO NÃO\n".encode() * (MB // 48)
ALIGN, IMPORT, SPLIT = "align {} --tokenized", "import {}", "corpus split {}"
PACKERS = {
    "gz": partial(gzip.compress, compresslevel=9),
    "xz": partial(lzma.compress, preset=0),
    "bz2": partial(bz2.compress, compresslevel=1),
}


def write(path, start, piece, times, end=b""):
    """A packed file is many members, so that its piece is packed only once."""
    if member := {".xlsx": "xl/worksheets/sheet1.xml", ".docx": "word/document.xml"}.get(
        path.suffix
    ):
        with (
            zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
            archive.open(member, "w") as file,
        ):
            file.writelines([start, *[piece] * times, end])
        return
    pack = PACKERS.get(path.suffix[1:], bytes)
    with path.open("wb") as file:
        file.writelines(
            [pack(start) if start else b"", *[pack(piece)] * times, pack(end) if end else b""]
        )


def refused(project, title, cases):
    folder = project.db.parent

    def rows():
        for name, content, *lines in cases:
            if content:
                write(folder / name, *content)
            size = f"{len(content[1]) * content[2] / MB:,.0f}" if content else ""
            for line in lines:
                _, cpu, _, peak = command(folder, *line.format(name).split(), status=1)
                yield line.format(name), size, str(cpu), peak
            (folder / name).unlink()

    show((title, "MB of text", "CPU s", "Peak MB"), rows())


def lines(project):
    long = b"a" * (MB + 1)
    cases = [
        ("one-line.tsv", (b"", b"palavra " * (MB // 8), 200), ALIGN, IMPORT),
        ("last-line.tsv", (b"", PAIRS, 200, long), ALIGN, IMPORT),
        ("last-line.txt", (b"", PROSE, 200, long), ALIGN, SPLIT),
    ]
    refused(project, "A line", cases)


def packed(project):
    cases = [
        (
            "short-lines.tsv.gz",
            (b"", PAIRS, 66),
            ALIGN,
            IMPORT,
            SPLIT,
            "corpus rank {}",
            "learn {}",
        ),
        ("short-lines.tsv.xz", (b"", PAIRS, 66), ALIGN),
        ("short-lines.tsv.bz2", (b"", PAIRS, 66), ALIGN),
        (
            "blank-lines.txt.gz",
            (b"", b"\n" * MB, 2000),
            ALIGN,
            "align {0} {0}",
            "corpus align {0} {0}",
        ),
        ("units.tmx.gz", (b"<tmx><body>", b"<tu/>" * (MB // 5), 2000), ALIGN),
    ]
    refused(project, "A packed file", cases)


def whole(project):
    cue = b"1\n00:00:01,000 --> 00:00:02,000\nOla\n\n"
    cases = [
        ("large.srt", (b"", cue * (MB // len(cue)), 520), ALIGN),
        ("large.json", (b"[", b'{"source": "a", "target": "B"},\n' * (MB // 32), 520), IMPORT),
        ("large.html", (b"<html>", b"<p>Uma frase.</p>\n" * (MB // 18), 520), ALIGN, SPLIT),
        ("large.xlsx", (b"<worksheet>", b"<row/>" * (MB // 6), 520), IMPORT),
        ("large.eaf", (b"<ANNOTATION_DOCUMENT>", b"<a>" + b"x " * (MB // 2) + b"</a>", 520), ALIGN),
    ]
    refused(project, "A file held whole", cases)


def xml(project):
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
    tags, root = b"<a/>" * (MB // 4), b"<ANNOTATION_DOCUMENT>"
    cases = [
        ("deep.eaf", (root, b"<TIER>" * (MB // 6), 10), ALIGN),
        ("tags.eaf", (root, tags, 100), ALIGN),
        ("attributes.eaf", (root, b'<a b="" c="" d="" e="" f="" g=""/>' * (MB // 34), 150), ALIGN),
        ("tags.tmx", (b"<tmx><body><tu/><tu></tu>", tags, 100), ALIGN),
        ("tags.lift", (b"<lift><entry>", tags, 100), IMPORT),
        ("tags.docx", (b"<document>", tags, 100), SPLIT),
        (
            "entities.tmx",
            (f'<!DOCTYPE tmx [<!ENTITY e0 "ha">{entities}]><tmx>'.encode(), b"&e9;", 1),
            ALIGN,
        ),
    ]
    refused(project, "XML", cases)


def others(project):
    rows = "SELECT 'a' AS source, 'B' AS target FROM range(5000001)"
    duckdb.sql(rows).write_parquet(str(project.db.with_name("rows.parquet")))
    corner = b'<sheetData><row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    rule = b'[[rule]]\nname = "deep"\nmatch = "'
    cases = [
        ("rows.parquet", None, IMPORT),
        ("far-cell.xlsx", (b"<worksheet>", corner, 1, b"</worksheet>"), IMPORT),
        ("deep.toml", (rule, b"(" * 1000, 100, b'"\n'), "translate casa --grammar {}"),
    ]
    refused(project, "Other limits", cases)


if __name__ == "__main__":
    main(lines, packed, whole, xml, others)
