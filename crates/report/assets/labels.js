// Putting ranks and names on the map, as many as there is room for.

import { svg } from "./dom.js";
import { distanceTo } from "./parts.js";

/** @import { Network, Part, Point } from "./parts.js" */
/** @import { View } from "./view.js" */
/** @typedef {{ x: number, y: number, width: number, height: number }} Box */

const LINE_HEIGHT = 15;
const MAX_CHARACTERS = 24;
/** With less of the frame than this for each node in view, only the notable ones are named. */
const PIXELS_FOR_A_NAME = 3000;
/** How far from its part a badge may be, and how far from its middle a link has to be to miss it. */
const BADGE_GAPS = [9, 22, 38];
const BADGE_CLEARANCE = 11;
/** A finger may miss a badge by this much. */
const BADGE_REACH = 4;
/** Beside a point: right, left, above, below, and then the corners. */
const SIDES = [[1, 0], [-1, 0], [0, -1], [0, 1], [1, -1], [-1, -1], [1, 1], [-1, 1]];

const ruler = document.createElement("canvas").getContext("2d");

/**
 * @param {Box} a
 * @param {Box} b
 * @returns {boolean}
 */
function overlap(a, b) {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

/**
 * The sides of a node, those that its links leave clear first.
 * @param {Part} node
 * @returns {number[][]}
 */
function clearSides({ at, leads = [] }) {
  /** @type {(side: number[]) => number} */
  const crossings = ([across, down]) => {
    const length = Math.hypot(across, down);
    return leads.filter(([x, y]) => {
      const [dx, dy] = [x - at[0], y - at[1]];
      // A name is wider than it is high, so one above or below its node meets more links.
      return dx * across + dy * down > length * Math.hypot(dx, dy) * (down ? 0.45 : 0.7);
    }).length;
  };
  return [...SIDES].sort((a, b) => crossings(a) - crossings(b));
}

/**
 * @param {number[][]} sides
 * @param {Point} point
 * @param {number} width
 * @param {number} height
 * @param {number} gap
 * @returns {Box[]}
 */
function boxesAround(sides, point, width, height, gap) {
  return sides.map(([across, down]) => {
    const apart = across && down ? gap * 0.7 : gap;
    const x = point[0] + across * (apart + width / 2) - width / 2;
    return { x, y: point[1] + down * (apart + height / 2) - height / 2, width, height };
  });
}

/**
 * @param {string} text
 * @param {boolean} isBold
 * @returns {number}
 */
function widthOf(text, isBold) {
  if (!ruler) return text.length * 9;
  ruler.font = `${isBold ? 700 : 400} 12px system-ui, sans-serif`;
  return ruler.measureText(text).width + 4;
}

/**
 * @param {Network} network
 * @param {View} view
 * @param {number} growth How much larger than their size the dots are drawn.
 * @returns {SVGElement[]}
 */
export function labelsFor({ parts, marked, notable, badges }, view, growth) {
  const inView = [...parts.keys()].filter((index) => parts[index].size && view.shows(parts[index].at));
  const isRoomy = inView.length * PIXELS_FOR_A_NAME < view.width * view.height;
  /** @type {(index: number) => number} */
  const radius = (index) => ((parts[index].size ?? 0) * (marked.includes(index) ? 1 : growth)) / 2 + 2;
  /** @type {(index: number) => Box} */
  const dotOf = (index) => {
    const [[x, y], half] = [view.toFrame(parts[index].at), radius(index)];
    return { x: x - half, y: y - half, width: 2 * half, height: 2 * half };
  };
  const taken = (isRoomy ? inView : marked).map(dotOf);
  /** @type {(boxes: Box[]) => Box | undefined} */
  const take = (boxes) => {
    const inside = boxes.filter((b) => b.x > 0 && b.y > 0 && b.x + b.width < view.width && b.y + b.height < view.height);
    const free = inside.find((box) => !taken.some((other) => overlap(box, other)));
    if (free) taken.push(free);
    return free;
  };

  // On a crowded map no place is clear of links, so none is looked for.
  const links = isRoomy ? parts.filter(({ ends }) => ends?.some((end) => view.shows(parts[end].at))) : [];
  /** @type {(box: Box) => boolean} */
  const isClear = ({ x, y, width, height }) => {
    const middle = view.toMap([x + width / 2, y + height / 2]);
    return links.every((link) => distanceTo(parts, link, middle) * view.scale > BADGE_CLEARANCE);
  };
  /** @type {(badge: [number, string]) => SVGElement[]} */
  const badge = ([index, rank]) => {
    const [x, y] = view.toFrame(parts[index].at);
    const boxes = BADGE_GAPS.flatMap((gap) => boxesAround(SIDES, [x, y], 10 + 7 * rank.length, 17, gap));
    const box = take(boxes.slice(0, 2 * SIDES.length).filter(isClear)) ?? take(boxes);
    if (!box) return [];
    const middle = box.x + box.width / 2;
    const pointer = svg("line", { x1: x, y1: y, x2: middle, y2: box.y + box.height / 2 });
    const text = svg("text", { x: middle, y: box.y + 12.5 }, rank);
    return [svg("g", { class: "badge" }, pointer, svg("rect", { ...box, rx: 8.5, "data-part": index }), text)];
  };
  /** @type {(index: number) => SVGElement[]} */
  const name = (index) => {
    const [letters, isMarked] = [[...(parts[index].label ?? "")], marked.includes(index)];
    const text = letters.slice(0, MAX_CHARACTERS).join("") + (letters.length > MAX_CHARACTERS ? "…" : "");
    const [sides, place] = [clearSides(parts[index]), view.toFrame(parts[index].at)];
    const box = take(boxesAround(sides, place, widthOf(text, isMarked), LINE_HEIGHT, radius(index) + 1));
    return box ? [svg("text", { x: box.x + 2, y: box.y + 11.5, class: isMarked ? "marked" : "" }, text)] : [];
  };

  /** @type {(index: number) => boolean} */
  const isShown = (index) => view.shows(parts[index].at);
  const others = [...new Set([...notable, ...(isRoomy ? inView : [])])].filter((index) => !marked.includes(index));
  return [
    ...marked.filter(isShown).flatMap(name),
    ...badges.filter(([index]) => isShown(index)).flatMap(badge),
    ...others.filter(isShown).flatMap(name),
  ];
}

/**
 * The part whose badge is at a place in the frame.
 * @param {HTMLElement} frame
 * @param {Point} place
 * @returns {number | undefined}
 */
export function badgedAt(frame, place) {
  const corner = frame.getBoundingClientRect();
  const [x, y] = [corner.left + frame.clientLeft + place[0], corner.top + frame.clientTop + place[1]];
  let best;
  let least = BADGE_REACH;
  for (const badge of frame.querySelectorAll(".badge rect")) {
    const { left, right, top, bottom } = badge.getBoundingClientRect();
    const outside = Math.max(left - x, x - right, top - y, y - bottom);
    if (outside < least) [best, least] = [Number(badge.getAttribute("data-part")), outside];
  }
  return best;
}
