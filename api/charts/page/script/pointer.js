// The mouse and the finger: hover, click, drag and wheel.

import { byId, hideTip, showTip } from "./details.js";

const SLOP = 4; // pixels that a click may move

export function listenToPointer(chart) {
  const { canvas, scale, viewport } = chart;
  let press = null;

  const hover = (event) => {
    const item = chart.itemAt(event.offsetX, event.offsetY);
    canvas.style.cursor = item?.kind === "operation" || item?.kind === "order" ? "pointer" : "grab";
    if (chart.cursor) chart.moveCursor(null);
    if (item) showTip(chart, item, event.clientX, event.clientY);
    else hideTip(chart);
    return item;
  };

  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    press = { x: event.clientX, y: event.clientY, isDrag: false };
    canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!press) {
      hover(event);
      return;
    }
    const [across, down] = [press.x - event.clientX, press.y - event.clientY];
    if (!press.isDrag && Math.hypot(across, down) <= SLOP) return;
    press = { x: event.clientX, y: event.clientY, isDrag: true };
    canvas.style.cursor = "grabbing";
    scale.pan(across);
    viewport.scrollTop += down;
    chart.moveCursor(null);
  });
  canvas.addEventListener("pointerup", (event) => {
    const item = hover(event);
    if (press && !press.isDrag) {
      if (item?.kind === "order") chart.zoomTo(item);
      else chart.follow({ operation: item, change: item?.next }[item?.kind] ?? null);
    }
    press = null;
  });
  canvas.addEventListener("pointercancel", () => {
    press = null;
  });
  canvas.addEventListener("pointerleave", (event) => {
    if (event.pointerType !== "touch") hideTip(chart);
  });
  canvas.addEventListener("dblclick", (event) => {
    scale.zoom(2, event.offsetX);
    chart.moveCursor(null);
  });
  canvas.addEventListener("wheel", (event) => turnWheel(chart, event), { passive: false });
  addEventListener("scroll", () => (chart.cursor ? chart.refresh() : hideTip(chart)), {
    capture: true,
  });
  listenToTrack(chart);
}

/** A plain turn scrolls the rows and the page. Browsers report a pinch as Ctrl + wheel. */
function turnWheel(chart, event) {
  const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
  const [across, down] = [unit * event.deltaX, unit * event.deltaY];
  if (event.ctrlKey || event.metaKey) {
    chart.scale.zoom(Math.exp(-Math.max(-50, Math.min(50, down)) / 130), event.offsetX);
  } else if (event.shiftKey || Math.abs(across) > Math.abs(down)) {
    chart.scale.pan(across || down);
  } else {
    return;
  }
  event.preventDefault();
  chart.moveCursor(null);
}

/** The bar under the chart, which shows where in the plan the view is. */
function listenToTrack(chart) {
  const track = byId("track");
  const slide = (event) => {
    const box = track.getBoundingClientRect();
    const [first, last] = chart.scale.reach;
    chart.scale.centre(first + ((last - first) * (event.clientX - box.left)) / box.width);
    chart.refresh();
  };
  track.addEventListener("pointerdown", (event) => {
    track.setPointerCapture(event.pointerId);
    slide(event);
  });
  track.addEventListener("pointermove", (event) => {
    if (track.hasPointerCapture(event.pointerId)) slide(event);
  });
}
