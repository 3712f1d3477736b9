"""From a bundled name, a folder or a flights file to an instance."""

import csv
import tomllib
from fractions import Fraction
from pathlib import Path

from ..problem import Flight, InputError, Instance, Separation

DATA = Path(__file__).resolve().parent / "data"
_TABLES = {
    "icao": ("JHML", {"JH": 120, "JM": 180, "JL": 180, "HM": 120, "HL": 120, "ML": 120}),
    "recat-eu": (
        "ABCDEF",
        {"AB": 100, "AC": 120, "AD": 140, "AE": 160, "AF": 180, "BD": 100, "BE": 120, "BF": 140}
        | {"CD": 80, "CE": 100, "CF": 120, "DF": 120, "EF": 100, "FF": 80},
    ),
}
_DEFAULTS = {
    "standard_taxi_minutes": 25,
    "max_delay_minutes": 40,
    "max_shift": 3,
    "controlled_weight": 2,
    "min_interval_seconds": 60,
    "separation": "icao",
}


def bundled_names():
    return sorted(path.parent.name for path in DATA.glob("*/flights.csv"))


def _seconds(text):
    hours, minutes = text.split(":")
    return int(hours) * 3600 + int(minutes) * 60


def load(source, *, taxi=None, airport=None, runways=None, settings=None) -> Instance:
    path = Path(source) if Path(source).exists() else DATA / source
    if not path.exists():
        raise InputError(f"{source}: no such file, folder or bundled instance")
    file = path / "flights.csv" if path.is_dir() else path
    airport = Path(airport or file.parent / "airport.toml")
    chosen = _DEFAULTS | (tomllib.loads(airport.read_text()) if airport.exists() else {}) | dict(settings or {})
    header, *rows = csv.reader(Path(taxi or file.parent / "taxi.csv").read_text().splitlines())
    stands = {row[0]: tuple(int(cell) if cell else None for cell in row[1:]) for row in rows}
    flights = []
    for row in csv.DictReader(file.read_text().splitlines()):
        times, sobt = stands[row["stand"]], _seconds(row["sobt"])
        eobt = _seconds(row["eobt"]) if row.get("eobt") else sobt
        if row.get("ctot"):
            kind, target = int(row.get("ctot_class") or 1), _seconds(row["ctot"])
            earliest, latest = (target - 300, target + 600) if kind == 1 else (target - 180, target + 180)
            weight = Fraction(str(chosen["controlled_weight"]))
        else:
            kind, target, weight = None, sobt + 60 * chosen["standard_taxi_minutes"], Fraction(1)
            earliest = eobt + int(row.get("unimpeded_taxi_seconds") or min(t for t in times if t) // 60 * 60)
            latest = target + 60 * chosen["max_delay_minutes"]
        flights.append(
            Flight(
                name=row["flight"], wake=row["wake"], earliest=earliest, target=target, latest=latest, taxi=times,
                early_weight=weight, late_weight=weight, stand=row["stand"], sobt=sobt, eobt=eobt, ctot_class=kind,
            )
        )
    flights.sort(key=lambda f: (max(f.target, f.earliest), f.earliest, f.name))
    wakes, gaps = _TABLES[chosen["separation"]]
    table = [[max(gaps.get(a + b, 0), chosen["min_interval_seconds"]) for b in wakes] for a in wakes]
    return Instance(
        name=path.stem, flights=tuple(flights), runways=tuple(header[1:]), separation=Separation(tuple(wakes), table),
        max_shift=chosen["max_shift"], settings=tuple(chosen.items()),
    )
