"""Take-off times for flights whose order and runways are given. Compiled.

Order and runways turn the rules into links "follower ≥ leader + gap". Times start as near to their targets as the
links allow, and a queue moves forward as a whole wherever leaving early saves more than it costs. That is the least
delay for a single queue (it is the pooling of adjacent violators) and close to it where queues hold each other up.
"""

from typing import NamedTuple

import numpy as np

from ..problem.instance import Arrays, IntArray
from .compiled import helper, kernel

_FAR = 2**60


class Links(NamedTuple):
    """For each flight, its first `size` leaders and the seconds that it must leave after each."""

    leader: IntArray
    gap: IntArray
    size: IntArray


class Bounds(NamedTuple):
    """Each flight's window as its leaders leave it. Where they push it past its latest time, so is `latest`."""

    soonest: IntArray
    latest: IntArray


def empty_links(arrays: Arrays) -> Links:
    """Room for the links of one schedule: a flight's leaders lie within the largest separation, but for one."""
    flights = len(arrays.target)
    most = min(flights, int(arrays.separation.max() // arrays.separation.min()) + 2)
    leader, gap = np.zeros((2, flights, most), dtype=np.int64)
    return Links(leader, gap, np.zeros(flights, dtype=np.int64))


@kernel
def time_batch(
    arrays: Arrays, orders: IntArray, runways: IntArray, span_limits: IntArray, keep_order: bool, links: Links
) -> IntArray:
    """Take-off times for each row. They pass a flight's latest time only if its row allows nothing else.

    With `keep_order` the order holds over all runways; without it, only on each runway.
    """
    takeoffs = np.empty(orders.shape, dtype=np.int64)
    for row in range(len(orders)):
        order, times = orders[row], takeoffs[row]
        _link(arrays, order, runways[row], keep_order, links)
        bounds = _bounds(arrays, order, links)
        _near_targets(arrays, order, links, bounds, times)
        _compress(arrays, order, links, bounds, span_limits[row], times)
    return takeoffs


@helper
def _add(links: Links, follower: int, leader: int, gap: int) -> None:
    slot = links.size[follower]
    links.leader[follower, slot], links.gap[follower, slot] = leader, gap
    links.size[follower] += 1


@helper
def _link(arrays: Arrays, order: IntArray, runway: IntArray, keep_order: bool, links: Links) -> None:
    """Tables may break the triangle inequality, so a flight is linked to every leader that nearer links miss."""
    separation, wake = arrays.separation, arrays.wake
    largest = arrays.separation.max()
    ahead = np.full(len(order), -1)
    last = np.full(arrays.taxi.shape[1], -1)
    for place, flight in enumerate(order):
        links.size[flight] = 0
        leader = ahead[flight] = last[runway[flight]]
        last[runway[flight]] = flight
        assured = 0
        while leader >= 0 and assured < largest:
            if separation[wake[leader], wake[flight]] > assured:
                assured = separation[wake[leader], wake[flight]]
                _add(links, flight, leader, assured)
            if ahead[leader] >= 0:
                assured += separation[wake[ahead[leader]], wake[leader]]
            leader = ahead[leader]
        if keep_order and place > 0 and order[place - 1] != ahead[flight]:
            # In the same second, flights would stand in their initial order.
            _add(links, flight, order[place - 1], int(order[place - 1] > flight))


@helper
def _after_leaders(links: Links, flight: int, times: IntArray, least: int) -> int:
    for slot in range(links.size[flight]):
        least = max(least, times[links.leader[flight, slot]] + links.gap[flight, slot])
    return least


@helper
def _bounds(arrays: Arrays, order: IntArray, links: Links) -> Bounds:
    soonest, latest = np.full(len(order), 0), np.full(len(order), 0)
    for flight in order:
        soonest[flight] = _after_leaders(links, flight, soonest, arrays.earliest[flight])
        latest[flight] = max(arrays.latest[flight], soonest[flight])
    return Bounds(soonest, latest)


@helper
def _near_targets(arrays: Arrays, order: IntArray, links: Links, bounds: Bounds, times: IntArray) -> None:
    """Adds the flights one by one. A late one pulls its queue forward for as long as that pays, or as it must."""
    moving = np.full(len(order), 0)
    for place, flight in enumerate(order):
        best = max(min(arrays.target[flight], bounds.latest[flight]), bounds.soonest[flight])
        times[flight] = _after_leaders(links, flight, times, best)
        while times[flight] > best:
            queue = order[_mark_queue(order, place, links, times, moving) : place + 1]
            saving, room = _price_move(arrays, queue, links, bounds, times, moving)
            overdue = times[flight] - bounds.latest[flight]
            step = room if saving > 0 else min(room, max(overdue, 0))
            for member in queue:
                times[member] -= step * moving[member]
                moving[member] = 0
            if step == 0:
                break


@helper
def _mark_queue(order: IntArray, place: int, links: Links, times: IntArray, moving: IntArray) -> int:
    """Marks the flight at `place` and all that must move if it is to leave sooner. Returns the first one's place."""
    moving[order[place]] = unseen = 1
    while True:
        flight = order[place]
        if moving[flight]:
            unseen -= 1
            for slot in range(links.size[flight]):
                leader = links.leader[flight, slot]
                if not moving[leader] and times[leader] + links.gap[flight, slot] == times[flight]:
                    moving[leader] = 1
                    unseen += 1
        if unseen == 0:
            return place
        place -= 1


@helper
def _price_move(
    arrays: Arrays, queue: IntArray, links: Links, bounds: Bounds, times: IntArray, moving: IntArray
) -> tuple[int, int]:
    """The delay saved for each second that the marked flights move forward, and for how many seconds that holds.

    Late flights that only the marked ones hold up are marked too.
    """
    saving, room = 0, _FAR
    for flight in queue:
        slack = times[flight] - bounds.soonest[flight]
        for slot in range(links.size[flight]):
            leader = links.leader[flight, slot]
            if not moving[leader]:
                slack = min(slack, times[flight] - times[leader] - links.gap[flight, slot])
        lateness = times[flight] - arrays.target[flight]
        if lateness > 0 and slack > 0:
            moving[flight] = 1
            saving, room = saving + arrays.late_weight[flight], min(room, slack, lateness)
        elif moving[flight]:
            saving, room = saving - arrays.early_weight[flight], min(room, slack)
    return saving, room


@helper
def _distances(order: IntArray, links: Links) -> tuple[IntArray, IntArray]:
    """The least seconds from the first take-off to each flight, and from each flight to the last."""
    head, tail = np.full(len(order), 0), np.full(len(order), 0)
    for flight in order:
        head[flight] = _after_leaders(links, flight, head, np.int64(0))
    for flight in order[::-1]:
        for slot in range(links.size[flight]):
            leader = links.leader[flight, slot]
            tail[leader] = max(tail[leader], tail[flight] + links.gap[flight, slot])
    return head, tail


@helper
def _compress(arrays: Arrays, order: IntArray, links: Links, bounds: Bounds, limit: int, times: IntArray) -> None:
    """Pushes the times in from both ends until the span is `limit`, or the least that the links allow.

    The minimum and the maximum of two timings that keep the links keep them too, so this breaks none. What is left
    to choose is the first take-off, which is found by bisection on the slope of the delay.
    """
    first, last = times.min(), times.max()
    if last - first <= limit:
        return
    head, tail = _distances(order, links)
    latest_start, soonest_end = _FAR, -_FAR
    for flight in order:
        latest_start = min(latest_start, bounds.latest[flight] - head[flight])
        soonest_end = max(soonest_end, bounds.soonest[flight])
        limit = max(limit, head[flight])
    limit = max(limit, soonest_end - latest_start)
    low, high = max(first, soonest_end - limit), min(latest_start, last - limit)
    while low < high:
        start = (low + high) // 2
        if _slope(arrays, times, head, tail, start, start + limit) < 0:
            low = start + 1
        else:
            high = start
    for flight in order:
        times[flight] = min(max(times[flight], low + head[flight]), low + limit - tail[flight])


@helper
def _slope(arrays: Arrays, times: IntArray, head: IntArray, tail: IntArray, start: int, end: int) -> int:
    """How the delay changes if the period from `start` to `end`, into which `times` are pushed, is a second later."""
    slope = 0
    for flight in range(len(times)):
        low, high = start + head[flight], end - tail[flight]
        if not low < times[flight] <= high:
            late = min(max(times[flight], low), high) >= arrays.target[flight]
            slope += arrays.late_weight[flight] if late else -arrays.early_weight[flight]
    return slope
