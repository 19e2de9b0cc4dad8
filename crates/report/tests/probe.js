// Looks at the page as a reader would, and leaves what it saw in the document's title.
const names = () => [...document.querySelectorAll("#weakest tbody tr")].map((row) => row.cells[1].textContent);
const drawn = (selector) =>
  [...document.querySelectorAll(selector)].filter((shape) => {
    const box = shape.getBoundingClientRect();
    const style = getComputedStyle(shape);
    return box.width + box.height > 1 && (shape.matches("path") ? style.stroke : style.fill).startsWith("rgb");
  }).length;
const before = names();
document.querySelectorAll("#weakest th button")[2].click();
document.title = JSON.stringify({
    links: drawn(".map .link"),
    vertices: drawn(".map .vertex"),
    points: drawn(".chart .point"),
    labels: [...document.querySelectorAll(".map > text")].map((label) => label.textContent),
    heading: document.querySelector("h1").textContent,
    scripts: document.scripts.length,
    images: document.images.length,
    requests: performance.getEntriesByType("resource").length,
    before,
    after: names(),
});
