"""The forward search for all schedules that start and end at given times and fall into a gap of the archive.

Time runs in ticks: tick 2m is lattice point m, and tick 2m + 1 stands for every second between m and m + 1 at once.
The order of such times does not depend on which second that is, and delay is linear in it. So a label, a partial
schedule, carries two delays: with its odd ticks rounded down, and rounded up.
"""

from typing import Any, NamedTuple

import numpy as np

from ..problem.instance import Arrays, IntArray, read_only
from .bounds import DELAY_LANE, LANES, Model, Table, entry, takeoff_times
from .compiled import Buffer, inner, kernel
from .gaps import Gaps
from .readiness import Readiness, build_readiness, closest_below, no_later
from .timing import FLIGHT, RUNWAY, TIME, delay_at

MOST_RUNWAYS = 3
STOPPED, OUT_OF_ROOM = -1, -2

LABEL = np.dtype(
    [
        ("taxi", np.int64),
        ("down", np.int64),  # delay with odd ticks rounded down
        ("up", np.int64),
        ("tick", np.int32),  # no further flight leaves before this
        ("prefix", np.int32),
        ("first_gap", np.int32),  # gaps outside this range were ruled out for an ancestor
        ("last_gap", np.int32),
        ("parent", np.int32),  # the last take-off in the trail
        ("flight", np.int16),  # a take-off that is not yet in the trail, else −1
        ("runway", np.int8),
        ("loose", np.bool_),  # whether flights may still leave at odd ticks
        ("profile0", np.int16),
        ("profile1", np.int16),
        ("profile2", np.int16),
    ],
    align=True,
)
TAKEOFF = np.dtype([("parent", np.int32), ("tick", np.int32), ("flight", np.int16), ("runway", np.int8)], align=True)


class Ticks(NamedTuple):
    """Runway profiles in ticks."""

    readiness: Readiness
    no_later: Buffer  # profile × profile
    in_table: IntArray  # rounding (down, up) × parity of the tick × profile → the table's profile
    blocks_to_odd_tick: Buffer  # parity of the tick × profile: whether some wait ends at an odd tick


class Room(NamedTuple):
    """Memory for one search. Pages that it does not touch cost nothing."""

    layers: Buffer  # labels of this number of flights, and of the next
    groups: Buffer  # labels of one set and tick: those that waited, and those that survive
    witnesses: Buffer
    trail: Buffer
    used: IntArray  # of the next layer, and of the trail


def build_ticks(arrays: Arrays, model: Model) -> Ticks:
    """The profiles of the search, which always keeps the full separations."""
    readiness = build_readiness(2 * arrays.separation)
    left = readiness.remaining
    in_table = [
        [closest_below(model.readiness, (parity + left + up) // 2 - (parity + up) // 2) for parity in (0, 1)]
        for up in (0, 1)
    ]
    odd = np.array([((left > 0) & ((left + parity) % 2 == 1)).any(axis=1) for parity in (0, 1)])
    return Ticks(readiness, no_later(left, left), read_only(in_table), odd)


def build_room(size: int) -> Room:
    """Room of about `size` bytes."""
    labels = max(min(size // (LABEL.itemsize * 5), 2**27), 64)
    return Room(
        layers=np.empty((2, labels), dtype=LABEL),
        groups=np.empty((2, labels // 8), dtype=LABEL),
        witnesses=np.empty(labels // 8, dtype=np.int32),
        trail=np.empty(labels * 8, dtype=TAKEOFF),
        used=np.zeros(2, dtype=np.int64),
    )


@inner
def _table_entry(model: Model, table: Table, ticks: Ticks, label: Any, up: int) -> int:
    profiles = ticks.in_table[up, label.tick % 2]
    count = model.places[1]
    shape = profiles[label.profile0] + count * (profiles[label.profile1] + count * profiles[label.profile2])
    return entry(model, table, label.prefix, shape, (label.tick + up) // 2)


@inner
def _fits(model: Model, table: Table, gaps: Gaps, label: Any, down: int, up: int, gap: int, lane: int) -> bool:
    taxi, factor = label.taxi * model.taxi_factor[lane], model.delay_factor[lane]
    fits: bool = (taxi + factor * label.down + table.values[down + lane] <= gaps.down[gap, lane]) & (
        taxi + factor * label.up + table.values[up + lane] <= gaps.up[gap, lane]
    )
    return fits


@inner
def _may_reach(model: Model, table: Table, gaps: Gaps, label: Any, down: int, up: int, gap: int) -> bool:
    if not _fits(model, table, gaps, label, down, up, gap, gaps.tightest[gap]):
        return False
    for lane in range(LANES):  # noqa: SIM110 (not in Numba)
        if not _fits(model, table, gaps, label, down, up, gap, lane):
            return False
    return True


@inner
def _is_promising(model: Model, table: Table, ticks: Ticks, gaps: Gaps, label: Any) -> bool:
    """Narrows a label's range of gaps, and says whether any is left.

    Rounded down or up, each way to finish the label is a way to finish its rounded state on the lattice, so it costs
    at least what the table says. To land in a gap it must keep that gap's limit in every lane, at both roundings.
    """
    down, up = _table_entry(model, table, ticks, label, 0), _table_entry(model, table, ticks, label, 1)
    if max(table.values[down + DELAY_LANE], table.values[up + DELAY_LANE]) >= model.unreachable:
        return False
    first, last = label.first_gap, label.last_gap
    while not _may_reach(model, table, gaps, label, down, up, first):
        if first == last:
            return False
        first += 1
    while last > first and not _may_reach(model, table, gaps, label, down, up, last):
        last -= 1
    label.first_gap, label.last_gap = first, last
    return True


@inner
def _is_ahead(ticks: Ticks, label: Any, other: Any) -> bool:
    """Whether a label has no more delay than another of its set and tick, and its runways are ready no later."""
    return bool(
        label.down <= other.down
        and label.up <= other.up
        and ticks.no_later[label.profile0, other.profile0]
        and ticks.no_later[label.profile1, other.profile1]
        and ticks.no_later[label.profile2, other.profile2]
    )


@inner
def _dominates(ticks: Ticks, label: Any, other: Any) -> bool:
    """Whether `other` can go: every way to finish it also finishes `label`, at no greater cost.

    If the cost is lower, `other` leads to no point of the front. If it is equal, the search must really be able to
    follow the same way from `label`, which for odd ticks is certain only in the very same state.
    """
    if not (_is_ahead(ticks, label, other) and label.taxi <= other.taxi):
        return False
    cheaper = label.taxi < other.taxi or label.down < other.down or label.up < other.up
    return bool(cheaper or not other.loose or (label.loose and _is_ahead(ticks, other, label)))


@inner
def _sorts_before(label: Any, other: Any) -> bool:
    """An order in which a label tends to come before those that it dominates."""
    if label.taxi != other.taxi:
        return bool(label.taxi < other.taxi)
    if label.down + label.up != other.down + other.up:
        return bool(label.down + label.up < other.down + other.up)
    return bool(label.profile0 + label.profile1 + label.profile2 <= other.profile0 + other.profile1 + other.profile2)


@inner
def _survivors(ticks: Ticks, room: Room, waiting: int, layer: Buffer, arrivals: IntArray) -> int:
    """Merges the labels that waited with those that arrive, without the dominated ones; returns their number.

    Each is held against the witnesses only: the survivors so far that no later survivor is ahead of.
    """
    waited, kept, witnesses = room.groups[0], room.groups[1], room.witnesses
    count = witness_count = next_waiting = next_arrival = 0
    while next_waiting < waiting or next_arrival < len(arrivals):
        if next_arrival == len(arrivals) or (
            next_waiting < waiting and _sorts_before(waited[next_waiting], layer[arrivals[next_arrival]])
        ):
            kept[count] = waited[next_waiting]
            next_waiting += 1
        else:
            kept[count] = layer[arrivals[next_arrival]]
            next_arrival += 1
        for index in range(witness_count - 1, -1, -1):
            if _dominates(ticks, kept[witnesses[index]], kept[count]):
                break
        else:
            remaining = 0
            for index in range(witness_count):
                if not _is_ahead(ticks, kept[count], kept[witnesses[index]]):
                    witnesses[remaining] = witnesses[index]
                    remaining += 1
            witnesses[remaining] = count
            witness_count, count = remaining + 1, count + 1
    return count


@inner
def _record(room: Room, label: Any) -> None:
    """Moves a label's last take-off into the trail, from which whole plans are read in the end."""
    takeoff = room.trail[room.used[1]]
    takeoff.parent, takeoff.tick, takeoff.flight, takeoff.runway = label.parent, label.tick, label.flight, label.runway
    label.parent, label.flight = room.used[1], -1
    room.used[1] += 1


@inner
def _take_off(model: Model, table: Table, ticks: Ticks, gaps: Gaps, room: Room, label: Any, children: Buffer) -> None:
    """Adds to the next layer each promising take-off at the label's tick."""
    arrays, sets = model.arrays, model.prefixes
    for move in range(sets.moves[label.prefix], sets.moves[label.prefix + 1]):
        flight = sets.flight[move]
        begin, end = takeoff_times(model, table, label.prefix, move)
        if not 2 * begin <= label.tick <= 2 * end:
            continue
        for runway in range(arrays.taxi.shape[1]):
            profiles = (label.profile0, label.profile1, label.profile2)
            after = ticks.readiness.after_takeoff[profiles[runway], arrays.wake[flight]]
            if after < 0 or arrays.taxi[flight, runway] < 0:
                continue
            children[room.used[0]] = label
            child = children[room.used[0]]
            child.prefix, child.flight, child.runway = sets.leads_to[move], flight, runway
            child.taxi += arrays.taxi[flight, runway]
            child.down += delay_at(arrays, flight, label.tick // 2)
            child.up += delay_at(arrays, flight, (label.tick + 1) // 2)
            if runway == 0:
                child.profile0 = after
            elif runway == 1:
                child.profile1 = after
            else:
                child.profile2 = after
            room.used[0] += _is_promising(model, table, ticks, gaps, child)


@inner
def _wait(ticks: Ticks, label: Any) -> None:
    """One tick passes.

    The flights at odd ticks hang together with the first one by constraints that are met exactly. Once no runway is
    blocked until an odd tick, no later flight can be one of them.
    """
    odd, later = ticks.blocks_to_odd_tick[label.tick % 2], ticks.readiness.after_waiting
    label.loose = label.loose and (odd[label.profile0] or odd[label.profile1] or odd[label.profile2])
    label.profile0, label.profile1, label.profile2 = later[label.profile0], later[label.profile1], later[label.profile2]
    label.tick += 1


@inner
def _extend_set(
    model: Model, table: Table, ticks: Ticks, gaps: Gaps, room: Room, layer: Buffer, order: IntArray, children: Buffer
) -> bool:
    """Takes the labels of one set, `order` being sorted by tick, through time; False if room runs out."""
    sets, prefix = model.prefixes, layer[order[0]].prefix
    last_tick = 2 * min(sets.closes[prefix], table.last) if prefix else -1
    most_children = (sets.moves[prefix + 1] - sets.moves[prefix]) * MOST_RUNWAYS
    waited, kept = room.groups[0], room.groups[1]
    waiting = arrived = tick = 0
    while waiting or arrived < len(order):
        tick = tick + 1 if waiting else layer[order[arrived]].tick
        start = arrived
        while arrived < len(order) and layer[order[arrived]].tick == tick:
            arrived += 1
        most = waiting + arrived - start
        if most > len(kept) or room.used[1] + most > len(room.trail):
            return False
        count, waiting = _survivors(ticks, room, waiting, layer, order[start:arrived]), 0
        for index in range(count):
            label = kept[index]
            if label.flight >= 0:
                _record(room, label)
            if room.used[0] + most_children > len(children):
                return False
            if label.loose or tick % 2 == 0:
                _take_off(model, table, ticks, gaps, room, label, children)
            if tick < last_tick:
                _wait(ticks, label)
                if (tick % 2 == 0 and not label.loose) or _is_promising(model, table, ticks, gaps, label):
                    waited[waiting] = label
                    waiting += 1
    return True


@kernel
def _sorted(layer: Buffer, count: int) -> IntArray:
    """The labels by set, then tick, then `_sorts_before`; a merge sort, as NumPy's sorts take no such rule."""
    order, spare = np.arange(count), np.empty(count, dtype=np.int64)
    width = 1
    while width < count:
        for start in range(0, count, 2 * width):
            middle, end = min(start + width, count), min(start + 2 * width, count)
            left, right = start, middle
            for index in range(start, end):
                if right == end or (left < middle and _comes_first(layer[order[left]], layer[order[right]])):
                    spare[index] = order[left]
                    left += 1
                else:
                    spare[index] = order[right]
                    right += 1
        order, spare, width = spare, order, 2 * width
    return order


@inner
def _comes_first(label: Any, other: Any) -> bool:
    if label.prefix != other.prefix:
        return bool(label.prefix < other.prefix)
    return bool(label.tick < other.tick) if label.tick != other.tick else _sorts_before(label, other)


@kernel
def search(model: Model, table: Table, ticks: Ticks, gaps: Gaps, room: Room, first_tick: int, stop: Buffer) -> int:
    """Searches from a first take-off at `first_tick`; returns STOPPED, OUT_OF_ROOM, or the number of schedules found."""
    root = room.layers[0, 0]
    root.taxi = root.down = root.up = root.prefix = root.profile0 = root.profile1 = root.profile2 = root.first_gap = 0
    root.tick, root.loose, root.last_gap = first_tick, first_tick % 2 == 1, len(gaps.tightest) - 1
    root.parent = root.flight = -1
    room.used[0], room.used[1] = 1, 0
    flights = len(model.arrays.wake)
    for size in range(flights):
        layer, children = room.layers[size % 2], room.layers[1 - size % 2]
        order, start = _sorted(layer, room.used[0]), 0
        room.used[0] = 0
        for end in range(1, len(order) + 1):
            if end == len(order) or layer[order[end]].prefix != layer[order[start]].prefix:
                if stop[0]:
                    return STOPPED
                if not _extend_set(model, table, ticks, gaps, room, layer, order[start:end], children):
                    return OUT_OF_ROOM
                start = end
    layer = room.layers[flights % 2]
    if room.used[0] > min(len(room.witnesses), len(room.trail) - room.used[1]):
        return OUT_OF_ROOM
    for label in layer[: room.used[0]]:
        label.profile0 = label.profile1 = label.profile2 = 0
        label.loose = False
    count = _survivors(ticks, room, 0, layer, _sorted(layer, room.used[0]))
    for label in room.groups[1, :count]:
        _record(room, label)
    return count


def found(room: Room, count: int, flights: int) -> tuple[IntArray, Buffer]:
    """The plans and the labels of the schedules that the last search found."""
    labels = room.groups[1, :count]
    plans = np.empty((count, 3, flights), dtype=np.int64)
    takeoffs = np.empty((flights, count), dtype=TAKEOFF)
    parents = labels["parent"]
    for position in reversed(range(flights)):
        takeoffs[position] = room.trail[parents]
        parents = takeoffs["parent"][position]
    plans[:, FLIGHT], plans[:, RUNWAY], plans[:, TIME] = (
        takeoffs["flight"].T,
        takeoffs["runway"].T,
        takeoffs["tick"].T // 2,
    )
    return plans, labels
