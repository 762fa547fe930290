// The chart's state: what it shows, and what the reader has picked.

import { DateClock, grouped, PlainClock } from "./clock.js";
import { byId, hideTip, showTip, showWay } from "./details.js";
import { Pen } from "./pen.js";
import { headingOf, namesWidth, paintPicture } from "./picture.js";
import { firstWhere, wayOf } from "./plan.js";
import { Layout, nearest } from "./rows.js";
import { Scale } from "./scale.js";

const REACH = 4; // pixels by which the pointer may miss

export class Chart {
  constructor(plan) {
    const start = plan.resources.reduce(
      (first, resource) => Math.min(first, resource.changes[0]?.start ?? first),
      plan.clock ? plan.operations[0].start : 0,
    );
    this.plan = plan;
    this.clock = plan.clock ? new DateClock(plan.clock) : new PlainClock();
    this.scale = new Scale([start, Math.max(1, plan.end)], plan.limit);
    this.viewport = byId("viewport");
    this.canvas = byId("chart");
    this.pen = new Pen(this.canvas);
    this.colour = plan.colour;
    this.matches = null; // the set of operations that the search has found
    this.way = null;
    this.cursor = null; // the operation that the keyboard is on, with its lane
    this.arrange(plan.rows);
    new ResizeObserver(() => this.refresh()).observe(this.viewport);
    this.viewport.addEventListener("scroll", () => this.refresh());
  }

  arrange(by) {
    this.layout = new Layout(this.plan, by, this.matches, this.clock);
    this.heading = headingOf(this);
    this.cursor = null;
    this.width = 0;
    byId("extent").style.height = `${this.heading.height + Math.max(40, this.layout.height)}px`;
    this.canvas.style.height = "0"; // or it would keep the viewport as tall as it was
    this.viewport.scrollTop = 0;
    hideTip(this);
    this.paint();
  }

  colourOf(operation) {
    const { series, neutral } = this.plan.colours;
    if (this.colour === "family")
      return operation.family === null ? neutral : series[operation.family % series.length];
    if (!operation.order) return this.plan.orders.length ? neutral : series[0];
    if (this.colour === "order") return series[operation.order.index % series.length];
    return operation.order.due === null ? neutral : series[operation.isLate ? 1 : 0];
  }

  /** What a picture needs to know, but for its size. */
  get view() {
    const { plan, clock, scale, layout, way } = this;
    const focus = way?.members ?? this.matches;
    const isFaded = (operation) => focus !== null && !focus.has(operation);
    const colourOf = (operation) => this.colourOf(operation);
    return { plan, clock, scale, layout, way, colourOf, isFaded, hasFocus: focus !== null };
  }

  /** Paint anew, but once a frame at most. */
  refresh() {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = null;
      this.paint();
    });
  }

  paint() {
    const { scale, clock, cursor } = this;
    const { clientWidth: width, clientHeight: height, scrollTop: top } = this.viewport;
    if (!width) return; // it is hidden, as in print or in a notebook's closed tab
    if (width !== this.width) {
      scale.left = namesWidth(this.pen, this.layout, width);
      scale.width = width - scale.left;
      this.width = width;
    }
    Object.assign(this.canvas.style, { width: `${width}px`, height: `${height}px` });
    paintPicture(this.pen, { ...this.view, cursor, width, height, top, ratio: devicePixelRatio });
    const [first, last] = scale.reach;
    const percent = (length) => `${(100 * length) / (last - first)}%`;
    Object.assign(byId("thumb").style, {
      marginLeft: percent(scale.from - first),
      width: percent(scale.to - scale.from),
    });
    const [from, to] = (scale.isFitted ? scale.home : scale.window).map((time) =>
      Math.max(0, Math.min(scale.limit, Math.round(time))),
    );
    byId("window").textContent = `Showing ${clock.moment(from)} to ${clock.moment(to, true)}`;
    if (cursor) this.explainCursor();
  }

  explainCursor() {
    const { operation, lane } = this.cursor;
    const box = this.canvas.getBoundingClientRect();
    const y = this.heading.height + lane.top + lane.height / 2 - this.viewport.scrollTop;
    const [left, right] = [this.scale.x(operation.start), this.scale.x(operation.end)];
    if (y < this.heading.height || y > box.height || right < this.scale.left || left > box.width)
      hideTip(this);
    else showTip(this, operation, box.left + Math.max(this.scale.left, left), box.top + y);
  }

  /** The operation, changeover, order, resource or load at a point of the canvas, if any. */
  itemAt(x, y) {
    const { scale, layout, heading } = this;
    if (y < heading.height) return y >= heading.axis && x >= scale.left ? this.dueAt(x) : undefined;
    const level = y - heading.height + this.viewport.scrollTop;
    const [row] = layout.rowsBetween(level, level + 0.01);
    if (!row) return undefined;
    const subject = layout.by === "task" ? row.lanes[0].operations[0] : (row.order ?? row.resource);
    if (x < scale.left) return subject;
    if (row.resource?.profile && level < row.profileBottom) return this.loadAt(row.resource, x);
    const lane = row.lanes.find((each) => level < each.top + each.height) ?? row.lanes.at(-1);
    const isAtDue = row.promise && Math.abs(scale.x(row.promise.due) - x) <= REACH;
    return (
      this.barAt([lane?.operations, row.resource?.changes], x) ?? (isAtDue ? subject : undefined)
    );
  }

  /** A bar that is hit goes before one that is only near. */
  barAt(lists, x) {
    const { scale } = this;
    const around = lists.map((bars) => nearest(bars ?? [], scale.timeAt(x))).filter(Boolean);
    const within = (reach) => (bar) =>
      scale.x(bar.start) - reach <= x && x < scale.x(bar.end) + reach;
    return around.find(within(0)) ?? around.find(within(REACH));
  }

  loadAt(resource, x) {
    const time = Math.floor(this.scale.timeAt(x));
    const step = resource.profile[firstWhere(resource.profile, ([since]) => since > time) - 1];
    return step && { kind: "level", resource, time, amount: step[1] };
  }

  /** The order whose due date is nearest; of several that share it, the latest. */
  dueAt(x) {
    const distance = (order) => Math.abs(this.scale.x(order.due) - x);
    const near = this.plan.promised.filter((order) => distance(order) <= 2 * REACH);
    return near.sort((a, b) => distance(a) - distance(b) || b.lateness - a.lateness)[0];
  }

  /** Show the way of an order or an operation; or none, given null. */
  follow(item) {
    this.way = item && wayOf(item);
    showWay(this);
    this.refresh();
  }

  /** Follow an order, and fill the view with it and its due date. */
  zoomTo(order) {
    const due = Math.max(0, Math.min(order.due ?? order.finish, this.scale.limit));
    this.follow(order);
    this.scale.show(Math.min(order.operations[0].start, due), Math.max(order.finish, due), 0.1);
    this.reveal(this.way.steps[0]);
  }

  search(found) {
    this.matches = found && new Set(found);
    const count = found?.length;
    byId("matches").textContent = found
      ? `${count ? grouped(count) : "No"} operation${count === 1 ? "" : "s"} found`
      : "";
    this.follow(null);
    this.arrange(this.layout.by);
    const first = found?.find((each) => this.layout.lanesOf.has(each));
    if (first) this.reveal(first);
  }

  /** Scroll and pan just so far that the operation is in view. */
  reveal(operation, lane = this.layout.lanesOf.get(operation)) {
    const { scale, viewport } = this;
    const [from, to] = scale.window;
    if (operation.start < from || operation.end > to) {
      const [start, end] = [scale.place(operation.start), scale.place(operation.end)];
      scale.centre(start + Math.min((end - start) / 2, 0.4 * (scale.to - scale.from)));
    }
    if (lane) {
      const lowest = lane.top + lane.height + 4 + this.heading.height - viewport.clientHeight;
      viewport.scrollTop = Math.min(lane.top - 4, Math.max(viewport.scrollTop, lowest));
    }
    this.refresh();
  }

  moveCursor(operation, lane = this.layout.lanesOf.get(operation)) {
    this.cursor = lane ? { operation, lane } : null;
    if (lane) this.reveal(operation, lane);
    else hideTip(this);
    this.refresh();
  }
}
