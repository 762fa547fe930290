// The keys of the chart. The arrows move a cursor from bar to bar, whose details are then shown.

import { byId } from "./details.js";
import { nearest } from "./rows.js";

export const ZOOM_STEP = 1.6;

export function listenToKeys(chart) {
  const { scale, viewport } = chart;
  const zoom = (factor) =>
    scale.zoom(factor, chart.cursor ? scale.x(chart.cursor.operation.start) : undefined);
  const follow = () => chart.follow(chart.cursor?.operation ?? null);
  const plain = {
    ArrowLeft: () => stepAlong(chart, -1),
    ArrowRight: () => stepAlong(chart, 1),
    ArrowUp: () => stepAcross(chart, -1),
    ArrowDown: () => stepAcross(chart, 1),
    Home: () => stepAlong(chart, -Infinity),
    End: () => stepAlong(chart, Infinity),
    "+": () => zoom(ZOOM_STEP),
    "=": () => zoom(ZOOM_STEP),
    "-": () => zoom(1 / ZOOM_STEP),
    0: () => scale.fit(),
    Enter: follow,
    " ": follow,
  };
  const shifted = {
    ArrowLeft: () => scale.pan(-scale.width / 5),
    ArrowRight: () => scale.pan(scale.width / 5),
    ArrowUp: () => viewport.scrollBy(0, -viewport.clientHeight / 5),
    ArrowDown: () => viewport.scrollBy(0, viewport.clientHeight / 5),
  };
  const isCommand = (event) => event.ctrlKey || event.metaKey || event.altKey;

  viewport.addEventListener("keydown", (event) => {
    const action = (event.shiftKey && shifted[event.key]) || plain[event.key];
    if (!action || isCommand(event)) return;
    event.preventDefault();
    action();
    chart.refresh();
  });
  viewport.addEventListener("blur", () => chart.moveCursor(null));
  addEventListener("keydown", (event) => {
    if (event.key === "Escape") {
      chart.follow(null);
      chart.moveCursor(null);
    } else if (event.key === "/" && event.target !== byId("search") && !isCommand(event)) {
      event.preventDefault();
      byId("search").select();
      byId("search").focus();
    }
  });
}

/** The first key puts the cursor on the first bar in view. */
function enterChart(chart) {
  const lanes = chart.layout.lanesBetween(chart.viewport.scrollTop, Infinity);
  const lane = lanes.find((each) => each.operations.length);
  if (lane) chart.moveCursor(nearest(lane.operations, chart.scale.window[0]), lane);
}

function stepAlong(chart, steps) {
  if (!chart.cursor) return enterChart(chart);
  const { operation, lane } = chart.cursor;
  const place = Math.max(
    0,
    Math.min(lane.operations.length - 1, lane.operations.indexOf(operation) + steps),
  );
  chart.moveCursor(lane.operations[place], lane);
}

function stepAcross(chart, direction) {
  if (!chart.cursor) return enterChart(chart);
  const { operation, lane } = chart.cursor;
  const { lanes } = chart.layout;
  let k = lane.index + direction;
  while (lanes[k] && !lanes[k].operations.length) k += direction;
  if (lanes[k])
    chart.moveCursor(nearest(lanes[k].operations, (operation.start + operation.end) / 2), lanes[k]);
}
