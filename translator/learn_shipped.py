"""Compute the shipped pt–LGP model and rules, with the shipped lexicon and grammar.

python translator/learn_shipped.py CORPUS [CORPUS…]
"""

import re
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import click

from lexforge import Project
from lexforge.cli.common.output import TerminalReporter
from lexforge.formats.grammar.rules import write_rules
from lexforge.formats.wanted import Wanted
from lexforge.languages import Pair
from lexforge.project.corpora import corpus_in
from lexforge.project.translators import stored_models, stored_rules
from lexforge.translate.counted.attestation import MIN_COUNT
from lexforge.translate.model.weights import pack

FOLDER = Path(__file__).resolve().parent
PAIR = Pair("pt", "lgp")
RULES, MODEL = f"{PAIR}.rules.tsv", f"{PAIR}.model.json.gz"
CREDIT = (
    f"Computed by translator/learn_shipped.py, as is {MODEL}. No LGP signer has reviewed it.",
    "From the LGP corpus of EP2LGP5.0 (Sousa, Coheur and Moita, 2023), CC0 1.0.",
)


def names_in(texts: Iterable[str]) -> set[str]:
    """The words that have a capital inside a sentence, and never go without one."""
    text = "\n".join(texts)
    inside = {word.lower() for word in re.findall(r"(?<=[\w,] )\w+", text) if word.istitle()}
    return inside - set(re.findall(r"\w+", text))


def learn_shipped(corpora: Sequence[Path], folder: Path) -> None:
    """Write the model and the rules in a folder. Neither names anybody."""
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "lexforge.toml").write_text(f'pair = "{PAIR}"')
        Path(scratch, "translator").mkdir()
        write_rules(Path(scratch, "translator", RULES), [])  # keeps out what is shipped now
        project = Project(scratch, reporter=TerminalReporter())
        project.learn(*corpora)
        model, rules = stored_models(project, PAIR)[0], stored_rules(project, PAIR)
        segments = corpus_in(project, corpora, PAIR, Wanted.of((), (), (), str(PAIR)))
        names = names_in(segment.source for segment in segments)

    def is_impersonal(text: str) -> bool:
        return names.isdisjoint(re.findall(r"\w+", text))

    weights = {
        choice: {clue: row for clue, row in table.items() if is_impersonal(clue)}
        for choice, table in model.weights.items()
    }
    rules = [rule for rule in rules if rule.total >= MIN_COUNT and is_impersonal(rule.pattern)]
    (folder / MODEL).write_bytes(pack(replace(model, weights=weights)))
    write_rules(folder / RULES, rules, CREDIT)


@click.command(help=__doc__)
@click.argument("corpora", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
def main(corpora: Sequence[Path]) -> None:
    learn_shipped([corpus.resolve() for corpus in corpora], FOLDER)


if __name__ == "__main__":
    main()
