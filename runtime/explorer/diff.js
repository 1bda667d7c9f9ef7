// Lines two listings up side by side. Lines that occur once in each are anchors; indentation does not count.
/** @import {Row} from "../page/listing.js" */

const largestTable = 250000;

/** The longest run of pairs whose second members rise. @param {number[][]} pairs */
function longestRising(pairs) {
  /** @type {number[]} */
  const tails = [];
  const previous = pairs.map(([, value], i) => {
    let [low, high] = [0, tails.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (pairs[tails[middle]][1] < value) low = middle + 1;
      else high = middle;
    }
    tails[low] = i;
    return tails[low - 1];
  });
  const run = [];
  for (let i = tails.at(-1); i !== undefined; i = previous[i]) run.push(pairs[i]);
  return run.reverse();
}

/** Pairs of indices of equal keys, in order. @param {string[]} left @param {string[]} right */
function matchingPairs(left, right) {
  /** @param {string[]} keys */
  const indices = (keys) => {
    /** @type {Map<string, number[]>} */
    const found = new Map();
    keys.forEach((key, i) => found.get(key)?.push(i) ?? found.set(key, [i]));
    return found;
  };
  const [inLeft, inRight] = [indices(left), indices(right)];
  const isSmall = left.length * right.length <= largestTable;
  return longestRising(left.flatMap((key, i) => {
    const others = inRight.get(key) ?? [];
    // With all candidates, in falling order, the run is a longest common subsequence.
    return isSmall || (others.length === 1 && inLeft.get(key)?.length === 1) ? others.toReversed().map((j) => [i, j]) : [];
  }));
}

/** Two lists of equal length, with gaps. @param {Row[]} before @param {Row[]} after */
export function sideBySide(before, after) {
  /** @type {Row[][]} */
  const [left, right] = [[], []];
  const gap = { text: "", kind: "gap" };
  /** @type {((row: Row) => string)[]} */
  const keys = [(row) => `${row.place} ${row.text.trim()}`, (row) => row.text.trim()];
  /** @param {Row[]} old @param {Row[]} fresh @param {number} round */
  const align = (old, fresh, round) => {
    if (round === keys.length || old.length === 0 || fresh.length === 0) {
      for (let i = 0; i < Math.max(old.length, fresh.length); i++) {
        left.push(old[i] ? { ...old[i], kind: "removed" } : gap);
        right.push(fresh[i] ? { ...fresh[i], kind: "added" } : gap);
      }
      return;
    }
    let [i, j] = [0, 0];
    for (const [a, b] of matchingPairs(old.map(keys[round]), fresh.map(keys[round]))) {
      align(old.slice(i, a), fresh.slice(j, b), round + 1);
      left.push(old[a]);
      right.push(fresh[b]);
      [i, j] = [a + 1, b + 1];
    }
    align(old.slice(i), fresh.slice(j), round + 1);
  };
  align(before, after, 0);
  return [left, right];
}
