// What is drawn in the rows: breaks, loads, changeovers, operations, due dates and an order's way.
// A scene is what chart.js wants shown; `y` takes a height in the layout to one in the picture.

import { ACCENT, QUIET } from "./pen.js";
import { firstWhere } from "./plan.js";
import { between } from "./rows.js";

const SHADE = "#e4e6ea";

export function paintBreaks(pen, { scale, y }, row) {
  const [from, to] = scale.window;
  const first = firstWhere(row.breaks, ([, end]) => end > from);
  const last = firstWhere(row.breaks, ([start]) => start > to);
  if (last - first > scale.width / 3) return; // they would be a grey blur
  for (const [start, end] of row.breaks.slice(first, last)) {
    const x = scale.x(start);
    pen.box(x, y(row.top), scale.x(end) - x, row.bottom - row.top, SHADE);
  }
}

/** A crew's load over time, under a dashed line for its capacity. */
export function paintProfile(pen, { scale, y }, row) {
  const [from, to] = scale.window;
  const { profile, steps, capacity } = row.resource;
  const bottom = y(row.profileBottom);
  const unit = (row.profileBottom - row.top - 8) / Math.max(1, capacity);
  const outline = (levels) => {
    const first = Math.max(0, firstWhere(levels, ([time]) => time > from) - 1);
    const shown = levels.slice(
      first,
      firstWhere(levels, ([time]) => time > to),
    );
    return shown.flatMap(([time, level], k) => [
      [scale.x(time), bottom - unit * level],
      [scale.x(shown[k + 1]?.[0] ?? to), bottom - unit * level],
    ]);
  };
  pen.shape([[scale.x(Math.max(0, from)), bottom], ...outline(profile), [scale.x(to), bottom]], {
    fill: "#9db8d6",
  });
  pen.shape(outline(steps), { stroke: QUIET, dashes: [4, 3] });
}

export function paintChanges(pen, { scale, y, isFaded }, row) {
  const [top, height] = [y(row.top) + 8, row.bottom - row.top - 16];
  for (const change of between(row.resource.changes, ...scale.window)) {
    pen.fade(isFaded(change.next));
    for (const [start, end] of change.pieces) {
      const x = scale.x(start);
      const width = scale.x(end) - x;
      // A hatching needs some room to be one.
      pen.box(x, top, width, height, width > 3 ? pen.hatch : "#9aa6b4");
      if (width > 3) pen.frame(x + 0.5, top + 0.5, width - 1, height - 1, QUIET, 0.6);
    }
  }
  pen.fade(false);
}

export function paintLane(pen, scene, lane) {
  const { scale, isFaded, hasFocus } = scene;
  const shown = between(lane.operations, ...scale.window);
  let covered = -Infinity; // bars that would add less than a pixel are left out
  for (const operation of shown) {
    const isMarked = hasFocus && !isFaded(operation);
    const right = scale.x(operation.end);
    if (right < covered + 1 && !isMarked && operation.work) continue;
    covered = right;
    pen.fade(hasFocus && !isMarked);
    paintBar(pen, scene, lane, operation, isMarked);
  }
  pen.fade(false);
}

function paintBar(pen, scene, lane, operation, isMarked) {
  const { scale, plan } = scene;
  const x = scale.x(operation.start);
  const whole = scale.x(operation.end) - x;
  const width = Math.max(whole > 4 ? whole - 1 : whole, isMarked ? 3 : 1);
  const [top, height] = [scene.y(lane.top) + 1, lane.height - 2];
  if (operation.start === operation.end) {
    pen.shape(
      [
        [x - 5, top + 3],
        [x + 5, top + 3],
        [x, top + height - 3],
      ],
      { fill: plan.colours.ink },
    );
  } else if (operation.isSpan) {
    pen.box(x, top + height / 2 - 2, width, 3, QUIET);
    for (const edge of [x, x + width - 2]) pen.box(edge, top + height / 2 - 2, 2, 8, QUIET);
  } else {
    pen.box(x, top, width, height, scene.colourOf(operation));
    for (const [start, end] of whole > 4 ? operation.pauses : []) {
      const paused = scale.x(end) - scale.x(start);
      if (paused >= 2) pen.box(scale.x(start), top, paused, height, "#ffffffa0");
    }
    if (operation.isLate && !lane.row.promise)
      pen.box(x, top + height - 3, width, 3, plan.colours.late);
    if (isMarked) pen.frame(x + 0.5, top + 0.5, width - 1, height - 1, plan.colours.ink, 1);
    if (width >= 8) paintName(pen, scene, operation, { x, top, width, height });
  }
}

/** The longest name that fits: level if it can be, and else upright. */
function paintName(pen, { scale, layout, plan }, operation, { x, top, width, height }) {
  const left = Math.max(x, scale.left);
  const right = Math.min(x + width, scale.left + scale.width);
  const where = operation.machines.map((each) => each.name).join(", ");
  const names = {
    resource: [operation.name, operation.order?.name, operation.order?.shortName],
    order: [where && `${operation.step} · ${where}`, operation.step, where],
    task: [where],
  };
  const centre = [(left + right) / 2, top + height / 2];
  for (const size of [11, 9]) {
    pen.font(size);
    const name = pen.fitting(names[layout.by], right - left - 2);
    if (name) return pen.text(name, ...centre, plan.colours.ink, "center");
  }
  const name = pen.fitting(names[layout.by], height - 6);
  if (name && right - left >= 8) pen.uprightText(name, ...centre, plan.colours.ink);
}

export function paintDueMark(pen, { scale, plan }, { due, lateness }, middle) {
  const { late, ink } = plan.colours;
  pen.diamond(scale.x(due), middle, lateness ? late : "#fff", lateness ? "#fff" : ink);
}

/** A row's due date, and a line that is as long as it is late. */
export function paintPromise(pen, scene, row) {
  const { scale, y, plan } = scene;
  const { due, lateness, finish } = row.promise;
  const [x, middle] = [scale.x(due), y(row.bottom) - 5];
  if (lateness) pen.box(x, middle - 1, scale.x(due + lateness) - x, 3, plan.colours.late);
  else pen.box(scale.x(finish), middle, Math.max(0, x - scale.x(finish)), 1, "#b3bdc9");
  paintDueMark(pen, scene, row.promise, middle);
}

export function paintWay(pen, { scale, y, layout, plan, way, height }) {
  for (const [first, second] of way.arrows) {
    const [from, to] = [layout.lanesOf.get(first), layout.lanesOf.get(second)];
    if (from && to) {
      const start = [scale.x(first.end), y(from.top + from.height / 2)];
      pen.arrow(start, [scale.x(second.start), y(to.top + to.height / 2)], plan.colours.ink);
    }
  }
  if (way.order && way.order.due !== null) {
    const x = scale.x(way.order.due);
    const stroke = way.order.lateness ? plan.colours.late : plan.colours.ink;
    pen.shape(
      [
        [x, 0],
        [x, height],
      ],
      { stroke, thickness: 1.3, dashes: [5, 4] },
    );
  }
}

export function paintCursor(pen, { scale, y }, { operation, lane }) {
  const x = scale.x(operation.start);
  pen.frame(
    x - 1.5,
    y(lane.top) - 0.5,
    scale.x(operation.end) - x + 2,
    lane.height + 1,
    ACCENT,
    2.5,
  );
}
