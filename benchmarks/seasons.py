"""What a season priced by `plan` loses against knowing each style's curve. Simulated.

python -m benchmarks.seasons [SHOPS]. A shop takes about a minute.
"""

import sys

import numpy as np

from benchmarks.measuring import report
from tests.core.ranges import Knowing, Shop, by_calendar, when_behind

HABITS = {"when behind": when_behind, "by calendar": by_calendar}


def losses(seed: int) -> dict[str, float]:
    shop = Shop(seed)
    last_year, season = shop.season(), shop.season()
    best = season.play(Knowing(season)).revenue
    earned = {"plan, no past": season.planned_with().revenue}
    for name, habit in HABITS.items():
        earned[f"habit, {name}"] = season.play(habit).revenue
        earned[f"plan, {name}"] = season.planned_with(last_year.play(habit).history()).revenue
    return {name: 100 * (1 - revenue / best) for name, revenue in earned.items()}


def main(shops: int) -> None:
    each = []
    for seed in range(shops):
        each.append(losses(seed))
        print(seed, {name: round(float(lost), 2) for name, lost in each[-1].items()}, flush=True)
    for name in sorted(each[0]):
        lost = [one[name] for one in each]
        if name.startswith("habit"):
            print(f"{name}, % lost: {np.mean(lost):.3g} (worst {max(lost):.3g})")
        else:
            most = 2.5 if "no past" in name else 1
            report(f"{name}, % lost", np.mean(lost), f"worst {max(lost):.3g}", most=most)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 16)
