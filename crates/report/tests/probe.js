// Uses the page as a reader would, and leaves what it saw in the document's title.
const all = (selector) => [...document.querySelectorAll(selector)];
const one = (selector) => document.querySelector(selector);
const rested = () => new Promise((resolve) => setTimeout(resolve, 200));
const names = () => all("#weakest tbody tr").map((row) => row.cells[1].textContent);
const drawn = (selector) =>
  all(selector)
    .filter((path) => getComputedStyle(path).stroke.startsWith("rgb") && getComputedStyle(path).strokeWidth !== "0px")
    .reduce((count, path) => count + path.getAttribute("d").split("M").length - 1, 0);
const extent = () => one("#network").getBoundingClientRect();
const press = (target, key) => target.dispatchEvent(new KeyboardEvent("keydown", { key }));
const details = () => (one("#details").hidden ? null : one("#details").textContent);
const collisions = () => {
  const boxes = all("#labels > text, #labels rect").map((shape) => shape.getBoundingClientRect());
  const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top + 1 < b.bottom && b.top + 1 < a.bottom;
  return boxes.filter((a, index) => boxes.slice(index + 1).some((b) => overlap(a, b))).length;
};
const labels = () => all("#labels > text").map((label) => label.textContent);

async function look() {
  const frame = one("#frame");
  const pointer = (type, pointerId, x, y) => {
    const box = frame.getBoundingClientRect();
    const at = { clientX: box.left + box.width / 2 + x, clientY: box.top + box.height / 2 + y };
    frame.dispatchEvent(new PointerEvent(type, { pointerId, ...at }));
  };
  const seen = {
    links: drawn(".link path"),
    vertices: drawn(".dot .face path"),
    devices: drawn(".device .face path"),
    points: all(".chart .point").length,
    labels: labels(),
    badges: all(".badge text").map((badge) => badge.textContent),
    collisions: [collisions()],
    heading: one("h1").textContent,
    overflows: document.documentElement.scrollWidth > window.innerWidth,
    before: names(),
    zooms: [],
  };
  all("#weakest th button")[4].click();
  seen.after = names();

  const whole = extent().width;
  const zoomed = async () => {
    await rested();
    seen.zooms.push(Math.round((100 * extent().width) / whole));
    seen.collisions.push(collisions());
  };
  one("#zoom-in").click();
  await zoomed();
  press(frame, "+");
  await zoomed();
  const left = extent().left;
  pointer("pointerdown", 1, 0, 0);
  pointer("pointermove", 1, 30, 0);
  await rested();
  seen.dragged = Math.round(extent().left - left);
  pointer("pointerdown", 2, 80, 0);
  pointer("pointermove", 2, 130, 0);
  for (const finger of [1, 2]) pointer("pointerup", finger, 0, 0);
  await zoomed();
  press(frame, "0");
  await zoomed();
  press(frame, "n");
  seen.stepped = details();
  press(frame, "Escape");

  one("#search").value = SOUGHT;
  one("#search").dispatchEvent(new Event("input"));
  seen.matches = all("#matches li").map((match) => match.textContent);
  press(one("#search"), "Enter");
  await zoomed();
  seen.found = details();
  seen.segment = ["#segment", "#isolators"].map((path) => one(path).getAttribute("d").split("M").length - 1);
  seen.labelsFound = labels();
  press(frame, "Escape");
  seen.dismissed = details();
  pointer("pointermove", 1, 0, 0);
  seen.pointed = details();

  const requests = performance.getEntriesByType("resource").length;
  return { ...seen, scripts: document.scripts.length, images: document.images.length, requests };
}

look().then(
  (seen) => (document.title = JSON.stringify(seen)),
  (error) => (document.title = JSON.stringify(String(error))),
);
