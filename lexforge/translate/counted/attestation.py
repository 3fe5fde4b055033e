"""When a learned rule has been seen often enough to act on."""

from __future__ import annotations

from collections.abc import Iterable

from lexforge.records import Rule

ANY_TYPE = "any"
MIN_COUNT = 5


def is_attested(rule: Rule) -> bool:
    """Seen five times or more, and in more than half of its pattern's cases."""
    return rule.count >= MIN_COUNT and 2 * rule.count > rule.total


def best_rules(rules: Iterable[Rule]) -> list[Rule]:
    """The commonest result of each pattern that was seen often enough to have one."""
    best: dict[tuple[str, str, str], Rule] = {}
    for rule in rules:
        key = (rule.kind, rule.sentence_type, rule.pattern)
        if rule.total >= MIN_COUNT and (key not in best or rule.count > best[key].count):
            best[key] = rule
    return list(best.values())


def describe(rule: Rule) -> str:
    change = f"{rule.pattern} → {rule.result}" if rule.result else rule.pattern
    return f"learned {rule.kind}: {change} ({rule.count} of {rule.total})"
