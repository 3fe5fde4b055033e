"""Train a model for the built-in analyser from Universal Dependencies treebanks.

python translator/analyser/train.py LANGUAGE FOLDER TREEBANK [TREEBANK…]

The model follows the conventions of the first treebank; the others lend it their words.
"""

from __future__ import annotations

import itertools
import json
import random
import time
from pathlib import Path

import click
import numpy as np
import portuguese
import torch
from examples import BATCH, Examples, Source, attested_lemmas, build_vocabulary
from network import ANSWERED, Network
from simplemma.strategies.dictionaries import DefaultDictionaryFactory
from simplemma.strategies.dictionaries.dictionary_factory import SUPPORTED_LANGUAGES

from lexforge.formats.corpora.conllu import read_conllu
from lexforge.text.analysis.word_tables import FILE, write_tables
from lexforge.text.unpacking import checksum

RATE = 3e-3
WARM_UP = 200  # steps
OTHER_WORDS = 60_000  # at most, from each further treebank in each pass
GENERATED, GENERATED_SHARE = 200_000, 0.075  # sentences, and the share of them in each pass
SEED = 1


def gather(language: str, treebanks: list[Path], dictionary: dict[str, str]) -> list[Source]:
    first, *others = [list(read_conllu(path)) for path in treebanks]
    sources = [Source(first)]
    if language == "pt":
        first = list(map(portuguese.repaired, first))
        made = portuguese.generated(first, dictionary, GENERATED, SEED)
        sources = [Source(first), Source(made, share=GENERATED_SHARE, generated=True)]
    for number, sentences in enumerate(others, 2):
        size = sum(len(sentence.words) for sentence in sentences)
        sources.append(Source(sentences, f"treebank {number}", min(1, OTHER_WORDS / size)))
    return sources


def fit(network: Network, examples: Examples, steps: int) -> None:
    optimiser = torch.optim.AdamW(
        network.parameters(), RATE, betas=(0.9, 0.98), weight_decay=0.02, fused=True
    )
    schedule = torch.optim.lr_scheduler.LambdaLR(
        optimiser, lambda step: min((step + 1) / WARM_UP, 1, 1.5 * (1 - step / steps))
    )
    dense = [weight for name, weight in network.named_parameters() if "embedding" not in name]
    chance = random.Random(SEED)
    batches = itertools.chain.from_iterable(examples.batches(chance) for _ in itertools.count())
    # Half precision doubles the speed where the processor has it, and is far slower elsewhere.
    halved = torch.cpu._is_avx512_bf16_supported()
    total = torch.zeros(7)
    for step, batch in zip(range(1, steps + 1), batches, strict=False):
        features, starts, answers = map(torch.from_numpy, batch)
        with torch.autocast("cpu", torch.bfloat16, enabled=halved):
            scores = network(features, starts, answers[..., 3])
        losses = torch.stack(
            [
                torch.nn.functional.cross_entropy(
                    score.float().flatten(0, 1), answer.flatten(), reduction="sum"
                )
                for score, answer in zip(scores, answers[..., ANSWERED].unbind(2), strict=True)
            ]
        )
        optimiser.zero_grad()
        (losses.sum() / BATCH).backward()
        torch.nn.utils.clip_grad_norm_(dense, 2.0)
        optimiser.step()
        schedule.step()
        total += losses.detach() / BATCH
        if step % 200 == 0:
            shown = " ".join(f"{loss:.3f}" for loss in total / 200)
            click.echo(f"step {step}, {time.process_time():.0f} CPU s, losses {shown}", err=True)
            total.zero_()


def tables_of(examples: Examples) -> dict[str, object]:
    vocabulary = examples.vocabulary
    return {
        "features": examples.features,
        "classes": examples.classes,
        "bundles": examples.bundles,
        "relations": examples.relations,
        "endings": vocabulary.endings,
        "lemmas": vocabulary.lemmas,
        "irregular": vocabulary.irregular,
        "attested": attested_lemmas(examples.sources, vocabulary),
        "accented": vocabulary.accented,
    }


def save(
    folder: Path, network: Network, tables: dict[str, object], card: dict[str, object]
) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    np.savez(folder / "weights.npz", **network.arrays())
    write_tables(folder, tables)
    card["checksum"] = checksum(folder / "weights.npz")[:8] + checksum(folder / FILE)[:8]
    (folder / "model.json").write_text(json.dumps(card, indent=2) + "\n", encoding="utf-8")


@click.command(help=__doc__)
@click.argument("language")
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path))
@click.argument("treebanks", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
@click.option("--steps", default=16_000, show_default=True, help="Batches to learn from.")
@click.option("--hidden", default=192, show_default=True, help="Width of each LSTM.")
def train(language: str, folder: Path, treebanks: list[Path], steps: int, hidden: int) -> None:
    torch.manual_seed(SEED)
    torch.set_flush_denormal(True)
    dictionary = {}
    if language in SUPPORTED_LANGUAGES:
        dictionary = dict(DefaultDictionaryFactory().get_dictionary(language))
    sources = gather(language, treebanks, dictionary)
    examples = Examples(sources, build_vocabulary(sources, dictionary))
    network = Network(
        len(examples.features),
        len(examples.classes),
        [bundle.split("|") for bundle in examples.bundles],
        len(examples.vocabulary.endings),
        len(examples.relations),
        hidden,
    )
    tables = tables_of(examples)
    fit(network, examples, steps)
    card = {
        "format": 2,
        "language": language,
        "treebanks": {path.name: checksum(path) for path in treebanks},
        "steps": steps,
        "hidden": hidden,
    }
    save(folder, network, tables, card)


if __name__ == "__main__":
    train()
