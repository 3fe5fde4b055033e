import inspect
import runpy
from pathlib import Path

import click
import pytest

from lexforge import Project, init


def test_an_option_goes_by_its_flags_name_too(run, root):
    Path("words.tsv").write_text("doente\tDOENTE\n")
    project = Project()
    project.import_dictionary("words.tsv", yes=True)
    wordnet = root / "lexicons/sample-wordnet-pt.xml"
    assert project.expand(wordnet=wordnet, method="synonym").proposed
    assert project.expand(wordnets=[wordnet], methods=["synonym"]).unchanged
    with pytest.raises(TypeError, match="both"):
        project.expand(wordnet=wordnet, wordnets=[wordnet])


METHODS = {
    "import": "import_dictionary",
    "corpus align": "align_documents",
    "corpus rank": "rank_corpus",
    "corpus segment": "translate_phrase",
    "corpus split": "split_document",
    "corpus terms": "extract_terms",
    "sign annotate": "annotate_sign",
    "sign keep": "keep_sign",
    "sign rename": "rename_sign",
    "sign show": "show_sign",
}
# These say where the project is, or how and where the command line prints what a method returns.
PRINTING = {"db", "format", "explain", "tokens"}
OTHERWISE = {("stats", "coverage"), ("translate", "output")}  # a method, and a file to print to


def test_every_flag_is_a_keyword_of_its_commands_method(root):
    missing = set()
    for context in runpy.run_path(str(root / "docs/generate.py"))["commands"]():
        name = context.command_path.removeprefix("lexforge ")
        name = METHODS.get(name, name.removeprefix("review ").replace(" ", "_"))
        method = init if name == "init" else getattr(Project, name)
        keywords = {*inspect.signature(method).parameters, *getattr(method, "flags", ())}
        for option in (each for each in context.command.params if isinstance(each, click.Option)):
            flags = {flag[2:].replace("-", "_") for flag in option.opts if flag[1] == "-"}
            missing |= {(name, flag) for flag in flags - keywords - PRINTING}
    assert sorted(missing - OTHERWISE) == []
