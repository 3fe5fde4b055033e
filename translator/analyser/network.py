"""The network as torch trains it. lexforge/text/analysis/network.py runs the same sums in numpy.

Two bidirectional LSTM layers feed the tagger and lemmatiser, and a third feeds a biaffine parser
(Dozat and Manning, 2017), so that tagging alone can stop early. Beside them one small layer learns
word classes and lemmas only, for alignment, which needs no more and reads far more text.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from lexforge.text.analysis.network import REACH

EMBEDDING, TAGGING, ARC, RELATION = 96, 256, 160, 128
QUICK = 64  # the width of the small layer
ANSWERED = [0, 1, 2, 3, 4, 0, 2]  # which of a word's answers each of the network's scores is for
DROPOUT = 0.25


class Network(nn.Module):
    def __init__(
        self,
        features: int,
        classes: int,
        bundles: Sequence[Sequence[str]],
        endings: int,
        relations: int,
        hidden: int,
    ) -> None:
        super().__init__()
        self.embedding = nn.EmbeddingBag(features, EMBEDDING, mode="sum")
        nn.init.normal_(self.embedding.weight, std=0.05)
        self.layers = nn.ModuleList(
            nn.LSTM(width, hidden, batch_first=True, bidirectional=True)
            for width in (EMBEDDING, 2 * hidden, 2 * hidden)
        )
        self.tagging = nn.Linear(2 * hidden + EMBEDDING, TAGGING)
        self.classes = nn.Linear(TAGGING, classes)
        self.endings = nn.Linear(TAGGING, endings)
        # A bundle's score is its own plus those of its features, so that rare bundles, such as
        # the second person of the conditional, learn from their relatives.
        parts = sorted({part for bundle in bundles for part in bundle})
        shared = torch.tensor([[float(part in bundle) for part in parts] for bundle in bundles])
        self.bundle_parts = torch.cat([shared, torch.eye(len(bundles))], 1)
        self.parts = nn.Linear(TAGGING, self.bundle_parts.shape[1])
        self.quick = nn.LSTM(EMBEDDING, QUICK, batch_first=True, bidirectional=True)
        self.quick_tagging = nn.Linear(2 * QUICK + EMBEDDING, 2 * QUICK)
        self.quick_classes = nn.Linear(2 * QUICK, classes)
        self.quick_endings = nn.Linear(2 * QUICK, endings)
        self.parsing = nn.Linear(2 * hidden, 2 * ARC + 2 * RELATION)
        self.arc = nn.Linear(ARC, ARC)
        nn.init.zeros_(self.arc.weight)
        self.distance = nn.Linear(ARC, 2 * REACH + 1)
        self.relations = nn.Linear(3 * RELATION, relations)

    def _drop(self, states: Tensor) -> Tensor:
        """Dropout with one mask for a whole sentence."""
        mask = states.new_ones(len(states), 1, states.shape[2])
        return states * functional.dropout(mask, DROPOUT, self.training)

    def forward(self, features: Tensor, starts: Tensor, heads: Tensor) -> list[Tensor]:
        """Scores of word class, bundle, ending, head and relation, then the small layer's two.

        The sentences are of one length. `heads` counts from 0, and the root is its own head.
        """
        count, length = heads.shape
        words = self._drop(self.embedding(features, starts).view(count, length, -1))
        first = self.layers[0](words)[0]
        second = first + self.layers[1](self._drop(first))[0]
        dropped = self._drop(second)
        third = second + self.layers[2](dropped)[0]

        tagging = self._drop(self.tagging(torch.cat([dropped, words], 2)).relu())
        parsing = self._drop(self.parsing(self._drop(third)).relu())
        child, parent, as_child, as_parent = parsing.split([ARC, ARC, RELATION, RELATION], 2)
        places = torch.arange(length)
        apart = (places - places[:, None]).clamp(-REACH, REACH) + REACH
        arcs = (self.arc(child) @ parent.mT).float()
        arcs = arcs + self.distance(child).float().gather(2, apart.expand(count, -1, -1))
        as_parent = as_parent.gather(1, heads[..., None].expand_as(as_parent))
        quick = self.quick_tagging(torch.cat([self._drop(self.quick(words)[0]), words], 2)).relu()
        return [
            self.classes(tagging),
            functional.linear(tagging, *self._bundles()),
            self.endings(tagging),
            arcs,
            self.relations(torch.cat([as_child, as_parent, as_child * as_parent], 2)),
            self.quick_classes(quick),
            self.quick_endings(quick),
        ]

    def _bundles(self) -> tuple[Tensor, Tensor]:
        return self.bundle_parts @ self.parts.weight, self.bundle_parts @ self.parts.bias

    @torch.no_grad()
    def arrays(self) -> dict[str, np.ndarray]:
        """The weights for numpy: half precision, and a byte a number for the embeddings."""
        dense = {
            name: (layer.weight, layer.bias)
            for name, layer in self.named_children()
            if isinstance(layer, nn.Linear) and name != "parts"
        }
        dense["bundles"] = self._bundles()
        weights = {}
        for depth, layer in (*enumerate(self.layers), ("_quick", self.quick)):
            for way, suffix in (("forward", "l0"), ("backward", "l0_reverse")):
                bias = getattr(layer, f"bias_ih_{suffix}") + getattr(layer, f"bias_hh_{suffix}")
                dense[f"{way}{depth}"] = getattr(layer, f"weight_ih_{suffix}"), bias
                weights[f"{way}{depth}.memory"] = getattr(layer, f"weight_hh_{suffix}").T
        for name, (weight, bias) in dense.items():
            weights[name], weights[f"{name}.bias"] = weight.T, bias
        scale = self.embedding.weight.abs().amax(1, keepdim=True) / 127
        return {
            "embedding": (self.embedding.weight / scale).round().to(torch.int8).numpy(),
            "embedding.scale": scale.numpy(),
            **{name: weight.contiguous().half().numpy() for name, weight in weights.items()},
        }
