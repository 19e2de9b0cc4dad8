// The card that tells of one part, and where on the screen it goes.

import { find, html } from "./dom.js";
import { shapesOf } from "./parts.js";

/** @import { Network, Part } from "./parts.js" */
/** @import { View } from "./view.js" */

/** The room between a part and its card, and between a card and an edge. */
const CARD_GAP = 20;
const CARD_MARGIN = 6;
const MAX_RELATIVES = 8;

/**
 * @param {number} value
 * @param {number} low It wins if the two cross.
 * @param {number} high
 * @returns {number}
 */
function clamped(value, low, high) {
  return Math.max(low, Math.min(value, high));
}

/**
 * Where a card begins along one axis: after a point if it fits there, and otherwise before it.
 * @param {number} at
 * @param {number} size
 * @param {number} low
 * @param {number} high
 * @returns {number}
 */
function beside(at, size, low, high) {
  return clamped(at + CARD_GAP + size <= high ? at + CARD_GAP : at - CARD_GAP - size, low, high - size);
}

/**
 * A part's headings and values, and then what it shares a risk with.
 * @param {Network} network
 * @param {Part} part
 * @returns {HTMLElement[]}
 */
function rowsOf({ parts, texts }, { facts, members, risks }) {
  const rows = facts.map((text, place) => html(place % 2 ? "dd" : "dt", {}, texts[text]));
  const relatives = members ?? risks ?? [];
  if (relatives.length === 0) return rows;
  const names = relatives.slice(0, MAX_RELATIVES).map((index) => parts[index].name);
  if (relatives.length > names.length) names.push(`and ${relatives.length - names.length} more`);
  const heading = html("dt", { class: "wide" }, members ? "Takes down" : "Goes down with");
  return [...rows, heading, ...names.map((name) => html("dd", { class: "wide" }, name))];
}

export class Card {
  #element = find("#details", HTMLElement);
  /** @type {number | undefined} */
  #written;

  /**
   * @param {Network} network
   * @param {View} view
   * @param {HTMLElement} frame
   */
  constructor(network, view, frame) {
    this.network = network;
    this.view = view;
    this.frame = frame;
  }

  /**
   * Tells of a part, as long as some of it is in the frame and some of the frame is on the screen.
   * @param {number | undefined} index
   * @param {boolean} isChosen
   * @returns {void}
   */
  show(index, isChosen) {
    const [card, { network, view }] = [this.#element, this];
    const anchor = index === undefined ? undefined : view.placeOf(shapesOf(network, [index]));
    // From here on, places are measured from the frame's corner.
    const screenTop = (visualViewport?.offsetTop ?? 0) - this.frame.getBoundingClientRect().top;
    const screenBottom = screenTop + (visualViewport?.height ?? innerHeight);
    card.hidden = !anchor || screenTop >= view.height || screenBottom <= 0;
    if (card.hidden || !anchor || index === undefined) return;
    card.classList.toggle("chosen", isChosen);
    if (this.#written !== index) {
      const part = network.parts[index];
      find("#facts", HTMLElement).replaceChildren(html("b", {}, part.name), html("dl", {}, ...rowsOf(network, part)));
      this.#written = index;
    }

    const [width, height] = [card.offsetWidth, card.offsetHeight];
    const [top, bottom] = [screenTop + CARD_MARGIN, screenBottom - CARD_MARGIN];
    const y =
      (width >= view.width ? this.#clearOfMap(anchor[1], height, top, bottom) : undefined) ??
      beside(anchor[1], height, top, clamped(view.height, Math.min(top + height, bottom), bottom));
    card.style.left = `${this.frame.offsetLeft + beside(anchor[0], width, 0, view.width)}px`;
    card.style.top = `${this.frame.offsetTop + y}px`;
  }

  /**
   * Where a card as wide as the map hides least of it, below or above, and does not hide its part.
   * @param {number} at How far down the part is.
   * @param {number} height
   * @param {number} top
   * @param {number} bottom
   * @returns {number | undefined}
   */
  #clearOfMap(at, height, top, bottom) {
    const below = Math.min(this.view.height + CARD_MARGIN, bottom - height);
    const above = Math.max(top, -this.frame.offsetTop - height);
    /** @type {(y: number) => number} */
    const hidden = (y) => Math.max(0, Math.min(y + height, this.view.height) - Math.max(y, -this.frame.offsetTop));
    const sparing = [below, above].filter((y) => y >= top && (y >= at + CARD_GAP || y + height <= at - CARD_GAP));
    return sparing.sort((a, b) => hidden(a) - hidden(b))[0];
  }
}
