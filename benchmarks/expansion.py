"""Expansion against its targets.

python benchmarks/expansion.py [nzsl] [lgp] [bare]
"""

from collections import defaultdict

from measuring import DATA, command, labelled, lgp_project, main, scored, show

WORDNETS, NZSL = DATA / "wordnets", DATA / "other-sign/nzsl"
BOSQUE = DATA / "treebanks/pt/pt_bosque-dev.conllu.xz"
EXPANSIONS = """
    SELECT source, target, split_part(methods, ',', 1) AS method FROM entries
    WHERE score >= 0.5 AND observed_score = 0 ORDER BY id
"""


def nzsl(project):
    project.import_dictionary(NZSL / "lexicon.tsv", pair="en-nzs")
    project.expand(wordnets=WORDNETS / "pwn-en.xml.xz", pair="en-nzs")
    project.export(file := project.db.with_name("lexicon.tsv"))
    figures = scored("expansion", file, NZSL / "further-dev.tsv")
    show(figures, [map(str, figures.values())])


def lgp(project):
    project = lgp_project(project)
    before = project.coverage(BOSQUE).percent
    project.expand(wordnets=WORDNETS / "pwn-pt.xml.xz", methods="variant")  # fills the cache
    run = command(project.db.parent, "expand", "--wordnet", WORDNETS / "pwn-pt.xml.xz")
    entries = project.query(EXPANSIONS)
    figures = before, project.coverage(BOSQUE).percent, len(entries), run.wall
    show(("% covered before", "% after", "Usable expansions", "Seconds"), [map(str, figures)])
    labels = defaultdict(list)
    for entry, right in labelled("expansion", entries[:200]):
        labels[entry["method"]].append(right)
        labels["all"].append(right)
    show(("Method", "Labelled", "Right"), ((m, len(v), sum(v)) for m, v in sorted(labels.items())))


def bare(project):
    project = lgp_project(project)

    def rows():
        for names in (["pwn-pt"], ["bare-pt", "pwn-en"]):
            counts = project.expand(wordnets=[WORDNETS / f"{n}.xml.xz" for n in names]).counts
            yield (
                " + ".join(names),
                *(counts[m] for m in ("synonym", "synonym, usable", "hypernym")),
            )

    show(("Wordnets", "Synonyms", "Usable", "Hypernyms"), rows())


if __name__ == "__main__":
    main(nzsl, lgp, bare)
