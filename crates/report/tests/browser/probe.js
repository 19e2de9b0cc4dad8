// What the tests look at in a page.
const all = (selector) => [...document.querySelectorAll(selector)];
const one = (selector) => document.querySelector(selector);
const box = (selector) => one(selector).getBoundingClientRect();
const texts = (selector) =>
  all(selector)
    .filter((element) => element.getClientRects().length > 0)
    .map((element) => element.textContent);

const nextFrame = () => new Promise((resolve) => requestAnimationFrame(() => resolve()));
/** Waits for something to hold, and says whether it came to. */
async function comesTo(holds) {
  for (let frames = 0; frames < 300 && !holds(); frames++) await nextFrame();
  return holds();
}
/** A large map is drawn afresh only once it has rested. */
const painted = () => nextFrame().then(() => comesTo(() => !one("#drawing").style.transform));

function middle(element) {
  const { left, top, width, height } = element.getClientRects()[0];
  return [left + width / 2, top + height / 2].map(Math.round);
}
async function reach(element) {
  element.scrollIntoView({ block: "center" });
  await nextFrame();
  return middle(element);
}

const network = () => JSON.parse(one("#parts").textContent);
function placeOf(name) {
  const [x, y] = network().parts.find((part) => part.name === name).at;
  const { a, d, e, f } = one("#network").getScreenCTM();
  return [a * x + e, d * y + f].map(Math.round);
}
const scale = () => one("#network").transform.baseVal.getItem(1).matrix.a;

const shapes = (path) => path.getAttribute("d").split("M").length - 1;
const drawn = (selector) =>
  all(selector)
    .filter((path) => getComputedStyle(path).stroke.startsWith("rgb") && getComputedStyle(path).strokeWidth !== "0px")
    .reduce((count, path) => count + shapes(path), 0);
function collisions() {
  const boxes = all("#labels > text, #labels rect").map((shape) => shape.getBBox());
  const overlap = (a, b) =>
    a.x < b.x + b.width && b.x < a.x + a.width && a.y + 1 < b.y + b.height && b.y + 1 < a.y + a.height;
  return boxes.filter((a, index) => boxes.slice(index + 1).some((b) => overlap(a, b))).length;
}
function showsWholeMap() {
  const { left, right, top, bottom } = box("#frame");
  const { a, d, e, f } = one("#network").getScreenCTM();
  const places = network().parts.map(({ at }) => [a * at[0] + e, d * at[1] + f]);
  return places.every(([x, y]) => x > left && x < right && y > top && y < bottom);
}

const card = () => texts("#details b, #details dt, #details dd").join("|");
function cardIsOnScreen() {
  const { left, right, top, bottom, height } = box("#details");
  return height > 0 && left >= 0 && top >= 0 && right <= innerWidth && bottom <= innerHeight;
}
function cardCovers([x, y]) {
  const { left, right, top, bottom } = box("#details");
  return x > left && x < right && y > top && y < bottom;
}

/** Has the next printing leave a value in the page, which is taken under the styles for paper. */
function noteOnPaper(look) {
  const rules = [...document.styleSheets[0].cssRules].filter((rule) => rule.media?.mediaText === "print");
  window.addEventListener("beforeprint", () => {
    for (const rule of rules) rule.media.mediaText = "all";
    document.body.dataset.noted = JSON.stringify(look());
    for (const rule of rules) rule.media.mediaText = "print";
  });
}
