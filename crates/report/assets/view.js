// Which part of the map is in its frame.

/** @import { Point } from "./parts.js" */

const MAX_ZOOM = 200;
/** A large drawing is moved as a picture, and drawn afresh once it has rested this long. */
const REST_MS = 150;

export class View {
  /** Pixels for each of the map's units, and where the map's origin is in the frame. */
  scale = 1;
  x = 0;
  y = 0;
  width = 1;
  height = 1;
  #drawn = { scale: 1, x: 0, y: 0 };
  #timer = 0;

  /**
   * @param {SVGSVGElement} drawing
   * @param {boolean} isLarge
   * @param {() => void} redraw
   * @param {() => void} onMove
   */
  constructor(drawing, isLarge, redraw, onMove) {
    this.drawing = drawing;
    this.isLarge = isLarge;
    this.redraw = redraw;
    this.onMove = onMove;
    /** @type {Point} */
    this.extent = [drawing.viewBox.baseVal.width, drawing.viewBox.baseVal.height];
  }

  /** @returns {number} The scale at which the whole map fits. */
  get fitted() {
    return Math.min(this.width / this.extent[0], this.height / this.extent[1]);
  }

  /** @returns {number} */
  get zoom() {
    return this.scale / this.fitted;
  }

  /** @returns {boolean} Whether there is anything to zoom out to. */
  get isZoomed() {
    return this.zoom > 1.001;
  }

  /** @returns {Point} */
  get middle() {
    return [this.width / 2, this.height / 2];
  }

  /**
   * @param {Point} point
   * @returns {Point}
   */
  toFrame(point) {
    return [point[0] * this.scale + this.x, point[1] * this.scale + this.y];
  }

  /**
   * @param {Point} point
   * @returns {Point}
   */
  toMap(point) {
    return [(point[0] - this.x) / this.scale, (point[1] - this.y) / this.scale];
  }

  /**
   * @param {Point} point
   * @returns {boolean}
   */
  shows(point) {
    const [x, y] = this.toFrame(point);
    return x >= 0 && x <= this.width && y >= 0 && y <= this.height;
  }

  /**
   * A place in the frame that some dots or lines pass through: the middle of one if that is in view.
   * @param {Point[][]} shapes
   * @returns {Point | undefined}
   */
  placeOf(shapes) {
    const middle = shapes.map((shape) => shape[1] ?? shape[0]).find((point) => this.shows(point));
    if (middle) return this.toFrame(middle);
    const halves = shapes.flatMap(([from, at, to]) => (to ? [[from, at], [at, to]] : []));
    return halves.map(([from, to]) => this.#crossing(this.toFrame(from), this.toFrame(to))).find(Boolean);
  }

  /**
   * The middle of as much of a straight line as is in the frame.
   * @param {Point} from
   * @param {Point} to
   * @returns {Point | undefined}
   */
  #crossing(from, to) {
    let [enters, leaves] = [0, 1];
    [this.width, this.height].forEach((size, axis) => {
      const atEdges = [0, size].map((edge) => (edge - from[axis]) / (to[axis] - from[axis]));
      [enters, leaves] = [Math.max(enters, Math.min(...atEdges)), Math.min(leaves, Math.max(...atEdges))];
    });
    const along = (enters + leaves) / 2;
    return enters <= leaves ? [from[0] + along * (to[0] - from[0]), from[1] + along * (to[1] - from[1])] : undefined;
  }

  /**
   * Keeps the middle and the zoom in a frame of another size.
   * @param {number} width
   * @param {number} height
   * @returns {void}
   */
  resize(width, height) {
    const [centre, zoom] = [this.toMap(this.middle), this.width > 1 ? this.zoom : 1];
    [this.width, this.height] = [width, height];
    this.drawing.setAttribute("viewBox", `0 0 ${width} ${height}`);
    this.centreOn(centre, zoom * this.fitted);
  }

  /**
   * @param {Point} point
   * @param {number} scale
   * @returns {void}
   */
  centreOn(point, scale) {
    this.#pin(point, this.middle, scale);
    this.#settle();
  }

  /**
   * Takes what is at one place in the frame to another, and magnifies it.
   * @param {Point} from
   * @param {Point} to
   * @param {number} factor
   * @returns {void}
   */
  move(from, to, factor) {
    this.#pin(this.toMap(from), to, this.scale * factor);
    if (!this.isLarge) {
      this.#settle();
      return;
    }
    const grown = this.scale / this.#drawn.scale;
    const [x, y] = [this.x - grown * this.#drawn.x, this.y - grown * this.#drawn.y];
    this.drawing.style.transform = `translate(${x}px, ${y}px) scale(${grown})`;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#settle(), REST_MS);
  }

  /**
   * Puts a point of the map at a place in the frame, as nearly as keeps the map in sight.
   * @param {Point} point
   * @param {Point} place
   * @param {number} scale
   * @returns {void}
   */
  #pin(point, place, scale) {
    this.scale = Math.min(Math.max(scale, this.fitted), this.fitted * MAX_ZOOM);
    // Zoomed in, the map's edge may come as far as the middle of the frame.
    const freedom = Math.min(1, this.zoom - 1);
    [this.x, this.y] = this.middle.map((middle, axis) => {
      const half = (this.extent[axis] * this.scale) / 2;
      const offCentre = place[axis] - point[axis] * this.scale + half - middle;
      return middle - half + Math.min(Math.max(offCentre, -half * freedom), half * freedom);
    });
    this.onMove();
  }

  /** @returns {void} */
  #settle() {
    clearTimeout(this.#timer);
    this.#drawn = { scale: this.scale, x: this.x, y: this.y };
    this.drawing.style.transform = "";
    this.redraw();
  }
}
