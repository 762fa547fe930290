"""The list of all tasks, and the order that it gives to each machine."""

from cython import longlong as i64

from cadenza.kernel.containers import Vector
from cadenza.search.local.schedule.arrays import filled
from cadenza.search.local.schedule.costs.tours import Tours
from cadenza.search.local.schedule.instance import Instance
from cadenza.search.local.schedule.move import Move


class Sequence:
    """The uses of a machine form a doubly linked list from its head to its tail."""

    def __init__(self, instance: Instance) -> None:
        self.instance, count = instance, instance.count
        self.order = Vector(range(count))
        self.position = Vector([*range(count), -1, count])
        self.mode = filled(count, 0)
        self.batch = filled(count + 2, 0)  # by task: neighbours that agree in it may share a batch
        self.tours = Tours(instance)
        self.key = filled(count + 2, 0)  # by task: its start, by which the list is sorted
        self.previous = filled(instance.machine.size, 0)  # by use
        self.following = filled(instance.machine.size, 0)
        # What a sweep needs of a use's neighbours: the end of the one before, the changeover from
        # it, and the task after it or else `count`.
        self.prior_end, self.setup = (
            filled(instance.machine.size, 0),
            filled(instance.machine.size, 0),
        )
        self.next_task = filled(instance.machine.size, 0)
        self.finger = filled(len(instance.changeovers), 0)  # by machine: the use touched last
        self.replaced = Vector()  # the stretch of the list from `first` on, before the last move
        self.first = 0
        self.deserted = Vector()  # the tasks that followed those of the last move on a machine

    def empty_machines(self) -> None:
        self.tours.forget()
        for machine in range(self.finger.size):
            head, tail = self.instance.head(machine), self.instance.tail(machine)
            self.following.data[head], self.previous.data[tail] = tail, head
            self.finger.data[machine] = head

    def use_before(self, machine: i64, place: i64) -> i64:
        """The machine's last use whose task lies before that place in the list."""
        position, owner = self.position.data, self.instance.owner.data
        use = self.finger.data[machine]
        while position[owner[use]] >= place:
            use = self.previous.data[use]
        while position[owner[self.following.data[use]]] < place:
            use = self.following.data[use]
        self.finger.data[machine] = use
        return use

    def join(self, before: i64, after: i64) -> None:
        self.following.data[before], self.previous.data[after] = after, before
        self.prior_end.data[after] = 2 * self.instance.owner.data[before] + 1
        self.next_task.data[before] = min(self.instance.owner.data[after], self.instance.count)
        self.setup.data[after] = self.instance.setup_between(before, after)

    def link(self, task: i64, mode: i64) -> None:
        instance = self.instance
        for use in range(instance.first_use.data[mode], instance.first_use.data[mode + 1]):
            before = self.use_before(instance.machine.data[use], self.position.data[task])
            after = self.following.data[before]
            self.join(before, use)
            self.join(use, after)
            if self.tours.count:
                self.tours.note(before, use, after, 1)

    def unlink(self, mode: i64) -> None:
        instance = self.instance
        for use in range(instance.first_use.data[mode], instance.first_use.data[mode + 1]):
            before, after = self.previous.data[use], self.following.data[use]
            self.join(before, after)
            if self.tours.count:
                self.tours.note(before, use, after, -1)
            self.finger.data[instance.machine.data[use]] = before

    def place_of(self, time: i64) -> i64:
        """The first place in the list whose task starts at that time or later."""
        low: i64 = 0
        high = self.order.size
        while low < high:
            middle = (low + high) >> 1
            if self.key.data[self.order.data[middle]] < time:
                low = middle + 1
            else:
                high = middle
        return low

    def measure(self, move: Move) -> None:
        """Note the stretch of the list that the move rearranges."""
        first = self.order.size
        stop: i64 = 0
        for k in range(move.tasks.size):
            task = move.tasks.data[k]
            first = min(first, self.position.data[task], move.target.data[task])
            stop = max(stop, self.position.data[task] + 1, move.target.data[task])
        self.first = first
        self.replaced.reserve(stop - first)
        self.replaced.size = stop - first

    def rearrange(self, move: Move) -> None:
        """Carry out a measured move, whose tasks already have their new modes."""
        move.sort(self.position)
        tasks, target, count = move.tasks.data, move.target.data, move.tasks.size
        instance, self.deserted.size = self.instance, 0
        for k in range(count):
            mode = move.old_mode.data[tasks[k]]
            for use in range(instance.first_use.data[mode], instance.first_use.data[mode + 1]):
                self.deserted.push(self.next_task.data[use])
            self.unlink(mode)
        order, position, replaced = self.order.data, self.position.data, self.replaced.data
        first, length = self.first, self.replaced.size
        for k in range(length):
            replaced[k] = order[first + k]
        place, read = first, first
        for k in range(count + 1):
            stop = target[tasks[k]] if k < count else first + length
            for at in range(read - first, stop - first):
                task = replaced[at]
                if target[task] < 0:
                    order[place], position[task] = task, place
                    place += 1
            read = stop
            if k < count:
                order[place], position[tasks[k]] = tasks[k], place
                place += 1
        for k in range(count):
            self.link(tasks[k], self.mode.data[tasks[k]])

    def is_reordered(self, move: Move) -> bool:
        """Whether the move that was carried out changed a mode or a machine's order."""
        first_use = self.instance.first_use.data
        at: i64 = 0
        for k in range(move.tasks.size):
            mode = self.mode.data[move.tasks.data[k]]
            if mode != move.old_mode.data[move.tasks.data[k]]:
                return True
            for use in range(first_use[mode], first_use[mode + 1]):
                if self.next_task.data[use] != self.deserted.data[at]:
                    return True
                at += 1
        return at == 0  # without machines, any place may matter

    def put_back(self, move: Move) -> None:
        tasks, order, position = move.tasks.data, self.order.data, self.position.data
        for k in range(move.tasks.size):
            self.unlink(self.mode.data[tasks[k]])
        replaced, first = self.replaced.data, self.first
        for k in range(self.replaced.size):
            order[first + k], position[replaced[k]] = replaced[k], first + k
        for k in range(move.tasks.size):
            self.link(tasks[k], move.old_mode.data[tasks[k]])

    def sort(self, first: i64, stop: i64) -> i64:
        """Sort by key again, when the tasks of that stretch alone are amiss. Returns the steps."""
        order, position, key = self.order.data, self.position.data, self.key.data
        steps: i64 = 0
        for place in range(max(1, first), self.order.size):
            task, at = order[place], place
            while at and key[order[at - 1]] > key[task]:
                order[at] = order[at - 1]
                position[order[at]] = at
                at -= 1
            steps += 1 + place - at
            if at < place:
                order[at], position[task] = task, at
            elif place >= stop:
                break
        return steps

    def rows_agree(self, task: i64) -> bool:
        """Whether a task of a `same_order` table follows the same job as the rest of its row."""
        instance = self.instance
        row = instance.row.data[task]
        cells, size = instance.rows.rows[row], instance.rows.sizes[row]
        for k in range(size):
            if cells[k] == task:
                own = self.row_before(task)
                return self.row_before(cells[max(k - 1, 0)]) == own and (
                    self.row_before(cells[min(k + 1, size - 1)]) == own
                )
        return False

    def column_use(self, task: i64) -> i64:
        return self.instance.use_on(self.mode.data[task], self.instance.column.data[task])

    def row_before(self, task: i64) -> i64:
        before = self.previous.data[self.column_use(task)]
        return self.instance.row.data[self.instance.owner.data[before]]
