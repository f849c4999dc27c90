/** Shops allow no more variants than this in one product. */
const maxCombinations = 1_000;

/** Each way to take one value from every list that has any. Undefined if there are too many. */
export function everyChoice(lists: readonly (readonly string[])[]): string[][] | undefined {
  const filled = lists.map((list) => [...new Set(list)].filter(Boolean)).filter((list) => list[0]);
  if (filled.reduce((count, list) => count * list.length, 1) > maxCombinations) return undefined;
  return filled.reduce<string[][]>(
    (starts, list) => starts.flatMap((start) => list.map((value) => [...start, value])),
    [[]],
  );
}
