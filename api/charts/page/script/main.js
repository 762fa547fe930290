// Starts the chart, and wires the toolbar and the table of orders to it.

import { Chart } from "./chart.js";
import { byId, element } from "./details.js";
import { listenToKeys, ZOOM_STEP } from "./keyboard.js";
import { listenToPrinter } from "./paper.js";
import { findOperations, readPlan } from "./plan.js";
import { listenToPointer } from "./pointer.js";

const MOST_SWATCHES = 16;

function wireChoice(name, initial, choose) {
  for (const input of document.getElementsByName(name)) {
    input.checked = input.value === initial;
    input.addEventListener("change", () => choose(input.value));
  }
}

function showSwatches(chart) {
  const { families, orders, colours } = chart.plan;
  const names = {
    family: families,
    order: orders.map((order) => order.name),
    lateness: ["on time", "late"],
  }[chart.colour];
  const swatches = (names.length <= MOST_SWATCHES ? names : []).map((name, k) => {
    const patch = element("i");
    patch.style.background = colours.series[k];
    return Object.assign(element("li", patch, name), { className: "swatch" });
  });
  for (const old of document.querySelectorAll(".swatch")) old.remove();
  byId("legend").prepend(...swatches);
}

function wireView(chart) {
  const { scale, plan } = chart;
  wireChoice("rows", plan.rows, (by) => {
    chart.arrange(by);
    if (chart.way) chart.reveal(chart.way.steps[0]);
  });
  wireChoice("colour", chart.colour, (colour) => {
    chart.colour = colour;
    showSwatches(chart);
    chart.follow(chart.way?.subject ?? null);
  });
  showSwatches(chart);
  const buttons = {
    "zoom-in": () => scale.zoom(ZOOM_STEP),
    "zoom-out": () => scale.zoom(1 / ZOOM_STEP),
    fit: () => scale.fit(),
    print: () => print(),
  };
  for (const [id, action] of Object.entries(buttons)) {
    byId(id).addEventListener("click", () => {
      action();
      chart.refresh();
    });
  }
}

/** Nights and weekends start out shrunk if they would take much of the chart. */
function wireShrinking(chart) {
  const { scale, plan } = chart;
  const box = byId("squeeze");
  const apply = () => {
    scale.shrink(box.checked ? plan.closed : []);
    chart.paint();
  };
  const [from, to] = scale.home;
  const closed = plan.closed.reduce(
    (sum, [start, end]) => sum + Math.max(0, Math.min(end, to) - Math.max(start, from)),
    0,
  );
  box.checked = closed > 0.3 * (to - from);
  box.addEventListener("change", apply);
  apply();
}

function wireSearch(chart) {
  const [field, lateOnly] = [byId("search"), byId("late-only")];
  const search = () => {
    const isActive = field.value.trim() || lateOnly?.checked;
    chart.search(isActive ? findOperations(chart.plan, field.value, lateOnly?.checked) : null);
  };
  field.addEventListener("input", search);
  lateOnly?.addEventListener("change", search);
  field.addEventListener("blur", () => chart.moveCursor(null));
  field.addEventListener("keydown", (event) => {
    const found =
      event.key === "Enter"
        ? [...(chart.matches ?? [])].filter((each) => chart.layout.lanesOf.has(each))
        : [];
    if (!found.length) return;
    const place = found.indexOf(chart.cursor?.operation);
    chart.moveCursor(
      found.at(event.shiftKey ? Math.max(place, 0) - 1 : (place + 1) % found.length),
    );
  });
  if (field.value || lateOnly?.checked) search(); // a browser may restore them on a reload
}

function wireOrders(chart) {
  byId("orders").addEventListener("click", (event) => {
    const order = chart.plan.orders[event.target.dataset.order];
    if (!order) return;
    chart.zoomTo(order);
    byId("gantt").scrollIntoView();
    chart.viewport.focus({ preventScroll: true });
  });
}

function startPage() {
  const chart = new Chart(readPlan(JSON.parse(byId("plan").textContent)));
  wireView(chart);
  wireSearch(chart);
  if (chart.plan.closed.length) wireShrinking(chart);
  if (chart.plan.orders.length) wireOrders(chart);
  listenToPointer(chart);
  listenToKeys(chart);
  listenToPrinter(chart);
}

startPage();
