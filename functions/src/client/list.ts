import type { Connection } from './connection.js';
import type { Reply } from './http.js';
import type { RequestOptions } from './options.js';

export type ListParams = {
  /** How many to a page. */
  limit?: number;
  /** The `after` of the page before. */
  after?: string;
};

export interface Page<Row> {
  readonly rows: Row[];
  /** Asks for the next page. Undefined on the last. */
  readonly after: string | undefined;
}

/** `await` it for one page, or use `for await` to go through every row of every page. */
export type List<Row> = Promise<Page<Row>> & AsyncIterable<Row>;

export function listOf<Row>(shop: Connection, path: string, options?: RequestOptions): List<Row> {
  const [route = '', search] = path.split(/\?(.*)/);
  const query = { ...options?.query };
  new URLSearchParams(search).forEach((value, name) => (query[name] ??= value));
  const pageIn = (reply: Reply): Page<Row> => ({
    rows: shop.http.json<Row[]>(reply),
    after: new URLSearchParams(reply.next).get('after') ?? undefined,
  });
  const read = (after = query.after): Promise<Page<Row>> =>
    shop.send('GET', route, pageIn, { ...options, query: { ...query, after } });
  const first = read();
  return Object.assign(first, {
    async *[Symbol.asyncIterator]() {
      for (let page = await first; ; page = await read(page.after)) {
        yield* page.rows;
        if (page.after === undefined) return;
      }
    },
  });
}
