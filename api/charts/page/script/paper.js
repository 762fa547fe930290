// Printing: the times in view, with every row, cut into pictures that each fit a landscape page.

import { byId, element } from "./details.js";
import { Pen } from "./pen.js";
import { namesWidth, paintPicture } from "./picture.js";

const PAPER_WIDTH = 1300; // pixels
const FIRST_HEIGHT = 620; // the first page also has the title, the key figures and the legend
const LATER_HEIGHT = 860;
const MOST_SHEETS = 20;

export function listenToPrinter(chart) {
  addEventListener("beforeprint", () => byId("sheets").replaceChildren(...sheetsOf(chart)));
  addEventListener("afterprint", () => byId("sheets").replaceChildren());
}

function sheetsOf(chart) {
  const { layout, heading } = chart;
  const scale = chart.scale.copy();
  scale.left = namesWidth(chart.pen, layout, PAPER_WIDTH);
  scale.width = PAPER_WIDTH - scale.left;
  const sheets = [];
  let top = 0;
  while (top < layout.height && sheets.length < MOST_SHEETS) {
    const bottom = cutBefore(
      layout,
      top,
      top + (sheets.length ? LATER_HEIGHT : FIRST_HEIGHT) - heading.height,
    );
    const sheet = element("canvas");
    const height = heading.height + bottom - top;
    paintPicture(new Pen(sheet), {
      ...chart.view,
      scale,
      top,
      width: PAPER_WIDTH,
      height,
      ratio: 2,
    });
    sheets.push(sheet);
    top = bottom;
  }
  const rest = layout.rowsBetween(top, Infinity).length;
  if (rest)
    sheets.push(element("p", `${rest} more rows are not printed. Search for those that you need.`));
  return sheets;
}

/** Between two rows; or between two lanes, if one row fills the page. */
function cutBefore(layout, top, most) {
  if (most >= layout.height) return layout.height;
  const edges = [
    layout.rowsBetween(top, most).at(-1).top,
    layout.lanesBetween(top, most).at(-1)?.top,
  ];
  return edges.find((edge) => edge > top) ?? most;
}
