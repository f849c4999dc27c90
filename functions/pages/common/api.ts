import { client, once, send, type Call, type Reply } from './http.js';

export interface Page<Row> {
  readonly rows: Row[];
  readonly next: string | undefined;
}

export function get<T>(path: string, timeoutMs?: number): Promise<T> {
  return client.request('GET', path, { ...once, timeoutMs });
}

export async function getPage<Row>(path: string): Promise<Page<Row>> {
  const { text, next } = await send(path);
  return { rows: JSON.parse(text) as Row[], next };
}

export function queryOf(parameters: Record<string, string | number>): string {
  const given = Object.entries(parameters).filter(([, value]) => value !== '');
  return new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
}

/** As `send`, with the client's usual number of tries. */
export function sendPatiently(path: string, call?: Call): Promise<Reply> {
  return send(path, { ...call, maxTries: undefined });
}

/** One user action: one idempotency key, however many tries it takes. */
export function write<T>(
  method: NonNullable<Call['method']>,
  path: string,
  body?: object,
): Promise<T> {
  return client.request(method, path, { body });
}
