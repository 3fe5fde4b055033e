"""The examples of Porta et al. (2014), parsed by hand and given as CoNLL-U."""

import pytest

S3, P1 = "Mood=Ind|Number=Sing|Person=3", "Mood=Ind|Number=Plur|Person=1"
PLAYS = (
    f"Allí//ADV/3/advmod Ana/Ana/PROPN/3/nsubj juega/jugar/VERB/0/root/{S3} con//ADP/6/case"
    " sus/su/DET/6/det amigos/amigo/NOUN/3/obl/Number=Plur"
)
LIKES = (
    f"A//ADP/2/case Ana/Ana/PROPN/4/iobj le/él/PRON/4/iobj encanta/encantar/VERB/0/root/{S3}"
    " la/el/DET/6/det bata//NOUN/4/nsubj"
)
NOTHING = f"Ana/Ana/PROPN/3/nsubj no//ADV/3/advmod hace/hacer/VERB/0/root/{S3} nada//PRON/3/obj"
DARK = (
    f"Mamá//NOUN/3/nsubj no//ADV/3/advmod quiere/querer/VERB/0/root/{S3} que//SCONJ/7/mark"
    " los/el/DET/6/det niños/niño/NOUN/7/nsubj"
    " vayamos/ir/VERB/3/ccomp/Mood=Sub|Number=Plur|Person=1"
    " a//ADP/10/case la/el/DET/10/det calle//NOUN/7/obl porque//SCONJ/13/mark"
    f" está/estar/AUX/13/cop/{S3} oscuro//ADJ/3/advcl"
)
AIM = (
    f"El//DET/2/det objetivo//NOUN/5/nsubj final//ADJ/2/amod es/ser/AUX/5/cop/{S3}"
    " dominar//VERB/0/root el//DET/7/det mundo//NOUN/5/obj y//CCONJ/9/cc crear//VERB/5/conj"
    " imperios/imperio/NOUN/9/obj/Number=Plur"
)
THIEF = (
    f"El//DET/2/det hombre//NOUN/8/nsubj que//PRON/4/nsubj vino/venir/VERB/2/acl:relcl/{S3}"
    f" ayer//ADV/4/advmod es/ser/AUX/8/cop/{S3} un/uno/DET/8/det ladrón//NOUN/0/root"
)
SAYS = (
    f"Él//PRON/2/nsubj dice/decir/VERB/0/root/{S3} que//SCONJ/6/mark no//ADV/6/advmod"
    f" puede/poder/AUX/6/aux/{S3} venir//VERB/2/ccomp"
)
DOCTOR = f"Juan/Juan/PROPN/3/nsubj es/ser/AUX/3/cop/{S3} médico//NOUN/0/root"
HAPPY = f"lo/él/PRON/2/obj vemos/ver/VERB/0/root/{P1} muy/mucho/ADV/4/advmod feliz//ADJ/2/xcomp"
ON_TABLE = (
    f"El//DET/2/det libro//NOUN/6/nsubj está/estar/AUX/6/cop/{S3} sobre//ADP/6/case"
    " la/el/DET/6/det mesa//NOUN/0/root"
)
TOPIC = (
    "El//DET/2/det coche//NOUN/4/obj lo/él/PRON/4/obj"
    f" compró/comprar/VERB/0/root/{S3} Luis/Luis/PROPN/4/nsubj"
)
GIVES = (
    f"Hoy//ADV/4/advmod mi//DET/3/det hermana//NOUN/4/nsubj da/dar/VERB/0/root/{S3}"
    " estos/este/DET/7/det dos//NUM/7/nummod libros/libro/NOUN/4/obj/Number=Plur"
    " nuevos/nuevo/ADJ/7/amod a//ADP/11/case su//DET/11/det amigo//NOUN/4/iobj"
)


def of(first, second, upos="NOUN"):
    return f"{first}//NOUN/0/root de//ADP/3/case {second}/{second}/{upos}/1/nmod"


@pytest.mark.parametrize(
    ("words", "switch", "glosses"),
    [
        (PLAYS, "", "ALLÍ dl-ANA JUGAR AMIGO SU"),  # 9c
        (PLAYS, "plurals=on", "ALLÍ dl-ANA JUGAR AMIGO+ SU"),
        (LIKES, "", "BATA dl-ANA ENCANTAR"),  # 10c
        (NOTHING, "", "dl-ANA NADA HACER NO"),  # 11c, with NO after the verb as in §2.2
        (DARK, "", "MAMÁ NIÑO IR CALLE QUERER-NO MOTIVO OSCURO"),  # 12c
        (AIM, "", "OBJETIVO FINAL MUNDO DOMINAR IMPERIO CREAR"),  # 13c
        (AIM, "copular-questions=on", "OBJETIVO FINAL QUÉ-? MUNDO DOMINAR IMPERIO CREAR"),
        (THIEF, "doubled-subject=on", "HOMBRE VENIR AYER HOMBRE LADRÓN ÉL"),  # 3b
        (THIEF, "repeated-antecedent=off", "HOMBRE VENIR AYER LADRÓN"),
        (SAYS, "", "ÉL DECIR QUÉ-? VENIR PODER-NO"),  # 4b, with the modal last as in 2
        (SAYS, "pseudo-questions=off", "ÉL DECIR VENIR PODER-NO"),
        (DOCTOR, "doubled-subject=on", "dl-JUAN MÉDICO ÉL"),
        (DOCTOR, "masculine=on", "dl-JUAN MÉDICO HOMBRE"),
        (HAPPY, "", "NOSOTROS ÉL FELIZ MUY VER"),  # 8c
        (HAPPY, "subjects=off", "ÉL FELIZ MUY VER"),
        (of("hermano", "Luis", "PROPN"), "", "dl-LUIS HERMANO"),
        (of("mesa", "estudio"), "", "MESA ESTUDIO"),
        (of("volante", "coche"), "", "COCHE VOLANTE"),
        ("naranjo//NOUN/0/root", "", "ÁRBOL NARANJA"),
        ("naranjo//NOUN/0/root", "classifier-nouns=off", "NARANJO"),
        ("trabajador//NOUN/0/root", "", "PERSONA TRABAJAR"),
        ("ordenador//NOUN/0/root", "", "ORDENADOR"),
        ("cuartel//NOUN/0/root", "", "CASA MILITAR"),
        (ON_TABLE, "", "MESA LIBRO CLL:plano-sobre-plano"),
        (ON_TABLE, "classifier-predicates=off", "LIBRO MESA SOBRE"),
        (TOPIC, "topic-pause=on", "COCHE, dl-LUIS COMPRAR"),
        (TOPIC, "topics=off", "dl-LUIS COCHE COMPRAR"),
        (GIVES, "", "HOY HERMANO MUJER MI AMIGO SU LIBRO NUEVO ESTE DOS DAR"),  # 2 and 5
    ],
)
def test_the_papers_examples(run, conllu, words, switch, glosses):
    options = ("--switch", switch) if switch else ()
    result = run("translate", "--pair", "es-lse", *options, input=conllu(words))
    assert result.stdout.strip() == glosses
