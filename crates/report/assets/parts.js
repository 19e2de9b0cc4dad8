// The network's nodes, links and shared risks, as `src/map/data.rs` writes them.

/** @typedef {[number, number]} Point */

/**
 * @typedef {object} Part
 * @property {string} name
 * @property {number[]} facts Headings and values in turn, as places in `texts`.
 * @property {Point} at A node's place, or the middle of a link. A risk has its first member's.
 * @property {string} [label] A node's short name.
 * @property {number} [size] A node's diameter.
 * @property {Point[]} [leads] The middles of a node's links.
 * @property {[number, number]} [ends] A link's nodes.
 * @property {number[]} [members] What a risk takes down.
 * @property {number[]} [risks] The risks that take a node or a link down.
 * @property {number} [segment] A node's or a link's place in `segments`, if there are devices.
 */

/**
 * @typedef {object} Network
 * @property {Part[]} parts
 * @property {{members: number[], devices: Point[]}[]} segments Each with the devices that isolate it.
 * @property {string[]} texts
 * @property {number} usualSize The diameter of a plain node.
 * @property {number[]} marked The nodes that stand out.
 * @property {number[]} notable The nodes to name next.
 * @property {[number, string][]} badges Parts with their ranks.
 */

/**
 * @param {string} text
 * @returns {Network}
 */
export function readNetwork(text) {
  /** @type {Network} */
  const network = JSON.parse(text);
  for (const [index, part] of network.parts.entries()) {
    if (part.members) part.at = network.parts[part.members[0]]?.at ?? [0, 0];
    for (const member of part.members ?? []) {
      network.parts[member].risks ??= [];
      network.parts[member].risks.push(index);
    }
    for (const end of part.ends ?? []) {
      network.parts[end].leads ??= [];
      network.parts[end].leads.push(part.at);
    }
  }
  return network;
}

/**
 * The points that each line or dot of some parts passes through.
 * @param {Network} network
 * @param {number[]} indices
 * @returns {Point[][]}
 */
export function shapesOf(network, indices) {
  const { parts } = network;
  return indices.flatMap((index) => {
    const { at, ends, members } = parts[index];
    if (members) return shapesOf(network, members);
    return [ends ? [parts[ends[0]].at, at, parts[ends[1]].at] : [at]];
  });
}

/**
 * @param {Point} point
 * @param {Point} from
 * @param {Point} to
 * @returns {number}
 */
function distanceToSegment(point, from, to) {
  const dx = to[0] - from[0];
  const dy = to[1] - from[1];
  const x = point[0] - from[0];
  const y = point[1] - from[1];
  const along = Math.min(1, Math.max(0, (x * dx + y * dy) / (dx * dx + dy * dy || 1)));
  return Math.sqrt((x - along * dx) ** 2 + (y - along * dy) ** 2);
}

/**
 * @param {Part[]} parts
 * @param {Part} part A node or a link.
 * @param {Point} point
 * @returns {number}
 */
export function distanceTo(parts, { at, ends }, point) {
  if (!ends) return distanceToSegment(point, at, at);
  return Math.min(distanceToSegment(point, parts[ends[0]].at, at), distanceToSegment(point, at, parts[ends[1]].at));
}

/**
 * The node or link nearest to a point, if one is within reach. A link is never further than its
 * own end, so nodes get a head start.
 * @param {Network} network
 * @param {Point} point
 * @param {number} reach
 * @returns {number | undefined}
 */
export function nearest({ parts }, point, reach) {
  let best;
  let least = reach;
  for (let index = 0; index < parts.length && !parts[index].members; index++) {
    const distance = distanceTo(parts, parts[index], point) - (parts[index].ends ? 0 : reach / 2);
    if (distance < least) [best, least] = [index, distance];
  }
  return best;
}
