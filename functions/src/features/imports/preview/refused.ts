import type { Preview } from '../schemas.js';

export const split = 'Split it into smaller files, each with the header, and import them in turn.';

export const noRows = {
  ...{ items: [], users: [], taken_off_sale: [], parts: [] },
  ...{ added: 0, updated: 0, unchanged: 0, missing: 0 },
} satisfies Partial<Preview>;

/** For a file of which nothing more can be told. */
export function refusedWhole(message: string): Preview {
  return {
    ...{ format: null, encoding: 'unknown', currency: null, columns: [], fields: [] },
    ...{ problems: [{ message }], problem_count: 1, notes: [], asides: [] },
    ...noRows,
  };
}
