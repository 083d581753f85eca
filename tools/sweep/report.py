"""Rates with their 95% bounds."""
import math
from collections import Counter, defaultdict
from typing import Callable

from sweep.judge import Item, Outcome

BREAKDOWNS: dict[str, Callable[[Item], str]] = {
    'Mark': lambda item: str(item.truth['kind']),
    'Pen': lambda item: str(item.form['pen']),
    'Scanner': lambda item: str(item.form['scanner']),
    'Variant': lambda item: str(item.form['template']),
    'Stack': lambda item: str(item.form['trouble'] or 'in order'),
}


def upper_bound(count: int, trials: int) -> float:
    """The upper end of the exact (Clopper-Pearson) two-sided 95% interval."""
    if count >= trials:
        return 1.0
    ways = [math.lgamma(trials + 1) - math.lgamma(k + 1) - math.lgamma(trials - k + 1)
            for k in range(count + 1)]
    low, high = 0.0, 1.0
    for _ in range(36):
        p = (low + high) / 2
        at_most = sum(math.exp(w + k * math.log(p) + (trials - k) * math.log1p(-p))
                      for k, w in enumerate(ways))
        low, high = (p, high) if at_most > 0.025 else (low, p)
    return high


def rate(count: int, trials: int, scale: int) -> str:
    if trials == 0:
        return '-'
    low, high = 1 - upper_bound(trials - count, trials), upper_bound(count, trials)
    return f'{scale * count / trials:.1f} ({scale * low:.1f} to {scale * high:.1f})'


def tally(items: list[Item]) -> Counter[str]:
    counts = Counter[str](item.verdict for item in items)
    counts['clear'] = sum(item.truth['expect'] == 'read' for item in items)
    return counts


def print_row(*cells: object) -> None:
    print('| {:20} | {:>6} | {:>6} | {:>24} | {:>6} | {:>8} | {:>21} |'.format(*cells))


def print_table(title: str, groups: dict[str, list[Item]]) -> None:
    print()
    print_row(title, 'Items', 'Silent', 'In 10,000 (95%)', 'Clear', 'Needless', 'Percent (95%)')
    print_row(*['---'] + ['---:'] * 6)
    for name, items in sorted(groups.items()):
        n = tally(items)
        print_row(name, len(items), n['silent'], rate(n['silent'], len(items), 10_000),
                  n['clear'], n['needless'], rate(n['needless'], n['clear'], 100))


def print_misses(outcome: Outcome, verbose: bool) -> None:
    n = tally(outcome.items)
    form = outcome.items[0].form if outcome.items else {'template': '', 'scanner': ''}
    print(f"{outcome.case.name} {form['template']} {form['scanner']}: {len(outcome.items)} items, "
          f"{n['silent']} silent, {n['needless']} needless, {len(outcome.faults)} other faults", flush=True)
    misses = [item.describe() for item in outcome.misses() if verbose or item.verdict == 'silent']
    for line in outcome.faults[:None if verbose else 3] + misses:
        print('   ', line)


def print_report(outcomes: list[Outcome]) -> None:
    items = [item for outcome in outcomes for item in outcome.items]
    for title, key in BREAKDOWNS.items():
        groups = defaultdict(list)
        for item in items:
            groups[key(item)].append(item)
        if len(groups) > 1:
            print_table(title, groups)
    print_table('Simulated', {f'{len(outcomes)} cases': items})
    print(f'\nWrong totals, misplaced pages and failed commands: {sum(len(o.faults) for o in outcomes)}')


def within_limits(outcomes: list[Outcome], max_silent: float, max_needless: float) -> bool:
    items = [item for outcome in outcomes for item in outcome.items]
    n = tally(items)
    return (10_000 * n['silent'] <= max_silent * len(items)
            and 100 * n['needless'] <= max_needless * n['clear']
            and not any(outcome.faults for outcome in outcomes))
