"""The aircraft landing instances of J. E. Beasley's OR-Library, against the optima of Beasley et al. (2000)."""

from pathlib import Path

from .measuring import exact, table, verdict

# For 1, 2, ... runways.
PUBLISHED_OPTIMA = {
    "airland1": (700, 90, 0),
    "airland2": (1480, 210, 0),
    "airland3": (820, 60, 0),
    "airland4": (2520, 640, 130, 0),
    "airland5": (3100, 650, 170, 0),
    "airland6": (24442, 554, 0),
    "airland7": (1550, 0),
    "airland8": (1950, 135, 0),
}
_TARGET_SECONDS = 600


def report(folder: Path | None) -> str:
    if folder is None:
        return "Not run: the files do not ship with runwayfront. `make bench ORLIB=DIR` names their folder."
    rows, times = [], []
    for name, optima in PUBLISHED_OPTIMA.items():
        cells = [name, "", "", "", ""]
        for runways, optimum in enumerate(optima, start=1):
            solve = exact(folder / f"{name}.txt", "--runways", runways, "--only", "delay")
            if solve.status != "optimal" or solve.values[0, 0] != optimum:
                raise RuntimeError(f"{name} on {runways} runways is {solve.values} ({solve.status}), not {optimum}")
            cells[runways] = f"{optimum} in {solve.seconds:.1f} s"
            times.append(solve.seconds)
        rows.append(cells)
    return (
        f"{table(['file', '1 runway', '2', '3', '4'], rows)}\n\nAll {len(times)} published optima are proved, in"
        f" {sum(times):.0f} s together (target {_TARGET_SECONDS} s: {verdict(sum(times) <= _TARGET_SECONDS)})."
    )
