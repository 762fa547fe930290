// The plan that payload.py wrote, as objects that refer to each other.

const UNSTATED = {
  family: null,
  calendar: null,
  pauses: [],
  changeover: 0,
  release: 0,
  due: null,
  deadline: null,
  isSpan: false,
  columns: [],
};

export function readPlan(data) {
  const prefix = sharedPrefix(data.orders.map(([name]) => name));
  const orders = data.orders.map(([name, due, lateness, weight], index) => {
    const shortName = name.slice(prefix.length);
    return {
      kind: "order",
      index,
      name,
      shortName,
      due,
      lateness,
      weight,
      finish: 0,
      operations: [],
    };
  });
  const resources = data.resources.map((resource) => {
    return {
      ...resource,
      kind: "resource",
      breaks: data.breaks[resource.calendar] ?? [],
      operations: [],
    };
  });
  const operations = data.operations.map((fields) =>
    readOperation(fields, data, orders, resources),
  );
  for (const operation of operations) {
    for (const machine of operation.machines) machine.operations.push(operation);
    if (operation.order) {
      operation.order.operations.push(operation);
      operation.order.finish = Math.max(operation.order.finish, operation.end);
    }
  }
  for (const resource of resources) {
    resource.changes = resource.changes.map(([pieces, length, before, after, next]) => {
      const [start, end] = [pieces[0][0], pieces.at(-1)[1]];
      return {
        kind: "change",
        start,
        end,
        pieces,
        length,
        before,
        after,
        resource,
        next: operations[next],
      };
    });
  }
  for (const [first, second] of data.links) {
    operations[first].successors.push(operations[second]);
    operations[second].predecessors.push(operations[first]);
  }
  const promised = orders.filter((order) => order.due !== null).sort((a, b) => a.due - b.due);
  return { ...data, orders, promised, resources, operations };
}

/** What all the names have before their numbers, such as "A-". A narrow bar does without it. */
function sharedPrefix(names) {
  const prefix = names[0]?.replace(/\d+$/, "") ?? "";
  return names.every((name) => name.startsWith(prefix)) ? prefix : "";
}

function readOperation(fields, data, orders, resources) {
  const { name } = fields;
  const order = orders[fields.order] ?? null;
  const uses = fields.uses.map(([k, amount]) => ({ resource: resources[k], amount }));
  const machines = fields.uses.filter(([, , isMachine]) => isMachine).map(([k]) => resources[k]);
  return {
    ...UNSTATED,
    ...fields,
    kind: "operation",
    order,
    uses,
    step: order && name.startsWith(`${order.name} `) ? name.slice(order.name.length + 1) : name,
    machines,
    breaks: data.breaks[fields.calendar] ?? [],
    isLate: order?.lateness > 0,
    predecessors: [],
    successors: [],
  };
}

/** An order's operations, or a lone operation and its neighbours, with the arrows between them. */
export function wayOf(item) {
  const order = item.kind === "order" ? item : item.order;
  const own = order?.operations ?? [item];
  const operations =
    own.length > 1
      ? own
      : [...own[0].predecessors, own[0], ...own[0].successors].sort((a, b) => a.start - b.start);
  const members = new Set(operations);
  const steps = operations.filter((each) => !each.isSpan || operations.length === 1);
  let arrows = operations.flatMap((first) => {
    return first.successors.filter((next) => members.has(next)).map((next) => [first, next]);
  });
  if (!arrows.length) arrows = steps.slice(1).map((next, k) => [steps[k], next]);
  return {
    subject: order ?? item,
    order,
    steps: steps.length ? steps : operations,
    members,
    arrows,
  };
}

/** The operations that have the text in a name, a family or one of the planner's own columns. */
export function findOperations(plan, text, lateOnly) {
  const wanted = folded(text.trim());
  return plan.operations.filter((each) => {
    each.words ??= folded(
      [
        each.name,
        each.order?.name,
        plan.families[each.family],
        ...each.uses.map((use) => use.resource.name),
        ...each.columns.map(([, value]) => value),
      ].join("\n"),
    );
    return (each.isLate || !lateOnly) && each.words.includes(wanted);
  });
}

function folded(text) {
  return text
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .toLowerCase();
}

/** The first position in a sorted list from which the test holds. */
export function firstWhere(list, test) {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(list[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}
