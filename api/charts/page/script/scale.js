// From times to pixels. A "place" is a time on an axis whose closed stretches may have been shrunk.

import { firstWhere } from "./plan.js";

const SHRUNK = 0.04; // what is left of a closed stretch
const FEWEST_PERIODS = 4; // in view

export class Scale {
  /** `home` is the range that "Fit" shows, and `limit` the last time that can be reached. */
  constructor(home, limit) {
    Object.assign(this, { home, limit: Math.max(1, limit), left: 0, width: 1, knots: [[0, 0, 1]] });
    this.fit();
  }

  copy() {
    return Object.assign(new Scale(this.home, this.limit), this);
  }

  /** Shrink these stretches and no others, and keep the same times in view. */
  shrink(closed) {
    const [from, to] = this.window;
    this.knots = [[0, 0, 1]]; // time, place, and the slope from there on
    for (const [start, end] of closed) {
      const place = this.place(start);
      this.knots.push([start, place, SHRUNK], [end, place + SHRUNK * (end - start), 1]);
    }
    if (this.isFitted) this.fit();
    else this.showPlaces(this.place(from), this.place(to));
  }

  knot(value, column) {
    return this.knots[Math.max(0, firstWhere(this.knots, (knot) => knot[column] > value) - 1)];
  }

  place(time) {
    const [since, place, slope] = this.knot(time, 0);
    return place + slope * (time - since);
  }

  timeOf(place) {
    const [time, since, slope] = this.knot(place, 1);
    return time + (place - since) / slope;
  }

  isShrunk(time) {
    return this.knot(time, 0)[2] < 1;
  }

  /** Far beyond the edges it stands still, since a canvas loses precision there. */
  x(time) {
    const share = (this.place(time) - this.from) / (this.to - this.from);
    return this.left + this.width * Math.max(-20, Math.min(20, share));
  }

  timeAt(x) {
    return this.timeOf(this.from + (x - this.left) * this.periodsPerPixel);
  }

  get periodsPerPixel() {
    return (this.to - this.from) / this.width;
  }

  get window() {
    return [this.timeOf(this.from), this.timeOf(this.to)];
  }

  /** The first and last places that can be in view. */
  get reach() {
    const last = this.place(this.limit);
    return [-0.01 * last, 1.02 * last];
  }

  showPlaces(from, to) {
    const [first, last] = this.reach;
    const span = Math.min(last - first, Math.max(to - from, FEWEST_PERIODS));
    this.from = Math.max(first, Math.min((from + to - span) / 2, last - span));
    this.to = this.from + span;
    this.isFitted = false;
  }

  show(start, end, margin) {
    const [from, to] = [this.place(start), this.place(end)];
    this.showPlaces(from - margin * (to - from), to + margin * (to - from));
  }

  fit() {
    this.show(...this.home, 0.01);
    this.isFitted = true;
  }

  /** The time at `x` stays where it is. */
  zoom(factor, x = this.left + this.width / 2) {
    const span = Math.max((this.to - this.from) / factor, FEWEST_PERIODS);
    const share = Math.max(0, Math.min(1, (x - this.left) / this.width));
    const from = this.from + share * (this.to - this.from - span);
    this.showPlaces(from, from + span);
  }

  pan(pixels) {
    const shift = pixels * this.periodsPerPixel;
    this.showPlaces(this.from + shift, this.to + shift);
  }

  centre(place) {
    const half = (this.to - this.from) / 2;
    this.showPlaces(place - half, place + half);
  }
}
