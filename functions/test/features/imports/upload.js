/** The query for the options of `readItems` and `planFiles`. */
function queryOf({ map = {}, ignore = [], ...options }) {
  const snake = (name) => name.replace(/[A-Z]/g, '_$&').toLowerCase();
  return new URLSearchParams([
    ...Object.entries(options).map(([name, value]) => [snake(name), value]),
    ...Object.entries(map).map((pair) => ['map', pair.join('=')]),
    ...ignore.map((heading) => ['ignore', heading]),
  ]);
}

export function preview(client, file, options = {}) {
  const headers = { 'Content-Type': 'text/csv', 'Accept-Encoding': 'gzip' };
  return client.ok('POST', `/admin/imports/preview?${queryOf(options)}`, file, headers);
}

export const sendPart = (client, { part }, headers) =>
  client.post('/admin/imports/parts', { part }, headers);

export async function sendParts(client, parts) {
  for (const { part } of parts) await client.ok('POST', '/admin/imports/parts', { part });
}

/** Returns the preview. */
export async function upload(client, file, options) {
  const seen = await preview(client, file, options);
  if (seen.problem_count > 0) throw new Error(JSON.stringify(seen.problems));
  await sendParts(client, seen.parts);
  return seen;
}
