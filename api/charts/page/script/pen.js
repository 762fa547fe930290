// The shapes and the lettering of the chart.

export const QUIET = "#586474";
export const RULE = "#dde2e8";
export const ACCENT = "#1d5fa8";
const TYPEFACE = 'system-ui, "Segoe UI", Roboto, Helvetica, Arial, sans-serif';

export class Pen {
  constructor(canvas) {
    this.context = canvas.getContext("2d", { alpha: false });
    this.widths = new Map();
    const tile = Object.assign(document.createElement("canvas"), { width: 4, height: 4 });
    const dots = tile.getContext("2d");
    dots.fillStyle = "#fff";
    dots.fillRect(0, 0, 4, 4);
    dots.fillStyle = QUIET;
    for (let k = 0; k < 4; k++) dots.fillRect(k, 3 - k, 1, 1);
    this.hatch = this.context.createPattern(tile, "repeat");
  }

  /** Start a blank picture, with `ratio` dots to a pixel. */
  begin(width, height, ratio) {
    const { context } = this;
    const [across, down] = [Math.round(width * ratio), Math.round(height * ratio)];
    if (context.canvas.width !== across || context.canvas.height !== down) {
      Object.assign(context.canvas, { width: across, height: down });
    }
    context.setTransform(ratio, 0, 0, ratio, 0, 0);
    context.textBaseline = "middle";
    this.box(0, 0, width, height, "#fff");
  }

  font(size, weight = 400) {
    this.face = `${weight} ${size}px `;
  }

  measure(text) {
    const key = this.face + text;
    if (!this.widths.has(key)) {
      this.context.font = this.face + TYPEFACE;
      this.widths.set(key, this.context.measureText(text).width);
    }
    return this.widths.get(key);
  }

  /** The first of the texts that fits. */
  fitting(texts, room) {
    return texts.find((text) => text && this.measure(text) <= room);
  }

  /** Cut in the middle, since names often differ only in their ends. */
  shortened(text, room) {
    const letters = [...text];
    let shown = text;
    for (
      let keep = Math.min(30, letters.length >> 1);
      keep > 0 && this.measure(shown) > room;
      keep--
    ) {
      shown = `${letters.slice(0, keep).join("")}…${letters.slice(-keep).join("")}`;
    }
    return shown;
  }

  text(text, x, y, colour, align = "left") {
    this.context.fillStyle = colour;
    this.context.font = this.face + TYPEFACE;
    this.context.textAlign = align;
    this.context.fillText(text, x, y);
  }

  uprightText(text, x, y, colour) {
    this.context.save();
    this.context.translate(x, y);
    this.context.rotate(-Math.PI / 2);
    this.text(text, 0, 0.5, colour, "center");
    this.context.restore();
  }

  box(x, y, width, height, fill) {
    this.context.fillStyle = fill;
    this.context.fillRect(x, y, width, height);
  }

  frame(x, y, width, height, colour, thickness) {
    this.context.strokeStyle = colour;
    this.context.lineWidth = thickness;
    this.context.strokeRect(x, y, width, height);
  }

  shape(points, { fill, stroke, thickness = 1, dashes = [] }) {
    const { context } = this;
    context.beginPath();
    for (const [x, y] of points) context.lineTo(x, y);
    if (fill) {
      context.closePath();
      context.fillStyle = fill;
      context.fill();
    }
    if (stroke) {
      Object.assign(context, { strokeStyle: stroke, lineWidth: thickness });
      context.setLineDash(dashes);
      context.stroke();
      context.setLineDash([]);
    }
  }

  diamond(x, y, fill, stroke, size = 5) {
    this.shape(
      [
        [x - size, y],
        [x, y - size],
        [x + size, y],
        [x, y + size],
      ],
      { fill, stroke },
    );
  }

  arrow([x1, y1], [x2, y2], colour) {
    const angle = Math.atan2(y2 - y1, x2 - x1);
    const barb = (turn) => [x2 - 8 * Math.cos(angle + turn), y2 - 8 * Math.sin(angle + turn)];
    this.shape(
      [
        [x1, y1],
        [x2, y2],
      ],
      { stroke: colour, thickness: 1.3 },
    );
    if (Math.hypot(x2 - x1, y2 - y1) > 8)
      this.shape([[x2, y2], barb(0.4), barb(-0.4)], { fill: colour });
  }

  /** Draw within a rectangle only. */
  within(x, y, width, height, draw) {
    const { context } = this;
    context.save();
    context.beginPath();
    context.rect(x, y, width, height);
    context.clip();
    draw();
    context.restore();
  }

  fade(isFaded) {
    this.context.globalAlpha = isFaded ? 0.16 : 1;
  }
}
