// Times in words, as results/plan/clock.py writes them, and round times for the axis.
// A "wall" time is the shop's clock in milliseconds. It is read as UTC, in any reader's zone.

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
const MONDAY = 4 * DAY; // the first one of 1970
const WEEKDAYS = "Sun Mon Tue Wed Thu Fri Sat".split(" ");
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const STEPS = [
  ...[1, 5, 15, 30].map((count) => count * SECOND),
  ...[1, 5, 15, 30].map((count) => count * MINUTE),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
  DAY,
  7 * DAY,
];

export const grouped = (number) => number.toLocaleString("en-US");
const dayText = (date) =>
  `${WEEKDAYS[date.getUTCDay()]} ${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]}`;
const hourText = (date) => date.toISOString().slice(-13, -5).replace(/:00$/, "");

function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, least)));
  return [1, 2, 5, 10].find((factor) => factor * power >= least) * power;
}

function multiples(from, to, step, offset = 0) {
  const first = Math.floor((from - offset) / step) * step + offset;
  return Array.from({ length: Math.floor((to - first) / step) + 1 }, (_, k) => first + k * step);
}

export class PlainClock {
  moment(time) {
    return grouped(time);
  }

  length(periods) {
    return grouped(periods);
  }

  /** The axis's two tiers, with the minor ticks at least so many periods apart. */
  ticks(from, to, least) {
    const times = multiples(from, to, roundStep(least * (to < 1e6 ? 1 : 2.5)));
    return {
      major: [],
      minor: times.filter((time) => time >= 0).map((time) => ({ time, labels: [grouped(time)] })),
    };
  }
}

export class DateClock {
  constructor({ unit, countsDays, eras }) {
    Object.assign(this, { unit, countsDays, eras });
  }

  wall(time) {
    const [, origin] = this.eras.findLast(([since]) => since <= time) ?? this.eras[0];
    return origin + time * this.unit;
  }

  /** When the clock first shows a wall time, or jumps over it. */
  time(wall) {
    const within = ([, origin]) => (wall - origin) / this.unit;
    const k = this.eras.findIndex(
      (era, next) => within(era) < (this.eras[next + 1]?.[0] ?? Infinity),
    );
    return k ? Math.max(this.eras[k][0], within(this.eras[k])) : within(this.eras[0]);
  }

  /** An end or a due date is `closing`: at midnight, it belongs to the day that is over. */
  moment(time, closing = false) {
    const wall = Math.round(this.wall(time));
    const dayIsOver = closing && wall % DAY === 0 && (time > 0 || this.countsDays);
    const date = new Date(dayIsOver ? wall - DAY : wall);
    if (!(date.getUTCFullYear() >= 1 && date.getUTCFullYear() <= 9999)) return grouped(time);
    const day = `${dayText(date)} ${date.getUTCFullYear()}`;
    return this.countsDays ? day : `${day} ${dayIsOver ? "24:00" : hourText(date)}`;
  }

  length(periods) {
    const total = periods * this.unit;
    if (this.unit % DAY === 0) return `${grouped(total / DAY)} d`;
    const parts = [
      [Math.floor(total / HOUR), "h"],
      [Math.floor((total % HOUR) / MINUTE), "min"],
      [(total % MINUTE) / SECOND, "s"],
    ];
    const words = parts
      .filter(([amount]) => amount)
      .map(([amount, name]) => `${grouped(amount)} ${name}`);
    return words.join(" ") || "0 min";
  }

  /** Round times as the clock shows them: none that it skips, and an hour that it repeats twice. */
  hourTicks(from, to, step) {
    const ticks = this.eras.flatMap(([since, origin], k) => {
      const [start, until] = [k ? since : -Infinity, this.eras[k + 1]?.[0] ?? Infinity];
      if (until <= from || start > to) return [];
      const [first, last] = [Math.max(from, start), Math.min(to, until)];
      return multiples(origin + first * this.unit, origin + last * this.unit, step)
        .map((wall) => ({ time: (wall - origin) / this.unit, labels: [hourText(new Date(wall))] }))
        .filter(({ time }) => start <= time && time < until);
    });
    // With wider steps, the repeated label would crowd the first.
    return ticks.filter((tick, k) => step <= HOUR || tick.labels[0] !== ticks[k - 1]?.labels[0]);
  }

  /** The axis's two tiers. Each tick has its labels from the longest to the shortest. */
  ticks(from, to, least) {
    const [first, last] = [this.wall(from), this.wall(to)];
    const gap = Math.max(least, 1) * this.unit;
    const step = STEPS.find((each) => each >= (each < DAY ? gap : gap / 2) && each >= this.unit);
    const tier = (walls, labels) =>
      walls.map((wall) => ({ time: this.time(wall), labels: labels(new Date(wall)) }));
    const months = (count) => {
      const number = (wall) => 12 * new Date(wall).getUTCFullYear() + new Date(wall).getUTCMonth();
      return multiples(number(first), number(last), count).map((month) =>
        Date.UTC(2000, month - 24000),
      );
    };
    const month = (date) => MONTHS[date.getUTCMonth()];
    if (step < DAY) {
      const day = (date) => [dayText(date), dayText(date).slice(0, -4), `${date.getUTCDate()}`];
      return {
        areHours: true,
        major: tier(multiples(first, last, DAY), day),
        minor: this.hourTicks(from, to, step),
      };
    }
    if (step) {
      const day = (date) => [dayText(date).slice(0, -4), `${date.getUTCDate()}`];
      return {
        major: tier(months(1), (date) => [`${month(date)} ${date.getUTCFullYear()}`, month(date)]),
        minor: tier(multiples(first, last, step, MONDAY), day),
      };
    }
    const count = [1, 3, 6].find((each) => each * 30 * DAY >= gap);
    return {
      major: tier(months(12 * roundStep(gap / (365 * DAY))), (date) => [
        `${date.getUTCFullYear()}`,
      ]),
      minor: count ? tier(months(count), (date) => [month(date)]) : [],
    };
  }
}
