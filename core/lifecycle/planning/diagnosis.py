"""Why a job has found no place: the task, and the limit that binds."""

from bisect import bisect_left

from reachbay.core.errors import Fault, InputError
from reachbay.core.lifecycle.planning.bookings import Bookings
from reachbay.core.lifecycle.planning.windows import Limits, Standing
from reachbay.core.lifecycle.schedule.timetable import SLACK


def no_plan(stuck: Standing, bookings: Bookings) -> InputError:
    problem, limits = bookings.problem, stuck.limits
    due = max(stuck.window.latest, min(stuck.window.earliest, len(problem.days) - 1))
    first_day = int(problem.days[due]) // problem.period * problem.period
    last_day = min(first_day + problem.period, int(problem.days[-1]) + 1)
    owner = f" of {limits.logbook.aircraft.name}" if len(problem.fleet) > 1 else ""
    limit = _shared_limit(stuck, bookings) or _limit_when_alone(stuck)
    cause = f"'{limits.job.name}'{owner} cannot be planned: {limit}"
    return InputError([Fault(f"Days {first_day + 1} to {last_day}", cause)])


def _shared_limit(stuck: Standing, bookings: Bookings) -> str:
    """What other work has used up, if the job has any place in its window."""
    sites, (earliest, latest) = bookings.problem.sites, stuck.window
    places = [(at, site) for at in range(earliest, latest + 1) for site in stuck.limits.access.sites[at]]
    capable = [site for site in sites if stuck.limits.job.work in site.work]
    visited = [(at, site, bookings.site_of(stuck.aircraft, at)) for at, site in places]
    free = [(at, site) for at, site, where in visited if where is None]
    if any(site == where for _, site, where in visited) or any(
        bookings.visitors[site][at] < sites[site].slots for at, site in free
    ):
        hours = ", ".join(f"{site.name} {site.man_hours:g} MH" for site in capable)
        return (
            f"its {stuck.limits.man_hours(latest):.4g} MH do not fit the man-hour capacity that is left "
            f"({hours})"
        )
    if free:
        slots = ", ".join(f"{site.name} has {site.slots}" for site in capable)
        return f"no aircraft slot is free before it is due ({slots})"
    return "the aircraft is needed at another location whenever this task could be done" * bool(places)


def _limit_when_alone(stuck: Standing) -> str:
    logbook, job = stuck.limits.logbook, stuck.limits.job
    if not any(job.work in site.work for site in logbook.problem.sites):
        return "no location is capable of it"
    done = bisect_left(logbook.clocks[2], stuck.last[2] + SLACK)
    if stuck.window.latest >= done:
        return (
            f"no suitable ground time comes between the least share used, {logbook.problem.least_used:g} of "
            "its interval, and its due date"
        )
    if Limits(logbook, job._replace(duration=0.0)).window(stuck.last, 0).latest >= done:
        return f"no ground time before it is due lasts the {job.duration:.4g} h that it needs"
    return "no location that is capable of it is open during a ground time before it is due"
