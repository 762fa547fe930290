// The chart's rows. Each has lanes of operations that do not overlap, and so can be bisected.

import { firstWhere } from "./plan.js";

const PROFILE_HEIGHT = 44;
const MARGIN = 3; // above and below a row's lanes

export class Layout {
  /** During a search, only the orders and operations with one of its `matches` get a row. */
  constructor(plan, by, matches, clock) {
    const rows = ROWS[by](plan, (operation) => !matches || matches.has(operation), clock);
    const lanes = rows.reduce((count, row) => count + row.lanes.length, 0);
    Object.assign(this, { by, rows, lanes: [], lanesOf: new Map(), height: 0 });
    const laneHeight = lanes <= 14 ? 28 : lanes <= 30 ? 22 : 18;
    for (const row of rows) {
      row.top = this.height;
      this.height += MARGIN + (row.resource?.profile ? PROFILE_HEIGHT : 0);
      row.profileBottom = this.height;
      row.lanes = row.lanes.map((operations) => this.addLane(row, operations, laneHeight));
      this.height += MARGIN;
      row.bottom = this.height;
    }
  }

  addLane(row, operations, height) {
    const lane = { row, operations, top: this.height, height, index: this.lanes.length };
    this.lanes.push(lane);
    this.height += height;
    for (const each of operations) if (!this.lanesOf.has(each)) this.lanesOf.set(each, lane);
    return lane;
  }

  rowsBetween(top, bottom) {
    return this.rows.slice(
      firstWhere(this.rows, (row) => row.bottom > top),
      firstWhere(this.rows, (row) => row.top >= bottom),
    );
  }

  lanesBetween(top, bottom) {
    return this.lanes.slice(
      firstWhere(this.lanes, (lane) => lane.top + lane.height > top),
      firstWhere(this.lanes, (lane) => lane.top >= bottom),
    );
  }
}

/** Of stretches that are in order and do not overlap, those that touch a range of time. */
export function between(stretches, from, to) {
  return stretches.slice(
    firstWhere(stretches, (each) => each.end >= from),
    firstWhere(stretches, (each) => each.start > to),
  );
}

export function nearest(stretches, time) {
  const k = firstWhere(stretches, (each) => each.end > time);
  const [before, after] = [stretches[k - 1], stretches[k]];
  return before && (!after || time - before.end < after.start - time) ? before : after;
}

function packed(operations) {
  const lanes = [];
  for (const each of operations) {
    const free = lanes.find((lane) => lane.at(-1).end <= each.start);
    if (free) free.push(each);
    else lanes.push([each]);
  }
  return lanes;
}

function leftOver(name, operations) {
  return operations.length ? [{ name, note: "", breaks: [], lanes: packed(operations) }] : [];
}

/** What a row needs to show that it is due. */
function promiseOf(due, lateness, finish, clock) {
  if (due === null) return { note: "" };
  return { promise: { due, lateness, finish }, note: lateness ? `+${clock.length(lateness)}` : "" };
}

const ROWS = {
  resource(plan) {
    const rows = plan.resources.map((resource) => {
      const lanes = packed(resource.operations);
      if (!lanes.length && !resource.profile) lanes.push([]);
      return {
        name: resource.name,
        note: resource.share,
        breaks: resource.breaks,
        resource,
        lanes,
      };
    });
    const others = plan.operations.filter(
      (each) => !each.machines.length && !(each.isSpan && each.order),
    );
    return [...rows, ...leftOver("(no resource)", others)];
  },

  order(plan, isWanted, clock) {
    const rows = plan.orders
      .filter((order) => order.operations.some(isWanted))
      .sort((a, b) => a.operations[0].start - b.operations[0].start)
      .map((order) => {
        const lanes = packed(order.operations);
        const promise = promiseOf(order.due, order.lateness, order.finish, clock);
        return { name: order.name, breaks: plan.closed, order, lanes, ...promise };
      });
    const others = plan.operations.filter((each) => !each.order && isWanted(each));
    return [...rows, ...leftOver("(no order)", others)];
  },

  task(plan, isWanted, clock) {
    return plan.operations.filter(isWanted).map((each) => {
      const breaks = each.breaks.length ? each.breaks : plan.closed;
      const promise = promiseOf(each.due, Math.max(0, each.end - each.due), each.end, clock);
      return { name: each.name, breaks, lanes: [[each]], ...promise };
    });
  },
};
