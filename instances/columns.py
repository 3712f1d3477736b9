"""Which column is which, under English, A-CDM and Chinese headers."""

import difflib
import re
from collections.abc import Iterable, Mapping, Sequence

from ..problem import InputError
from .cells import clean, header_key
from .findings import Findings, listed, suggestion
from .tables import Table
from .text import quoted

# Our name for a column, its synonyms, and near synonyms that count only where none of those is present.
_HEADERS = {
    "flight": (
        "flight no, flight number, flight nr, flight id, flight name, flt, flt no, "
        "航班号, 航班, 离港航班号, 出港航班号",
        "callsign, arcid, acid, aircraft id, 呼号",
    ),
    "wake": (
        "wake class, wake category, wake cat, wake type, wake turbulence, wake turbulence category, wtc, wktrc, "
        "尾流, 尾流类型, 尾流类别, 尾流等级",
        "recat, recat eu",
    ),
    "type": (
        "aircraft type, ac type, acft type, arctyp, atyp, icao type, iata type, 机型",
        "aircraft, equipment, model",
    ),
    "stand": ("stand no, stand number, parking stand, parking position, 机位, 停机位, 机位号, 停机位号", "gate, bay"),
    "sobt": (
        "scheduled off block, scheduled off blocks, 计划撤轮挡, 计划关舱门, 计划关舱",
        "std, scheduled departure, scheduled time of departure, 计划离港",
    ),
    "eobt": (
        "estimated off block, estimated off blocks, 预计撤轮挡, 预计关舱门, 预计关舱",
        "etd, estimated departure, estimated time of departure, 预计离港",
    ),
    "ctot": ("calculated take off, 计算起飞", ""),
    "ctot_class": (
        "ctot category, ctot tolerance class, slot class, tolerance class, 容差类别, 容差类型, ctot类别",
        "",
    ),
    "unimpeded_taxi_seconds": ("unimpeded taxi, unimpeded taxi s, 无阻滑行, 畅通滑行", ""),
    "order": ("initial order, 初始顺序", ""),
}
# For each of our columns: the keys of its own name, of the synonyms and of the near synonyms.
_KEYS = {
    ours: [{header_key(text) for text in group.split(",") if text} for group in (ours, *groups)]
    for ours, groups in _HEADERS.items()
}
_OURS = {key: ours for ours, ranks in _KEYS.items() for rank in ranks for key in rank}
_HINTS = {
    "eobt": "eobt|tobt|estim|预计",
    "ctot": "ctot|slot|受控",
    "ctot_class": "class$|toleran|容差",
    "unimpeded_taxi_seconds": "unimpeded|无阻",
}
_REQUIRED = (("flight",), ("wake", "type"), ("stand",), ("sobt",))
_NOT_SECONDS = re.compile(r"(?<![a-z])(?:mins?|minutes?|hours?)(?![a-z])|分钟|[(\[][h分][)\]]", re.I)


def keys_for(ours: str) -> set[str]:
    """Every `header_key` under which one of our columns is known."""
    return set().union(*_KEYS[ours])


def checked_renames(renames: Mapping[str, str]) -> dict[str, str]:
    """The user's `ours=theirs` pairs. An empty `theirs` says that the file has no such column."""
    for ours in renames:
        if ours not in _KEYS:
            raise InputError(f"--column knows {listed(_KEYS)}, but not {quoted(ours)}{suggestion(ours, _KEYS)}")
    return {ours: clean(theirs) for ours, theirs in renames.items()}


def count_known(cells: Sequence[str], renames: Mapping[str, str]) -> int:
    """How many of a flights file's columns this row would name if it were the header."""
    known = _OURS | {header_key(theirs): ours for ours, theirs in renames.items() if theirs}
    return len({known[key] for key in map(header_key, filter(None, cells)) if key in known})


def find_flight_columns(table: Table, renames: Mapping[str, str], findings: Findings) -> dict[str, int]:
    """The position of each of our columns that the file has."""
    found: dict[str, int] = {}
    place, unclear = table.place(table.header_line), set()
    for ours in sorted(_KEYS, key=lambda ours: ours not in renames):
        try:
            column = _renamed(table, renames[ours]) if ours in renames else _known(table, ours, found.values())
        except InputError as error:
            findings.fault(place, f"{error}; choose with --column {ours}=HEADER")
            unclear.add(ours)
        else:
            found |= {} if column is None else {ours: column}
    for names in _REQUIRED:
        if not set(names) & (found.keys() | unclear):
            has = f"the header has {listed(filter(None, table.header), most=30)}"
            findings.fault(place, f"no column {' or '.join(names)} ({has}); name it with --column {names[0]}=HEADER")
    _warn_of_near_misses(table, found, renames, findings)
    return {ours: found[ours] for ours in _KEYS if ours in found}


def _renamed(table: Table, theirs: str) -> int | None:
    if not theirs:
        return None
    exact = [column for column, text in enumerate(table.header) if text.casefold() == theirs.casefold()]
    column = _one_of(table, exact or table.columns_named([header_key(theirs)]))
    if column is None:
        raise InputError(f"there is no column {quoted(theirs)}, only {listed(table.header, most=30)}")
    return column


def _known(table: Table, ours: str, taken: Iterable[int]) -> int | None:
    ranks = (sorted(set(table.columns_named(keys)).difference(taken)) for keys in _KEYS[ours])
    return _one_of(table, next(filter(None, ranks), []))


def _one_of(table: Table, columns: Sequence[int]) -> int | None:
    if any(row.cells[column] != row.cells[columns[0]] for column in columns[1:] for row in table.rows):
        names = " and ".join(quoted(table.header[column]) for column in columns)
        raise InputError(f"the columns {names} name the same thing but differ")
    return columns[0] if columns else None


def _warn_of_near_misses(table: Table, found: dict[str, int], renames: Mapping[str, str], findings: Findings) -> None:
    """An optional column under a header that we do not know would be lost without a word."""
    lacking = [ours for ours in _HINTS if ours not in found and ours not in renames]
    for column, text in enumerate(table.header):
        key = header_key(text)
        if column in found.values() or key in _OURS:
            continue
        hinted = (ours for ours in lacking if re.search(_HINTS[ours], key))
        mistyped = (ours for ours in lacking if difflib.get_close_matches(key, keys_for(ours), cutoff=0.75))
        if ours := next(hinted, None) or next(mistyped, None):
            message = f"the column {quoted(text)} is ignored; if it holds the {ours}, give --column '{ours}={text}'"
            findings.warn(table.place(table.header_line), message)


def optional_column(table: Table, keys: Iterable[str]) -> int | None:
    """The position of the column under one of these keys, if there is one."""
    try:
        return _one_of(table, table.columns_named(keys))
    except InputError as error:
        raise InputError(table.place(table.header_line).says(str(error))) from None


def only_column(table: Table, name: str, keys: Iterable[str]) -> int:
    """The position of a column that must be there."""
    column = optional_column(table, keys)
    if column is None:
        raise InputError(table.place(table.header_line).says(f"no column {name}, only {listed(table.header)}"))
    return column


def require_seconds(table: Table, column: int, findings: Findings) -> None:
    """Refuse a column of durations whose header names another unit."""
    if _NOT_SECONDS.search(table.header[column]):
        findings.fault(table.place(table.header_line, column), "this column must hold seconds")
