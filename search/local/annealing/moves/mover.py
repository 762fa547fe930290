"""What all moves draw on: distances of every size, and neighbours on a machine."""

from cython import longlong as i64

from cadenza.search.local.annealing.moves.editor import Editor
from cadenza.search.randomness import Random


class Mover:
    def __init__(self, editor: Editor, random: Random) -> None:
        self.editor, self.random, self.schedule = editor, random, editor.schedule
        self.instance, self.links, self.sequence = editor.instance, editor.links, editor.sequence
        per_machine = self.instance.count // max(1, len(self.instance.changeovers))
        self.octaves = max(2, int(per_machine).bit_length())

    def stride(self) -> i64:
        """Mostly small, but of any size up to the length of a machine."""
        octave = min(self.random.below(self.octaves), self.random.below(self.octaves))
        return 1 + self.random.below(1 << octave)

    def offset(self) -> i64:
        """A time of either sign, of a stride's length in typical tasks."""
        reach = self.stride() * self.editor.urgency.typical
        return self.random.below(2 * reach + 1) - reach

    def any_use(self, mode: i64) -> i64:
        first, stop = self.instance.first_use.data[mode], self.instance.first_use.data[mode + 1]
        if stop - first <= 1:
            return first if stop > first else -1
        return first + self.random.below(stop - first)

    def other_mode(self, task: i64) -> i64:
        first, stop = self.instance.first_mode.data[task], self.instance.first_mode.data[task + 1]
        if stop - first == 1:
            return -1
        mode = first + self.random.below(stop - first - 1)
        return mode + (mode >= self.sequence.mode.data[task])

    def mode_on(self, task: i64, machine: i64) -> i64:
        """Its present mode if that uses the machine, else any that does, else -1."""
        instance = self.instance
        if instance.use_on(self.sequence.mode.data[task], machine) >= 0:
            return self.sequence.mode.data[task]
        first, count = instance.first_mode.data[task], instance.first_mode.data[task + 1]
        count -= first
        offset = self.random.below(count)
        for k in range(count):
            if instance.use_on(first + (offset + k) % count, machine) >= 0:
                return first + (offset + k) % count
        return -1

    def walk(self, use: i64, steps: i64) -> i64:
        """The use that many places on along the machine, or its last that way."""
        links = self.sequence.following.data if steps > 0 else self.sequence.previous.data
        self.schedule.steps += 2 * abs(steps)
        for _ in range(abs(steps)):
            if links[use] >= self.instance.heads:
                break
            use = links[use]
        return use

    def first_free(self, task: i64, mode: i64) -> i64:
        """Its earliest start by its release and forward links, if no other task moves."""
        links, start = self.links, self.instance.release.data[task]
        for k in range(links.inward.sizes[task]):
            start = max(start, self.schedule.builder.pushed_by(links.inward.rows[task][k], mode))
        return start
