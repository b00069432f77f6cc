"""Writes the tutorial's made-up files into this folder.

The variance of a day is exp(state) times the square root of last month's uncertainty, times 1.5
on a Monday and 2.5 on the day of an announcement. The state is an AR(1) that rises when prices
fall. `vix` sees it with little noise, and `rv` sees the day's variance with much more.
"""

import math
import random
from datetime import date, timedelta
from pathlib import Path


def main() -> None:
    draw = random.Random(1).gauss
    first = date(2012, 1, 2)
    days = [day for day in (first + timedelta(n) for n in range(3650)) if day.weekday() < 5]
    announcements = days[17::30]

    uncertainty, level = {}, 0.0
    for month in range(12 * 2011 + 11, 12 * 2022):
        level = 0.5 * level + draw(0, 0.6)
        uncertainty[month] = math.exp(level)

    market, state, price = [], 0.0, 1000.0
    for day in days:
        usual = 0.7 * math.exp(state) * math.sqrt(uncertainty[12 * day.year + day.month - 2])
        variance = usual * (1.5 if day.weekday() == 0 else 1) * (2.5 if day in announcements else 1)
        z = draw(0, 1)
        price *= math.exp(math.sqrt(variance) * z / 100)
        state = 0.95 * state + 0.18 * (-0.6 * z + 0.8 * draw(0, 1))
        vix = math.sqrt(252 * math.exp(state + draw(0, 0.1)))
        market.append(f"{day},{price:.2f},{vix:.2f},{variance * math.exp(draw(0, 0.6)):.3f}")

    months = [f"{m // 12}-{m % 12 + 1:02},{100 * value:.1f}" for m, value in uncertainty.items()]
    for name, lines in [
        ("market.csv", ["date,close,vix,rv", *market]),
        ("announcements.csv", ["date", *map(str, announcements)]),
        ("uncertainty.csv", ["month,index", *months]),
    ]:
        Path(__file__).with_name(name).write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
