import assert from 'node:assert/strict';
import { writeXlsx } from 'hucre/xlsx';
import { Pool } from '#cli/load/pool.js';
import { logIn, purchase } from '../bench/crowd.js';

async function textAt(url: URL, init?: RequestInit): Promise<string> {
  const reply = await fetch(url, init);
  const text = await reply.text();
  assert.equal(reply.status, 200, `${url.pathname}: ${reply.status} ${text}`);
  return text;
}

/** Each page, with its styles, its script, and the scripts that those load. */
async function openPages(shopUrl: string): Promise<void> {
  for (const page of ['shop', 'console', 'docs']) {
    const wanted = new Set([`${shopUrl}/${page}/`]);
    for (const url of wanted) {
      const text = await textAt(new URL(url));
      const paths = text.match(/(?<=")(\.\.\/assets|\.)\/[\w-]+-[A-Z\d]{8}\.(js|css|svg)(?=")/g);
      for (const path of paths ?? []) wanted.add(new URL(path, url).href);
    }
    assert.match([...wanted].join(), /\.js\b/, `/${page}/ has no script`);
  }
}

/** A workbook goes through both of the importer's threads, whose files no module imports. */
async function uploadWorkbook(shopUrl: string, token: string): Promise<void> {
  const rows = [
    ['sku', 'price', 'stock'],
    ['BOOK', 12, 3],
  ];
  const preview = await textAt(new URL('/admin/imports/preview', shopUrl), {
    method: 'POST',
    headers: { 'Access-Token': token, 'Content-Type': 'application/octet-stream' },
    body: Buffer.from(await writeXlsx({ sheets: [{ name: 'Items', rows }] })),
  });
  assert.match(preview, /"sku":"BOOK"/);
}

export async function tryShop(url: string, username: string, itemIds: number[]): Promise<void> {
  const pool = new Pool(url);
  try {
    await purchase(pool, username, itemIds);
    await openPages(url);
    await uploadWorkbook(url, await logIn(pool, 'root'));
  } finally {
    pool.close();
  }
  console.log(`  ${username} paid for an order, the pages are served, and an upload is read`);
}
