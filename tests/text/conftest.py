import hashlib
import json
import subprocess
import sys

import pytest

TRAIN = """
import sys
from stanza.models import parser, tagger, tokenizer

def common(name):
    return [
        "--mode", "train", "--lang", "es", "--shorthand", "es_tiny", "--device", "cpu",
        "--save_dir", f"es/{name}", "--save_name", "tiny.pt", "--seed", "1",
    ]

tokenizer.main(
    [*common("tokenize"), "--txt_file", "train.txt", "--label_file", "train.labels",
     "--dev_txt_file", "train.txt", "--dev_label_file", "train.labels",
     "--mwt_json_file", "mwt.json", "--steps", "60",
     "--eval_steps", "60", "--lr0", "0.02", "--hidden_dim", "16", "--batch_size", "4",
     "--dropout", "0", "--unit_dropout", "0", "--tok_noise", "0", "--feat_dropout", "0",
     "--sent_drop_prob", "0", "--max_seqlen", "100"]
)
small = [
    "--train_file", "train.conllu", "--eval_file", "train.conllu", "--no_pretrain", "--no_char",
    "--max_steps", "60", "--eval_interval", "60", "--hidden_dim", "16", "--num_layers", "1",
    "--deep_biaff_hidden_dim", "16", "--dropout", "0", "--word_dropout", "0", "--lr", "0.03",
]
tagger.main([*common("pos"), *small])
parser.main(
    [*common("depparse"), *small, "--optim", "adam", "--lr", "0.01", "--max_steps", "150",
     "--eval_interval", "150"]
)
"""
SENTENCES = (
    "Ana//PROPN/2/nsubj come//VERB/0/root pan//NOUN/2/obj .//PUNCT/2/punct",
    "Luis//PROPN/2/nsubj bebe//VERB/0/root agua//NOUN/2/obj .//PUNCT/2/punct",
)


@pytest.fixture(scope="session")
def stanza_models(tmp_path_factory, conllu):
    """A folder as stanza's downloader leaves it, with a Spanish model that knows two sentences."""
    pytest.importorskip("stanza", reason="needs the extra lexforge[stanza]")
    folder = tmp_path_factory.mktemp("stanza")
    paragraph = ["Ana come pan. Luis bebe agua.", "00100001000120000100001000012"]
    for name, text in zip(("train.txt", "train.labels"), paragraph, strict=True):
        (folder / name).write_text(f"{text}\n\n" * 10)
    (folder / "mwt.json").write_text("[]")
    (folder / "train.conllu").write_text("".join(map(conllu, SENTENCES)) * 10)
    trained = subprocess.run(
        [sys.executable, "-c", TRAIN], cwd=folder, capture_output=True, text=True
    )
    assert trained.returncode == 0, trained.stderr
    models = dict.fromkeys(("tokenize", "pos", "depparse"), "tiny")
    index = {
        name: {"tiny": {"md5": checksum((folder / "es" / name / "tiny.pt").read_bytes())}}
        for name in models
    }
    packages = {"default": models | {"lemma": "identity"}}
    language = index | {"lemma": {"identity": {}}, "lang_name": "Spanish", "packages": packages}
    (folder / "resources.json").write_text(json.dumps({"es": language}))
    return folder


def checksum(content):
    return hashlib.md5(content).hexdigest()
