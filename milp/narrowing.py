"""Tightenings that act before the model is built: narrower windows, closed runways and fixed orders.

Each keeps at least one best schedule of the question, if it has any.
"""

import numpy as np

from ..problem.instance import Arrays, IntArray
from ..problem.rules import Mask
from .scope import Scope

# Each round is valid by itself; later ones seldom find more.
_MOST_ROUNDS = 8
# The first take-off is tried in at most this many ranges.
_START_RANGES = 512


def narrow(scope: Scope) -> bool:
    """Narrow the scope in place. False means that no schedule answers its question."""
    scope.narrowed = True
    if not (_close_runways_by_taxi(scope) and _narrow_by_objective(scope)):
        return False
    # Once only: the exchange argument needs windows that hold for every schedule, not just for the ordered ones.
    _order_like_flights(scope)
    _break_runway_symmetry(scope)
    for _ in range(_MOST_ROUNDS):
        known = np.sum(scope.latest - scope.earliest), scope.before.sum()
        _fix_orders(scope)
        if not (_narrow_places(scope) and _narrow_by_orders(scope) and _narrow_by_objective(scope)):
            return False
        if known == (np.sum(scope.latest - scope.earliest), scope.before.sum()):
            break
    return True


def _least_taxi(scope: Scope) -> IntArray:
    least: IntArray = scope.arrays.taxi.min(axis=1, where=scope.usable, initial=scope.arrays.taxi.max())
    return least


def _close_runways_by_taxi(scope: Scope) -> bool:
    """A runway is closed to a flight if it breaks the taxi bound even with all others on their nearest runway."""
    if scope.question.taxi_to is not None:
        least = _least_taxi(scope)
        scope.usable &= scope.arrays.taxi - least[:, None] <= scope.question.taxi_to - least.sum()
    return bool(scope.usable.any(axis=1).all())


def _narrow_by_objective(scope: Scope) -> bool:
    """Windows from the span bound and from the delay that the question can afford.

    Given a range for the first take-off, the span bound confines every flight, and so costs each some delay. What
    is left of the allowance limits how far any one flight can stray. Each window is the hull over all ranges.
    """
    arrays, question = scope.arrays, scope.question
    if question.span_to is None:
        earliest, latest = scope.earliest[None], scope.latest[None]
    else:
        starts = range(max(scope.earliest.min(), scope.earliest.max() - question.span_to), scope.latest.min() + 1)
        step = len(starts) // _START_RANGES + 1
        start = np.array(starts[::step], dtype=np.int64)[:, None]
        earliest = np.maximum(scope.earliest, start)
        latest = np.minimum(scope.latest, start + step - 1 + question.span_to)
    if question.below is not None and question.weights.delay:
        spent = question.weights.span * question.span_from + question.weights.taxi * _least_taxi(scope).sum()
        earliest, latest = _affordable(arrays, earliest, latest, (question.below - 1 - spent) // question.weights.delay)
    possible = np.all(earliest <= latest, axis=1)
    if possible.any():
        scope.earliest, scope.latest = earliest[possible].min(axis=0), latest[possible].max(axis=0)
    return bool(possible.any())


def _affordable(arrays: Arrays, earliest: IntArray, latest: IntArray, allowance: int) -> tuple[IntArray, IntArray]:
    """Those rows of windows that can keep the delay within the allowance, cut to the times that can."""
    cost = arrays.late_weight * np.maximum(earliest - arrays.target, 0)
    cost += arrays.early_weight * np.maximum(arrays.target - latest, 0)
    spare = allowance - cost.sum(axis=1, keepdims=True)
    early, late = ((spare + cost) // np.maximum(weight, 1) for weight in (arrays.early_weight, arrays.late_weight))
    earliest = np.where(arrays.early_weight > 0, np.maximum(earliest, arrays.target - early), earliest)
    latest = np.where(arrays.late_weight > 0, np.minimum(latest, arrays.target + late), latest)
    return earliest[spare[:, 0] >= 0], latest[spare[:, 0] >= 0]


def _taxi_differences(scope: Scope) -> IntArray:
    """Flights × runways: what the choice of runway means to the question; −1 where it is closed."""
    matters = scope.question.taxi_to is not None or scope.question.weights.taxi > 0
    return np.where(scope.usable, (scope.arrays.taxi - _least_taxi(scope)[:, None]) * matters, -1)


def _order_like_flights(scope: Scope) -> None:
    """Of two flights that separate alike, the more urgent one goes first if they can trade places for free.

    It is more urgent if its window and target come no later, its lateness costs no less and its earliness no more.
    Trading times then adds no delay, keeps the windows, the span and all separations, and keeps the shift limit as it
    undoes an inversion. The trade is free on one runway, or anywhere if the runways mean the same to both.
    """
    arrays = scope.arrays
    like = scope.tie.T & _separate_alike(scope)
    for rising in (scope.earliest, scope.on_time, scope.latest, arrays.early_weight, -arrays.late_weight):
        like &= rising[:, None] <= rising
    kind = np.unique(_taxi_differences(scope), axis=0, return_inverse=True)[1].ravel()
    scope.queued |= like
    scope.before |= like & (kind[:, None] == kind)


def _separate_alike(scope: Scope) -> Mask:
    """Pairs with equal separations to and from every other flight and each other. A class's own entry may be unused."""
    table, wake = scope.arrays.separation, scope.arrays.wake
    shared = np.bincount(wake) > 1
    alike = np.eye(len(table), dtype=np.bool_)
    for one in range(len(table)):
        differs = (table != table[one]) | (table[:, one] != table.T)
        differs[:, one] &= shared[one]
        np.fill_diagonal(differs, differs.diagonal() & shared)
        alike[one] |= ~differs.any(axis=1) & (table[one] == table[:, one])
    pairs: Mask = alike[np.ix_(wake, wake)]
    return pairs


def _break_runway_symmetry(scope: Scope) -> None:
    """Runways that mean the same to every flight can be renamed, so the k-th flight needs only the first k of them.

    Renaming changes no time, so it leaves like flights in their order.
    """
    kind = np.unique(_taxi_differences(scope), axis=1, return_inverse=True)[1].ravel()
    # The most crowded flights, whose runways decide the most.
    crowding = np.maximum(scope.gap - np.abs(scope.on_time[:, None] - scope.on_time), 0).sum(axis=1)
    flights = np.argsort(-crowding, kind="stable")
    for each in np.unique(kind):
        twins = np.flatnonzero(kind == each)
        for number, flight in enumerate(flights[scope.usable[flights, twins[0]]][: len(twins) - 1]):
            scope.usable[flight, twins[number + 1 :]] = False


def _sharing(scope: Scope) -> Mask:
    """Pairs that have only one runway left, the same one."""
    only = np.where(scope.usable.sum(axis=1) == 1, scope.usable.argmax(axis=1), -1 - np.arange(scope.count))
    pairs: Mask = only[:, None] == only
    return pairs


def _fix_orders(scope: Scope) -> None:
    """i goes before j if the windows or the places leave no room for j before i."""
    sharing = _sharing(scope)
    too_late = scope.earliest[:, None] + scope.gap > scope.latest
    scope.queued |= too_late.T
    scope.before |= (scope.earliest[:, None] + scope.tie > scope.latest).T | (sharing & scope.queued)
    scope.before |= scope.last_place[:, None] <= scope.first_place
    np.fill_diagonal(scope.before, False)
    scope.queued |= scope.before


def _narrow_places(scope: Scope) -> bool:
    """A flight stands behind all known to go before it, and ahead of all known to follow."""
    scope.first_place = np.maximum(scope.first_place, scope.before.sum(axis=0))
    scope.last_place = np.minimum(scope.last_place, scope.count - 1 - scope.before.sum(axis=1))
    return bool(np.all(scope.first_place <= scope.last_place)) and not np.any(scope.before & scope.before.T)


def _narrow_by_orders(scope: Scope) -> bool:
    """A flight leaves no sooner than its known leaders allow, nor than its first place can be reached; and mirrored.

    Among any R + 1 take-offs in a row two share a runway, so they stretch over the least separation or more.
    """
    runways, least = int(scope.usable.any(axis=0).sum()), scope.arrays.separation.min()
    soonest, last = np.sort(scope.earliest), np.sort(scope.latest)
    for place in range(runways, scope.count):
        soonest[place] = max(soonest[place], soonest[place - 1], soonest[place - runways] + least)
        last[-1 - place] = min(last[-1 - place], last[-place], last[runways - 1 - place] - least)
    lag = np.where(_sharing(scope), scope.gap, scope.tie)
    after_leaders = np.max(scope.earliest[:, None] + lag, axis=0, where=scope.before, initial=0)
    ahead_of_followers = np.min(scope.latest - lag, axis=1, where=scope.before, initial=scope.latest.max())
    scope.earliest = np.max([scope.earliest, soonest[scope.first_place], after_leaders], axis=0)
    scope.latest = np.min([scope.latest, last[scope.last_place], ahead_of_followers], axis=0)
    return bool(np.all(scope.earliest <= scope.latest) and np.all(soonest <= last))
