// One whole picture, for the screen or for paper: the axis, the rows' names and the rows.

import {
  paintBreaks,
  paintChanges,
  paintCursor,
  paintDueMark,
  paintLane,
  paintProfile,
  paintPromise,
  paintWay,
} from "./bars.js";
import { QUIET, RULE } from "./pen.js";

const TIER = 20; // the height of a line of the heading
const TICK_GAP = 44; // pixels, at least

/** The heading has one or two tiers for the time, and by machine one for the due dates. */
export function headingOf({ plan, layout }) {
  const axis = plan.clock ? 2 * TIER : TIER + 4;
  return { axis, height: axis + (layout.by === "resource" && plan.promised.length ? TIER : 0) };
}

/** How wide the column of names should be. */
export function namesWidth(pen, layout, width) {
  const longest = (key) =>
    layout.rows
      .map((row) => row[key])
      .sort((a, b) => b.length - a.length)
      .slice(0, 30);
  pen.font(12);
  const widest = (key) => Math.max(0, ...longest(key).map((text) => pen.measure(text)));
  return Math.ceil(Math.min(0.3 * width, Math.max(84, widest("name") + widest("note") + 30)));
}

/** Draw the rows from `view.top` on, in a picture of `view.width` by `view.height`. */
export function paintPicture(pen, view) {
  const { scale, layout, width, height, top } = view;
  const heading = headingOf(view);
  const scene = { ...view, y: (inLayout) => inLayout - top + heading.height };
  const bottom = top + height - heading.height;
  const rows = layout.rowsBetween(top, bottom);
  const ticks = view.clock.ticks(...scale.window, TICK_GAP * scale.periodsPerPixel);
  if (ticks.areHours) ticks.minor = ticks.minor.filter((tick) => !scale.isShrunk(tick.time));
  pen.begin(width, height, view.ratio);
  pen.within(scale.left, heading.height, scale.width, height, () => {
    for (const row of rows) paintBreaks(pen, scene, row);
    for (const { time } of ticks.minor)
      pen.box(Math.round(scale.x(time)), 0, 1, height, "#1c25300d");
    for (const { time } of ticks.major)
      pen.box(Math.round(scale.x(time)), 0, 1, height, "#1c253026");
    for (const row of rows) {
      pen.box(0, scene.y(row.bottom) - 1, width, 1, "#1c253018");
      if (row.resource?.profile) paintProfile(pen, scene, row);
      else if (row.resource) paintChanges(pen, scene, row);
    }
    for (const lane of layout.lanesBetween(top, bottom)) paintLane(pen, scene, lane);
    for (const row of rows) if (row.promise) paintPromise(pen, scene, row);
    if (view.way) paintWay(pen, scene);
    if (view.cursor) paintCursor(pen, scene, view.cursor);
  });
  pen.within(0, heading.height, scale.left, height, () => {
    for (const row of rows) paintRowName(pen, scene, row, heading.height);
  });
  paintHeading(pen, scene, ticks, heading);
  pen.box(scale.left - 1, 0, 1, height, RULE);
}

function paintRowName(pen, { scale, y, plan, way }, row, highest) {
  const half = Math.min(17, (row.bottom - row.top) / 2);
  const middle = Math.min(Math.max(y(row.top), highest) + half, y(row.bottom) - half);
  if (way && row.order && row.order === way.order)
    pen.box(0, y(row.top), scale.left, row.bottom - row.top, "#dfeaf7");
  pen.font(11);
  pen.text(row.note, scale.left - 8, middle, row.promise ? plan.colours.late : QUIET, "right");
  const room = scale.left - 22 - pen.measure(row.note);
  pen.font(12);
  pen.text(pen.shortened(row.name, room), 8, middle, plan.colours.ink);
  pen.box(0, y(row.bottom) - 1, scale.left, 1, RULE);
}

function paintHeading(pen, scene, ticks, heading) {
  const { scale, plan, width } = scene;
  const hasDues = heading.height > heading.axis;
  pen.box(0, 0, width, heading.axis, "#f7f9fb");
  pen.within(scale.left, 0, scale.width, heading.height, () => {
    pen.font(11, 600);
    paintTier(pen, scene, ticks.major, 0, plan.colours.ink, true);
    pen.font(11);
    paintTier(pen, scene, ticks.minor, heading.axis - TIER, QUIET, false);
    if (hasDues) paintDueDates(pen, scene, heading.axis + TIER / 2);
  });
  pen.font(11);
  if (hasDues) pen.text("Due dates", 8, heading.axis + TIER / 2, QUIET);
  for (const edge of [heading.axis, heading.height]) pen.box(0, edge - 1, width, 1, RULE);
}

/** Where diamonds would crowd, there are strokes: the missed dates below, and the others above. */
function paintDueDates(pen, scene, middle) {
  const { scale, plan, way } = scene;
  const [from, to] = scale.window;
  const shown = plan.promised.filter((order) => from <= order.due && order.due <= to);
  pen.fade(way);
  for (const order of shown.sort((a, b) => a.lateness - b.lateness)) {
    if (shown.length < scale.width / 10) paintDueMark(pen, scene, order, middle);
    else if (order.lateness) pen.box(scale.x(order.due), middle - 1, 1, 9, plan.colours.late);
    else pen.box(scale.x(order.due), middle - 7, 1, 5, "#9aa6b4");
  }
  pen.fade(false);
  if (way?.order && way.order.due !== null) paintDueMark(pen, scene, way.order, middle);
}

/** A label stands to the right of its tick. A sticky one stays in view while its stretch does. */
function paintTier(pen, { scale, width }, ticks, top, colour, isSticky) {
  const places = ticks.map(({ time }) => Math.round(scale.x(time)));
  const rooms = places.map(
    (x, k) =>
      Math.min(places[k + 1] ?? width, width) - (isSticky ? Math.max(x, scale.left) : x) - 5,
  );
  const usual = [...rooms].sort((a, b) => b - a)[rooms.length >> 2];
  const isBrief = !isSticky && ticks.some(({ labels }) => pen.measure(labels[0]) > usual);
  ticks.forEach(({ labels }, k) => {
    const label = pen.fitting(isBrief ? labels.slice(-1) : labels, rooms[k]);
    pen.box(places[k], top + (isSticky ? 0 : 6), 1, TIER, "#c3ccd8");
    if (label && (isSticky || places[k] >= scale.left - 4)) {
      pen.text(label, Math.max(places[k], scale.left) + 4, top + TIER / 2 + 1, colour);
    }
  });
}
