// Brings the map to life: it redraws as the view moves, and tells of what the reader points at.

import { Card } from "./card.js";
import { find } from "./dom.js";
import { followKeys, followPointers, ZOOM_STEP } from "./gestures.js";
import { badgedAt, labelsFor } from "./labels.js";
import { printWhole } from "./paper.js";
import { nearest, readNetwork, shapesOf } from "./parts.js";
import { offerSearch } from "./search.js";
import { View } from "./view.js";

/** @import { Network } from "./parts.js" */

/** More parts than this are too many to draw afresh at every movement. */
const LARGE = 3000;
/** Dots grow as the reader zooms in, until a plain one has this diameter. */
const FULL_SIZE = 7;
const REACH_PIXELS = 12;
/** About how many nodes are left in view around one that is sought. */
const NEIGHBOURS = 40;

class NetworkMap {
  frame = find("#frame", HTMLElement);
  /** @type {number[]} What the reader chose, which stays, and what is only pointed at. */
  chosen = [];
  /** @type {number[]} */
  pointed = [];

  /** @param {Network} network */
  constructor(network) {
    this.network = network;
    const drawing = find("#drawing", SVGSVGElement);
    this.view = new View(drawing, network.parts.length > LARGE, () => this.redraw(), () => this.highlight());
    this.card = new Card(network, this.view, this.frame);
  }

  /** @returns {void} */
  redraw() {
    const { scale, x, y, isZoomed } = this.view;
    const growth = Math.min(Math.sqrt(scale), FULL_SIZE / this.network.usualSize);
    const drawn = find("#network", SVGElement);
    drawn.setAttribute("transform", `translate(${x} ${y}) scale(${scale})`);
    drawn.style.setProperty("--pixel", `${1 / scale}px`);
    drawn.style.setProperty("--grown", `${growth / scale}px`);
    drawn.style.setProperty("--widened", `${Math.sqrt(growth) / scale}px`);
    this.frame.classList.toggle("zoomed", isZoomed);
    find("#labels", SVGElement).replaceChildren(...labelsFor(this.network, this.view, growth));
  }

  /** @returns {void} */
  highlight() {
    const hasChoice = this.chosen.length > 0;
    const indices = hasChoice ? this.chosen : this.pointed;
    const only = indices.length === 1 ? indices[0] : undefined;
    const segment = this.network.segments[this.network.parts[only ?? -1]?.segment ?? -1];
    const isolators = (segment?.devices ?? []).map((point) => `M${this.view.toFrame(point)}m-5,-5h10v10h-10z`);
    find("#highlight", SVGElement).setAttribute("d", this.outline(indices, 11));
    find("#pointed", SVGElement).setAttribute("d", this.outline(hasChoice ? this.pointed : [], 9));
    find("#segment", SVGElement).setAttribute("d", this.outline(segment?.members ?? [], 2));
    find("#isolators", SVGElement).setAttribute("d", isolators.join(""));
    this.card.show(only, hasChoice);
  }

  /**
   * Path data that follows some links, and rings some nodes.
   * @param {number[]} indices
   * @param {number} radius
   * @returns {string}
   */
  outline(indices, radius) {
    const arc = `a${radius},${radius} 0 0 0`;
    const paths = shapesOf(this.network, indices).map((shape) => {
      const [from, middle, to] = shape.map((point) => this.view.toFrame(point));
      if (!to) return `M${from}m${-radius},0${arc} ${2 * radius},0${arc} ${-2 * radius},0`;
      return `M${from}Q${middle.map((value, axis) => 2 * value - (from[axis] + to[axis]) / 2)} ${to}`;
    });
    return paths.join("");
  }

  /**
   * @param {number[]} indices
   * @param {boolean} isChosen
   * @returns {void}
   */
  pointAt(indices, isChosen) {
    if (isChosen) [this.chosen, this.pointed] = [indices, []];
    else if (String(indices) === String(this.pointed)) return;
    else this.pointed = indices;
    this.highlight();
  }

  /**
   * Chooses some parts, and moves to where they and their neighbours fill the frame.
   * @param {number[]} indices
   * @returns {void}
   */
  reveal(indices) {
    const points = shapesOf(this.network, indices).flat();
    if (points.length === 0) return;
    const [xs, ys] = [0, 1].map((axis) => Float64Array.from(points, (point) => point[axis]).sort());
    const [x, y] = [xs, ys].map((values) => (values[0] + values[values.length - 1]) / 2);
    const nodes = this.network.parts.filter((part) => part.size);
    const distances = Float64Array.from(nodes, ({ at }) => Math.hypot(at[0] - x, at[1] - y)).sort();
    const radius = Math.max(distances[NEIGHBOURS] ?? Infinity, 1.3 * (x - xs[0]), 1.3 * (y - ys[0]));
    [this.chosen, this.pointed] = [indices, []];
    this.view.centreOn([x, y], Math.min(this.view.width, this.view.height) / 2 / radius);
  }

  /**
   * Zooms about the choice if that is in view, so that it stays there.
   * @param {number} factor
   * @returns {void}
   */
  zoom(factor) {
    const place = this.view.placeOf(shapesOf(this.network, this.chosen)) ?? this.view.middle;
    this.view.move(place, place, factor);
  }

  /**
   * Chooses the next part in view, or the one before.
   * @param {1 | -1} direction
   * @returns {void}
   */
  step(direction) {
    const { parts, marked, notable, badges } = this.network;
    const all = new Set([...marked, ...badges.map(([index]) => index), ...notable, ...parts.keys()]);
    const inView = [...all].filter((index) => this.view.shows(parts[index].at));
    const place = inView.indexOf(this.chosen[0]);
    const next = inView.at((place < 0 && direction < 0 ? -1 : place + direction) % inView.length);
    if (next !== undefined) this.pointAt([next], true);
  }
}

/**
 * @param {NetworkMap} map
 * @returns {void}
 */
function connect(map) {
  const { frame, view, network } = map;
  for (const selector of [".controls", "#map-help"]) find(selector, HTMLElement).hidden = false;
  /** @type {() => void} */
  const fit = () => {
    if (frame.clientWidth > 1) view.resize(frame.clientWidth, frame.clientHeight);
  };
  fit();
  new ResizeObserver(fit).observe(frame);
  for (const type of ["scroll", "resize"]) addEventListener(type, () => map.highlight());
  printWhole(view);

  followPointers(frame, view, (place, isTap) => {
    const index = place && (badgedAt(frame, place) ?? nearest(network, view.toMap(place), REACH_PIXELS / view.scale));
    map.pointAt(index === undefined ? [] : [index], isTap);
  });
  /** @type {() => void} */
  const dismiss = () => map.pointAt([], true);
  const keys = { n: () => map.step(1), p: () => map.step(-1), escape: dismiss };
  followKeys(find("#map", HTMLElement), view, (factor) => map.zoom(factor), keys);
  find("#dismiss", HTMLElement).addEventListener("click", () => {
    dismiss();
    frame.focus({ preventScroll: true });
  });
  for (const [button, factor] of Object.entries({ in: ZOOM_STEP, out: 1 / ZOOM_STEP, all: 0 })) {
    find(`#zoom-${button}`, HTMLElement).addEventListener("click", (event) => {
      map.zoom(factor);
      // A button that was pressed by a key keeps the focus, so that it can be pressed again.
      if (event.detail > 0) frame.focus({ preventScroll: true });
    });
  }
  offerSearch(network.parts, (index) => {
    map.reveal([index]);
    // This also puts away a phone's keyboard, which would cover the map.
    frame.focus({ preventScroll: true });
    frame.scrollIntoView({ block: "nearest" });
  });
  for (const link of document.querySelectorAll("a")) {
    const indices = link.dataset.parts?.split(" ").map(Number);
    if (!indices) continue;
    link.addEventListener("click", () => map.reveal(indices));
    link.addEventListener("mouseenter", () => map.pointAt(indices, false));
    link.addEventListener("mouseleave", () => map.pointAt([], false));
  }
}

const written = document.getElementById("parts")?.textContent;
if (written) connect(new NetworkMap(readNetwork(written)));
