// The details of whatever is under the pointer, and the steps of an order's way.
// Names reach the document only as text nodes.

import { grouped } from "./clock.js";

const MOST_STEPS = 200;

export const byId = (id) => document.getElementById(id);

export function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

const usesText = (operation) =>
  operation.uses
    .map(({ resource, amount }) => resource.name + (amount > 1 ? ` ×${amount}` : ""))
    .join(", ");

function verdict(lateness, clock) {
  return lateness > 0 ? `${clock.length(lateness)} late` : "on time";
}

function promiseText(due, lateness, clock) {
  return due === null ? "" : `${clock.moment(due, true)}, ${verdict(lateness, clock)}`;
}

/** By the kind of item: a heading, then (label, value) pairs. Empty ones are left out. */
const DETAILS = {
  operation(each, { clock, plan }) {
    const { order, start, end, work } = each;
    const isOrdersDue = order && each.due === order.due;
    return [
      each.name,
      ["Order", order?.name],
      ["On", usesText(each)],
      ["Family", plan.families[each.family]],
      ["Start", clock.moment(start)],
      ["End", clock.moment(end, end > start)],
      [each.isSpan ? "Length" : "Work", clock.length(work)],
      ["Paused", work < end - start && clock.length(end - start - work)],
      ["Changeover", each.changeover && clock.length(each.changeover)],
      ["Not before", each.release && clock.moment(each.release)],
      ["Deadline", each.deadline !== null && clock.moment(each.deadline, true)],
      ["Due", !isOrdersDue && promiseText(each.due, end - each.due, clock)],
      ["Order due", order && promiseText(order.due, order.lateness, clock)],
      ...each.columns,
    ];
  },

  change: (each, { clock }) => [
    each.before && each.after ? `Changeover from ${each.before} to ${each.after}` : "Setup",
    ["On", each.resource.name],
    ["For", each.next.name],
    ["Start", clock.moment(each.start)],
    ["End", clock.moment(each.end, true)],
    ["Takes", clock.length(each.length)],
  ],

  order: (each, { clock }) => [
    each.name,
    ["Start", clock.moment(each.operations[0].start)],
    ["Finish", clock.moment(each.finish, true)],
    ["Due", promiseText(each.due, each.lateness, clock)],
    ["Weight", each.weight !== 1 && grouped(each.weight)],
  ],

  resource: (each) => [each.name, ["Capacity", grouped(each.capacity)], ["Load", each.share]],

  level: ({ resource, time, amount }, { clock }) => [
    resource.name,
    ["At", clock.moment(time)],
    ["In use", grouped(amount)],
    ["Capacity", grouped(resource.steps.findLast(([since]) => since <= time)[1])],
  ],
};

/** Above a point if there is room, since an order mostly goes on below it. */
export function showTip(chart, item, x, y) {
  const tip = byId("tip");
  if (item !== chart.explained) {
    const [heading, ...pairs] = DETAILS[item.kind](item, chart);
    const cells = pairs.flatMap(([label, value]) =>
      value ? [element("small", label), element("span", value)] : [],
    );
    tip.replaceChildren(element("b", heading), ...cells);
    chart.explained = item;
  }
  const { clientWidth, clientHeight } = document.documentElement;
  const above = y - 18 - tip.offsetHeight;
  const below = Math.max(4, Math.min(y + 18, clientHeight - tip.offsetHeight - 4));
  tip.style.left = `${Math.max(4, Math.min(x + 12, clientWidth - tip.offsetWidth - 4))}px`;
  tip.style.top = `${above >= 4 ? above : below}px`;
}

export function hideTip(chart) {
  byId("tip").replaceChildren();
  chart.explained = null;
}

export function showWay(chart) {
  const { way, clock } = chart;
  const panel = byId("way");
  panel.hidden = !way;
  if (!way) return panel.replaceChildren();
  const close = element("button", "Close");
  close.addEventListener("click", () => {
    chart.follow(null);
    chart.viewport.focus();
  });
  const summary = element("p", "With the operations that it is directly tied to");
  if (way.order) {
    const { finish, due, lateness } = way.order;
    const promise = due === null ? "" : ` · due ${promiseText(due, lateness, clock)}`;
    summary.replaceChildren(`Finishes ${clock.moment(finish, true)}${promise}`);
    summary.classList.toggle("alarm", lateness > 0);
  }
  const steps = way.steps.slice(0, MOST_STEPS).map((each) => stepCard(chart, each));
  if (way.steps.length > MOST_STEPS)
    steps.push(element("li", `${way.steps.length - MOST_STEPS} more`));
  panel.replaceChildren(close, element("h2", way.subject.name), summary, element("ol", ...steps));
}

function stepCard(chart, operation) {
  const { clock, way } = chart;
  const ends = way.arrows.filter(([, next]) => next === operation).map(([first]) => first.end);
  const wait = operation.start - ends.reduce((a, b) => Math.max(a, b), ends[0]);
  const card = element(
    "li",
    element("b", operation.step),
    element("span", usesText(operation)),
    element("small", `from ${clock.moment(operation.start)}`),
    element("small", `to ${clock.moment(operation.end, operation.end > operation.start)}`),
    element("small", wait > 0 ? `after waiting ${clock.length(wait)}` : ""),
  );
  card.style.borderColor = chart.colourOf(operation);
  return card;
}
