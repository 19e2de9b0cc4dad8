// Printing the whole map, whatever the reader was looking at.

/** @import { View } from "./view.js" */

/** About the width of a sheet within its margins, in pixels, so that names print at their size. */
const PAPER_WIDTH = 700;

/**
 * @param {View} view
 * @returns {void}
 */
export function printWhole(view) {
  /** @type {(() => void) | undefined} */
  let restore;
  addEventListener("beforeprint", () => {
    const [{ width, height, scale }, centre] = [view, view.toMap(view.middle)];
    restore ??= () => {
      view.resize(width, height);
      view.centreOn(centre, scale);
    };
    view.resize(PAPER_WIDTH, (PAPER_WIDTH * view.extent[1]) / view.extent[0]);
    view.centreOn(centre, view.fitted);
  });
  addEventListener("afterprint", () => {
    restore?.();
    restore = undefined;
  });
}
