// Moving the view by mouse, touch and keyboard.

/** @import { Point } from "./parts.js" */
/** @import { View } from "./view.js" */

export const ZOOM_STEP = 1.6;
const KEY_PIXELS = 80;
/** A press that strays no further than this is a tap. */
const TAP_PIXELS = 5;

/**
 * @param {Point[]} points
 * @returns {{ middle: Point, spread: number }}
 */
function grip(points) {
  const [a, b = a] = points;
  return { middle: [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], spread: Math.hypot(a[0] - b[0], a[1] - b[1]) || 1 };
}

/**
 * @param {HTMLElement} frame
 * @param {View} view
 * @param {(place: Point | undefined, isTap: boolean) => void} point Told where the reader points.
 * @returns {void}
 */
export function followPointers(frame, view, point) {
  /** @type {Map<number, Point>} */
  const pressed = new Map();
  let strayed = 0;
  /** @type {(event: MouseEvent) => Point} */
  const place = (event) => {
    const box = frame.getBoundingClientRect();
    return [event.clientX - box.left - frame.clientLeft, event.clientY - box.top - frame.clientTop];
  };

  frame.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    if (pressed.size === 0) strayed = 0;
    pressed.set(event.pointerId, place(event));
    if (event.isTrusted) frame.setPointerCapture(event.pointerId);
  });
  frame.addEventListener("pointermove", (event) => {
    if (!pressed.has(event.pointerId)) return point(place(event), false);
    const before = grip([...pressed.values()]);
    const after = grip([...pressed.set(event.pointerId, place(event)).values()]);
    strayed += Math.hypot(after.middle[0] - before.middle[0], after.middle[1] - before.middle[1]);
    view.move(before.middle, after.middle, after.spread / before.spread);
  });
  frame.addEventListener("pointerup", (event) => {
    if (pressed.delete(event.pointerId) && strayed <= TAP_PIXELS) point(place(event), true);
  });
  frame.addEventListener("pointercancel", (event) => pressed.delete(event.pointerId));
  frame.addEventListener("pointerleave", () => point(undefined, false));
  frame.addEventListener("dblclick", (event) => view.move(place(event), place(event), ZOOM_STEP ** 2));
  frame.addEventListener(
    "wheel",
    (event) => {
      // The page scrolls until the map has the focus, and again once there is nothing to zoom out to.
      // A pinch on a touchpad comes with Ctrl.
      const zooms = document.activeElement === frame && (view.isZoomed || event.deltaY < 0);
      if (!zooms && !event.ctrlKey) return;
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
      view.move(place(event), place(event), Math.exp(-Math.min(Math.max(pixels, -40), 40) / 120));
    },
    { passive: false },
  );
}

/**
 * @param {HTMLElement} section The map with its buttons, any of which may have the focus.
 * @param {View} view
 * @param {(factor: number) => void} zoom
 * @param {Record<string, () => void>} others What more keys do.
 * @returns {void}
 */
export function followKeys(section, view, zoom, others) {
  /** @type {(x: number, y: number) => () => void} */
  const moving = (x, y) => {
    return () => view.move(view.middle, [view.middle[0] + x * KEY_PIXELS, view.middle[1] + y * KEY_PIXELS], 1);
  };
  /** @type {Record<string, () => void>} */
  const actions = {
    arrowleft: moving(1, 0),
    arrowright: moving(-1, 0),
    arrowup: moving(0, 1),
    arrowdown: moving(0, -1),
    "+": () => zoom(ZOOM_STEP),
    "=": () => zoom(ZOOM_STEP),
    "-": () => zoom(1 / ZOOM_STEP),
    0: () => zoom(0),
    ...others,
  };
  section.addEventListener("keydown", (event) => {
    if (event.target instanceof HTMLInputElement) return;
    const action = actions[event.key.toLowerCase()];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
}
