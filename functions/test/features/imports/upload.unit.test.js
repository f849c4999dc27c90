import { expect } from 'chai';
import { maxThreadMiB } from '../../../lib/csv/limits.js';
import { Thread } from '../../../lib/csv/thread.js';
import { identityKey } from '../../../lib/features/accounts/documents.js';
import { applyPart } from '../../../lib/features/imports/parts/apply.js';
import { seal, sealKeys, unseal } from '../../../lib/features/imports/parts/seal.js';
import { items } from './files.js';
import { ann, MemoryShop } from '../../support/memory-shop.js';

describe('adding a user from an upload', () => {
  let shop;
  const dan = { id: 7, username: 'dan', balance: 40, email: 'dan@example.test' };
  const add = (row, passwordHash = null) => shop.send('addUser', { row, passwordHash });
  beforeEach(() => {
    shop = new MemoryShop();
    add(dan);
  });

  it('makes one who is new', () => {
    expect(shop.buyer(7)).to.include({ username: 'dan', balance: 40 });
    expect(shop.get(identityKey('email', dan.email))).to.deep.equal({ userId: 7 });
  });

  it('gives one who exists no other password, address or balance', () => {
    const row = { ...dan, balance: 900, email: 'thief@example.test' };
    shop.unchangedBy(() => expect(add(row)).to.equal(null));
    shop.unchangedBy(() => expect(add({ ...row, email: undefined }, 'hash')).to.equal(null));
  });

  it('stops at an id, a name or an address that has been taken since the preview', () => {
    const eve = { id: 8, username: 'eve', balance: 0 };
    for (const taken of [{ id: ann }, { username: 'dan' }, { email: dan.email }]) {
      shop.unchangedBy(() => expect(add({ ...eve, ...taken }).code).to.equal('IMPORT_STOPPED'));
    }
  });
});

describe('uploads that add items', () => {
  let shop;
  const claim = (planId, seen, items) => shop.send('claimAdding', { planId, seen, items });
  beforeEach(() => {
    shop = new MemoryShop();
    expect(claim('a', { items: 2 }, 2)).to.equal(null);
  });

  it('go on, whatever they have added themselves', () => {
    shop.unchangedBy(() => expect(claim('a', { items: 2 }, 9)).to.equal(null));
  });

  it('do not both begin from the same shop, even before either has written a row', () => {
    shop.unchangedBy(() => expect(claim('b', { items: 2 }, 2).detail).to.include('another import'));
  });

  it('take over from one that was cut off, unless it has gone on since the preview', () => {
    const seen = { items: 5, addingPlanId: 'a' };
    shop.unchangedBy(() => expect(claim('b', seen, 6).detail).to.include('items have been added'));
    expect(claim('b', seen, 5)).to.equal(null);
    expect(claim('a', { items: 2 }).code).to.equal('IMPORT_STOPPED');
  });
});

describe("a preview's part", () => {
  const callOf = ({ by = 'root', saleId = 'a', tokenKeys = ['old'] } = {}) => ({
    by,
    meta: { saleId },
    services: { config: { projectId: 'demo', tokenKeys }, store: { clock: { now: () => 2 } } },
  });
  const part = { expiresAtMs: 1 };
  const sealed = seal(part, sealKeys(callOf()));
  const open = (terms) => unseal(sealed, sealKeys(callOf(terms)));

  it('opens for its own caller, also after the signing key is rotated', async () => {
    expect(await open({ tokenKeys: ['new', 'old'] })).to.deep.equal(part);
  });

  it('opens for nobody else, and not after a reset', async () => {
    for (const terms of [{ by: 'ada@staff.test' }, { saleId: 'b' }, { tokenKeys: ['other'] }]) {
      expect(await open(terms)).to.equal(undefined);
    }
  });

  it('is refused once it is old', async () => {
    expect(await applyPart(callOf(), sealed)).to.include({ detail: 'the preview is too old' });
  });
});

describe('a file of far too many rows', () => {
  it('is refused with the rest of it unread', async () => {
    const limit = { records: 2, message: 'Too many.' };
    expect((await items('1,5,1\n2,5,1', { limit })).problems).to.deep.equal([]);
    const { problems } = await items('1,5,1\n2,5,1\n3,5,1\n4,wrong,1', { limit });
    expect(problems.map(({ message }) => message)).to.deep.equal(['Too many.']);
  });
});

describe('a thread that reads files', () => {
  const script = `
    import { parentPort, threadId } from 'node:worker_threads';
    const kept = [];
    const jobs = {
      name: () => parentPort.postMessage({ threadId }),
      hang: () => {},
      fail: () => Promise.reject(new Error('broken')),
      objects: () => { for (;;) kept.push(new Array(10_000).fill(1)); },
      buffers: () => kept.push(Buffer.alloc(40 * 2 ** 20)),
    };
    parentPort.on('message', (job) => jobs[job]());`;
  const threadWith = (limits) =>
    new Thread(new URL(`data:text/javascript,${encodeURIComponent(script)}`), {
      ...{ memoryMiB: 32, waitMs: 20_000, workMs: 20_000, idleMs: 20 },
      ...limits,
    });

  it('does one job after another, on one thread', async () => {
    const thread = threadWith();
    const [first, second] = await Promise.all([thread.run('name'), thread.run('name')]);
    expect(first.threadId).to.be.above(0).and.equal(second.threadId);
  });

  it('ends a job that takes too much memory or fails, and does the next', async () => {
    const thread = threadWith();
    expect(await thread.run('objects')).to.equal('out of memory');
    expect(await thread.run('buffers')).to.equal('out of memory');
    expect(await thread.run('fail').catch(({ message }) => message)).to.equal('broken');
    expect(await thread.run('name')).to.have.keys('threadId');
  });

  it('ends a job that takes too long, and turns away one that has waited too long', async () => {
    const thread = threadWith({ waitMs: 10, workMs: 50 });
    const outcomes = await Promise.all([thread.run('hang'), thread.run('name')]);
    expect(outcomes).to.deep.equal(['out of time', 'busy']);
  });

  it('never works beside another, nor lives beside one', async () => {
    const [one, other] = [threadWith({ workMs: 50 }), threadWith({ waitMs: 10, idleMs: 60_000 })];
    const before = await other.run('name');
    const outcomes = await Promise.all([one.run('hang'), other.run('name')]);
    expect(outcomes).to.deep.equal(['out of time', 'busy']);
    expect((await other.run('name')).threadId).to.be.above(before.threadId);
  });
});

describe("a reading thread's memory", () => {
  it('leaves a small instance enough to go on selling', () => {
    expect([256, 512, 1_024, 4_096].map((mib) => maxThreadMiB(mib))).to.deep.equal([
      64, 128, 448, 448,
    ]);
  });
});
