"""Who belongs to each batch resource and state, and of which kind they are."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from cadenza.constraints.activity import Activity
from cadenza.constraints.sequence.changeovers import Changeovers, FamilyTable
from cadenza.model.resources import ResourceData
from cadenza.model.resources.setups import Setups
from cadenza.model.resources.states import StateData, StateValue
from cadenza.model.tasks import ModeData, TaskData, longest, shortest
from cadenza.search.problem import BATCHES, STATES, Usage
from cadenza.translate.builder import summed
from cadenza.translate.resources.amounts import amount_var, is_waived, users_of
from cadenza.translate.resources.sharing import is_unary
from cadenza.translate.sequences.machines import NO_TABLE, machine
from cadenza.translate.translation import Translation
from cadenza.translate.waivers import BATCH, EXISTENCE, STATE


def is_batched(t: Translation, resource: ResourceData) -> bool:
    return resource.batch and (BATCH, resource) not in t.waived


def declare_groups(t: Translation) -> None:
    """Make their usages, with the variables that those need, which belong to a solution."""
    for resource in t.data.resources:
        if is_batched(t, resource) and users_of(t, resource) and not is_unary(t, resource):
            t.problem.usages.append(batch_usage(t, resource))
    for state, required in t.data.required_states.items():
        if (STATE, state) not in t.waived and len({*required.values()}) > 1:
            t.problem.usages.append(state_usage(t, state, required))


def batch_usage(t: Translation, resource: ResourceData) -> Usage:
    """A user whose amount may be 0 gets an activity for the case that it is not."""
    users, tasks = [], []
    for member, demand in users_of(t, resource):
        t.store.spend(200)
        task, mode = t.data.tasks[t.problem.owners[member]], t.modes[member]
        if demand == 0:
            amount = amount_var(t, mode, resource)
            own, some = t.problem.orders.activities[member], t.holds({amount: -1}, 1, "<=")
            member = added(t, own._replace(presence=t.all_of([own.presence, some])), task, mode)
        users.append((member, max(1, demand)))
        tasks.append(task)
    setups = t.data.setups.get(resource, Setups())
    line = machine(Setups(setups.table or NO_TABLE), tasks, t.clock(resource.calendar))
    capacity = sum(demand for _, demand in users) if is_waived(t, resource) else resource.capacity
    kinds, ends = [line.kinds[task] for task in tasks], ends_of(t, users)
    return Usage(capacity, users, False, (), line.changeovers, kinds, ends, grouping=BATCHES)


def state_usage(t: Translation, state: StateData, required: Mapping[TaskData, StateValue]) -> Usage:
    kind_of = {value: kind for kind, value in enumerate(dict.fromkeys(required.values()), 1)}
    listed = {
        (kind_of[before], kind_of[after]): time
        for (before, after), time in state.times.items()
        if before in kind_of and after in kind_of
    }
    count = len(kind_of) + 1
    by_value, nothing = FamilyTable(count, state.default, listed), FamilyTable(1, 0, {})
    table = Changeovers([(kind, 0) for kind in range(count)], by_value, nothing)
    tasks = [
        task
        for task in required
        if (EXISTENCE, task) not in t.waived and (task.members or any(map(longest, task.modes)))
    ]
    users = [(activity_for(t, task), 1) for task in tasks]
    kinds = [kind_of[required[task]] for task in tasks]
    return Usage(len(users), users, False, (), table, kinds, ends_of(t, users), grouping=STATES)


def activity_for(t: Translation, task: TaskData) -> int:
    """The task in whichever mode, if it takes time."""
    t.store.spend(200)
    if len(task.modes) == 1 and (task, 0) in t.activity_of:
        return t.activity_of[task, 0]
    start, end, flag = t.view(task.start), t.view(task.end), t.flag(task.present)
    least = min(shortest(mode) for own in task.members or (task,) for mode in own.modes)
    if least == 0:
        flag = t.holds(*summed([(start, 1), (end, -1)], 1), "<=", [flag])
    own = Activity(start[0], max(1, least), flag, end=-1 if end[0] == start[0] else end[0])
    return added(t, own, task, task.modes[0])


def added(t: Translation, activity: Activity, task: TaskData, mode: ModeData) -> int:
    t.problem.orders.activities.append(activity)
    t.problem.owners.append(task.index)
    t.modes.append(mode)
    return len(t.modes) - 1


def ends_of(t: Translation, users: Sequence[tuple[int, int]]) -> list[int]:
    activities, tasks, owners = t.problem.orders.activities, t.data.tasks, t.problem.owners
    return [
        t.var(tasks[owners[a]].end) if activities[a].calendar else activities[a].end
        for a, _ in users
    ]
