// Finding a part by its name.

import { find, html } from "./dom.js";

/** @import { Part } from "./parts.js" */

const MAX_MATCHES = 8;

/**
 * @param {string} text
 * @returns {string} Without capitals and accents.
 */
function folded(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

/**
 * The parts whose names hold some text: whole labels first, then whole words, then the rest.
 * @param {{ name: string, label: string }[]} names
 * @param {string} wanted
 * @returns {number[]}
 */
function matching(names, wanted) {
  /** @type {number[][]} */
  const tiers = [[], [], []];
  names.forEach(({ name, label }, index) => {
    const at = name.indexOf(wanted);
    if (at < 0) return;
    const isWord = !/[\p{L}\p{N}]/u.test((name[at - 1] ?? "") + (name[at + wanted.length] ?? ""));
    tiers[label === wanted ? 0 : isWord ? 1 : 2].push(index);
  });
  return tiers.flat();
}

/**
 * @param {Part[]} parts
 * @param {(index: number) => void} choose
 * @returns {void}
 */
export function offerSearch(parts, choose) {
  const [input, list] = [find("#search", HTMLInputElement), find("#matches", HTMLElement)];
  /** @type {{ name: string, label: string }[] | undefined} */
  let names;
  /** @type {number[]} */
  let matches = [];
  let active = 0;

  /** @type {(isOpen: boolean) => void} */
  const open = (isOpen) => {
    list.hidden = !isOpen;
    input.setAttribute("aria-expanded", String(isOpen));
  };
  /** @type {(index: number) => void} */
  const accept = (index) => {
    open(false);
    choose(index);
  };
  /** @type {() => void} */
  const show = () => {
    const options = matches.slice(0, MAX_MATCHES).map((index, place) => {
      const attributes = { id: `match-${place}`, role: "option", "aria-selected": String(place === active) };
      const option = html("li", attributes, parts[index].name);
      option.addEventListener("click", () => accept(index));
      return option;
    });
    const rest = matches.length - options.length;
    const remark = rest > 0 ? `and ${rest} more` : "Nothing has that name.";
    list.replaceChildren(...options, ...(rest > 0 || !options.length ? [html("li", { class: "quiet" }, remark)] : []));
    input.setAttribute("aria-activedescendant", `match-${active}`);
    open(input.value.trim() !== "");
  };

  input.addEventListener("input", () => {
    names ??= parts.map(({ name, label }) => ({ name: folded(name), label: folded(label ?? "") }));
    const wanted = folded(input.value.trim());
    [matches, active] = [wanted ? matching(names, wanted) : [], 0];
    show();
  });
  input.addEventListener("keydown", (event) => {
    const count = Math.min(matches.length, MAX_MATCHES);
    if (count === 0) return;
    if (event.key === "Enter") accept(matches[active]);
    if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
    event.preventDefault();
    active = (active + (event.key === "ArrowDown" ? 1 : count - 1)) % count;
    show();
  });
  input.addEventListener("blur", () => open(false));
  // Pressing a match must not close the list before the click arrives.
  list.addEventListener("mousedown", (event) => event.preventDefault());
}
