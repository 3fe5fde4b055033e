"""How many public-service and chat sentences keep their meaning in LGP, and what is flagged.

python benchmarks/faithfulness.py

A label is for the glosses beside it. A line that has changed is printed, to be judged again.
"""

import tempfile
from collections import Counter

from measuring import LABELS

from lexforge import Project


def main():
    lines = (LABELS / "faithfulness.tsv").read_text("utf-8").splitlines()
    rows = [line.split("\t")[:3] for line in lines if not line.startswith("#")]
    with tempfile.TemporaryDirectory() as folder:
        results = Project(folder).translate([sentence for sentence, _, _ in rows])
    labels, flagged = Counter(), Counter()
    for (sentence, glosses, label), result in zip(rows, results, strict=True):
        if result.text != glosses:
            print(f"{sentence}\n  was {glosses} ({label})\n  now {result.text}")
            label = "changed"
        labels[label] += 1
        flagged[label] += bool(result.warnings or result.doubts)
    for label, count in labels.most_common():
        print(
            f"{label}: {count} ({count / len(rows):.1%}), {flagged[label]} with a warning or doubt"
        )
    glosses = [gloss for result in results for gloss in result.glosses]
    guesses = sum(gloss.unattested for gloss in glosses) / len(glosses)
    doubts = sum(len(result.doubts) for result in results) / len(glosses)
    print(f"of {len(glosses)} glosses, {guesses:.1%} are guesses and {doubts:.1%} ranked doubts")


if __name__ == "__main__":
    main()
