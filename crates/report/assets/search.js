// Finding a part by its name.

import { find, html } from "./dom.js";

/** @import { Part } from "./parts.js" */

const MAX_MATCHES = 8;

/**
 * A name without capitals and accents, and its words and numbers with a space around each.
 * @typedef {{ text: string, words: string }} Spelling
 */

/**
 * @param {string} name
 * @returns {Spelling}
 */
function spelling(name) {
  const text = name.trim().normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  return { text, words: ` ${text.match(/\p{L}+|\p{N}+/gu)?.join(" ") ?? ""} ` };
}

/**
 * The parts whose names hold what is wanted, the closest first. Only words and numbers have to
 * agree, since no keyboard has the dash in a link's name, and few remember the signs in an id.
 * @param {{ name: Spelling, label: Spelling }[]} names
 * @param {Spelling} wanted
 * @returns {number[]}
 */
function matching(names, wanted) {
  const phrase = wanted.words.trim();
  // The last word may be only half typed.
  const words = phrase.split(" ").map((word, place, all) => (place < all.length - 1 ? ` ${word} ` : ` ${word}`));
  /** @type {((name: Spelling, label: Spelling) => boolean)[]} */
  const likenesses = [
    (_, label) => label.text === wanted.text,
    (_, label) => phrase !== "" && label.words === wanted.words,
    (name) => phrase !== "" && name.words.includes(wanted.words),
    (name) => name.text.includes(wanted.text),
    (name) => phrase !== "" && name.words.includes(` ${phrase}`),
    (name) => phrase !== "" && words.every((word) => name.words.includes(word)),
  ];
  /** @type {number[][]} */
  const tiers = likenesses.map(() => []);
  names.forEach(({ name, label }, index) => {
    tiers[likenesses.findIndex((isLike) => isLike(name, label))]?.push(index);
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
  /** @type {{ name: Spelling, label: Spelling }[] | undefined} */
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
    names ??= parts.map(({ name, label }) => ({ name: spelling(name), label: spelling(label ?? "") }));
    const wanted = spelling(input.value);
    [matches, active] = [wanted.text ? matching(names, wanted) : [], 0];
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
