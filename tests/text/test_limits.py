"""A limit is met before the work on what comes above the place where it is passed."""

import gzip
from collections import Counter
from itertools import islice

import pytest

from lexforge import InputError
from lexforge.formats import xml
from lexforge.text import unpacking
from lexforge.text.decoding import read_lines, read_text


def test_a_bomb_of_short_lines_is_refused_near_its_start(tmp_path):
    (bomb := tmp_path / "bomb.tsv.gz").write_bytes(gzip.compress(b"ab\tCD\n" * 12_000_000, 1))
    with pytest.raises(InputError, match="more than 200 times"):
        next(read_lines(bomb))


def test_a_long_line_at_the_end_is_found_near_the_start(tmp_path):
    (file := tmp_path / "long.tsv").write_text("ab\tCD\n" * 1_000_000 + "a" * 1_000_001)
    with pytest.raises(InputError, match=r"long\.tsv:1000001: the line is longer"):
        list(islice(read_lines(file), 200_000))


@pytest.mark.parametrize("read", [read_text, unpacking.read_bytes, xml.parse])
def test_a_file_too_large_to_hold_is_refused(tmp_path, monkeypatch, read):
    monkeypatch.setattr(unpacking, "MAX_WHOLE_FILE", 2**22)
    (file := tmp_path / "large.xml").write_text("<a>" + "<b>words</b>\n" * 400_000 + "</a>")
    with pytest.raises(InputError, match="more than 4 MB"):
        read(file)


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_no_line_is_given_out_of_a_file_that_will_be_refused(tmp_path, end):
    (file := tmp_path / "long.tsv").write_bytes((f"ã\tB{end}" * 300_000 + "a" * 1_000_001).encode())
    with pytest.raises(InputError, match=r"long\.tsv:300001: the line is longer"):
        next(read_lines(file))
    file.write_bytes((f"a\u0303\tB{end}" * 300_000 + "ã" * 1_000_000).encode())
    assert Counter(read_lines(file)) == {"ã\tB": 300_000, "ã" * 1_000_000: 1}
