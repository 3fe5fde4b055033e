"""Two reviewers, each with a copy of the store, against a log that the test keeps by itself."""

import os
import random
import shutil
from dataclasses import dataclass
from pathlib import Path

import pytest

from lexforge import Project

SIGNS = {"cat": "CAT", "cats": "CATS", "bank": "BANK (river)", "friend": "FRIEND@"}
STATUS = {"accept": "accepted", "reject": "rejected"}


@dataclass(frozen=True)
class Act:
    number: int
    reviewer: str
    action: str
    word: str = ""
    signs: tuple = ()  # those of SIGNS that went by the name that was typed


class Copy:
    def __init__(self, name):
        self.project = Project(db=f"{name}.duckdb")
        self.acts, self.undone = set(), set()

    def names(self):
        rows = self.project.query("SELECT gloss, spellings FROM signs")
        return {form: row["gloss"] for row in rows for form in (row["gloss"], *row["spellings"])}

    def standing(self):
        return sorted(self.acts - self.undone, key=lambda act: act.number)

    def merge(self, other):
        self.project.merge(other.project.db)
        self.acts |= other.acts
        self.undone |= other.undone

    def rerun(self, chance):
        kept = chance.sample(sorted(SIGNS), len(SIGNS))
        Path("words.tsv").write_text("".join(f"{word}\t{SIGNS[word]}\n" for word in kept))
        self.project.import_dictionary("words.tsv")

    def check(self):
        names, latest = self.names(), {}
        rows = self.project.query("SELECT note, source, target FROM current_decisions")
        found = {int(row["note"]): (row["source"], row["target"]) for row in rows}
        assert sorted(found) == [act.number for act in self.standing()]
        for act in (act for act in self.standing() if act.action in STATUS):
            assert found[act.number] in [(act.word, names[sign]) for sign in act.signs]
            latest[found[act.number]] = STATUS[act.action]
        listed = {(word, names[sign]): "candidate" for word, sign in SIGNS.items()}
        rows = self.project.query("SELECT source, target, status FROM lexicon")
        assert {(row["source"], row["target"]): row["status"] for row in rows} == listed | latest


def step(chance, number, ours, theirs):
    reviewer, names = chance.choice(["first", "second"]), ours.names()
    name = names[chance.choice(sorted(SIGNS.values()))]
    signs = tuple(sign for sign in SIGNS.values() if names[sign] == name)
    action = chance.choice(["accept", "reject", "rename", "rename", "undo", "merge", "rerun"])
    signed = {"note": str(number), "reviewer": reviewer}
    if action in STATUS:
        word = chance.choice(sorted(SIGNS))
        getattr(ours.project, action)(word, name, **signed)
        ours.acts.add(Act(number, reviewer, action, word, signs))
    elif action == "rename":
        free = [new for new in (*SIGNS.values(), "NEW_1", "NEW_2") if names.get(new, name) == name]
        new = chance.choice(sorted({*names.values(), *free} - {name}))
        assert ours.project.rename_sign(name, new, **signed).gloss == new
        ours.acts.add(Act(number, reviewer, action))
    elif action == "undo" and (own := [a for a in ours.standing() if a.reviewer == reviewer]):
        assert [d.note for d in ours.project.undo(reviewer=reviewer)] == [str(own[-1].number)]
        ours.undone.add(own[-1])
    elif action == "merge":
        ours.merge(theirs)
    else:
        ours.rerun(chance)


@pytest.mark.parametrize("seed", range(int(os.environ.get("LEXFORGE_TEST_SEEDS", 3))))
def test_no_interleaving_of_acts_loses_a_standing_decision(run, seed):
    chance = random.Random(seed)
    Path("lexforge.toml").write_text('pair = "en-ase"')
    copies = [Copy("a"), Copy("b")]
    copies[0].rerun(chance)
    shutil.copyfile("a.duckdb", "b.duckdb")
    for number in range(14):
        ours, theirs = chance.sample(copies, 2)
        step(chance, number, ours, theirs)
        ours.check()
    for ours, theirs in (copies, copies[::-1]):
        ours.merge(theirs)
        ours.check()
    for view in ("lexicon", "signs"):
        first, second = (copy.project.query(f"FROM {view} ORDER BY id") for copy in copies)
        assert first == second
    assert copies[0].project.merge("b.duckdb") == []
