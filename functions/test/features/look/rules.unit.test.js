import { expect } from 'chai';
import { command } from '../../../lib/features/look/commands.js';
import { pictures } from '../../../lib/features/look/documents.js';
import { pictureIn } from '../../../lib/features/look/picture-file.js';
import { lookEdit } from '../../../lib/features/look/schemas.js';
import { newMeta, settingsKey } from '../../../lib/features/sales/documents.js';
import { Batches } from '../../support/batches.js';
import { png, svg } from './pictures.js';

describe('changing the look', () => {
  let batches;
  const run = (name, args) => batches.run([command(name, { ...args, by: 'ann' })])[0].outcome;
  const lookId = () => batches.get(settingsKey).lookId;
  beforeEach(() => (batches = new Batches()).set(settingsKey, newMeta('fast', 0)));

  it('changes and records only what differs, and clears with null', () => {
    run('editLook', { edit: { name: 'Ash', colour: '#112233' } });
    const look = run('editLook', { edit: { name: 'Ash', colour: null, introduction: 'Hello' } });
    expect(look).to.include({ name: 'Ash', colour: null, introduction: 'Hello' });
    expect(batches.changes[1]).to.deep.include({
      by: 'ann',
      set: { colour: null, introduction: 'Hello' },
    });
  });

  it('adds only an id to the settings, which moves with each real change', () => {
    const before = batches.get(settingsKey);
    const ids = ['Ash', 'Ash', 'Oak', 'Ash'].map(
      (name) => run('editLook', { edit: { name } }) && lookId(),
    );
    expect(ids[1]).to.equal(ids[0]);
    expect(new Set(ids).size).to.equal(3);
    expect(batches.get(settingsKey)).to.deep.equal({ ...before, lookId: ids[3] });
  });

  it('keeps no picture that was replaced or removed', () => {
    const stored = () => JSON.stringify([...batches.documents.values()]);
    run('setPicture', { slot: 'logo', picture: { file: 'a.png', base64: 'FIRST' } });
    run('setPicture', { slot: 'logo', picture: { file: 'b.png', base64: 'SECOND' } });
    expect(stored()).to.include('SECOND').and.not.include('FIRST');
    expect(run('setPicture', { slot: 'logo', picture: null }).logo_url).to.equal(null);
    expect(batches.get(pictures.key('logo'))).to.equal(undefined);
  });

  it('stores nothing where there is no shop', () => {
    batches = new Batches();
    const { code } = run('setPicture', { slot: 'logo', picture: { file: 'a.png', base64: '' } });
    expect([code, batches.documents.size]).to.deep.equal(['SHOP_MISCONFIGURED', 0]);
  });

  it('takes web links, and mailto only for contact', () => {
    const takes = (edit) => lookEdit.safeParse(edit).success;
    for (const url of ['https://a.test/t?x=1#y', 'http://例子.test/条款'])
      expect(takes({ terms_url: url, returns_url: url, contact_url: url }), url).to.equal(true);
    expect(takes({ contact_url: 'mailto:hi@a.test?subject=Hi' })).to.equal(true);
    expect(takes({ terms_url: 'mailto:hi@a.test' })).to.equal(false);
    for (const url of [
      ...['javascript:void(0)', 'data:text/html,x', '//a.test', '/terms', 'https://', 'mailto:'],
      ...['https:a.test', 'https://a.test@b.test', 'https://a.test/\nx', 'https://a.test\\b'],
    ]) {
      for (const field of ['terms_url', 'returns_url', 'contact_url'])
        expect(takes({ [field]: url }), `${field} ${url}`).to.equal(false);
    }
  });

  it('takes nothing but a colour as a colour', () => {
    expect(lookEdit.parse({ colour: '#AABBCC' })).to.deep.equal({ colour: '#aabbcc' });
    for (const text of ['red', '#abc', '#aabbcc;', '#aabbcc\n', ''])
      expect(lookEdit.safeParse({ background: text }).success, text).to.equal(false);
  });
});

describe('an uploaded picture', () => {
  it('is named by its content and its real type', async () => {
    const prolog = '\ufeff<?xml version="1.0"?>\n<!-- a -->\n<!DOCTYPE svg [<!ENTITY a "b">]>\n';
    const files = [png(2, 2), png(2, 2), png(2, 3), Buffer.from(prolog + svg())];
    const [a, same, other, drawing] = await Promise.all(files.map(pictureIn));
    expect(a.file)
      .to.match(/^[\da-f]{24}\.png$/)
      .and.equal(same.file)
      .and.not.equal(other.file);
    expect(drawing.file).to.match(/\.svg$/);
  });

  for (const [what, bytes] of Object.entries({
    'a page with a drawing in it': Buffer.from(`<html>${svg()}</html>`),
    'a drawing that is cut short': svg('<g/>').subarray(0, -6),
    'a drawing that no browser would draw': Buffer.from('<svg width="8"></svg>'),
    'a GIF': Buffer.from('GIF89a\x01\x00\x01\x00\x00\x00\x00', 'latin1'),
    "a PNG's first bytes": png(2, 2).subarray(0, 12),
    'too many pixels': png(4_097, 1),
    'half a megabyte of unclosed comments': Buffer.from('<!--'.repeat(131_072)),
  })) {
    it(`is refused if it is ${what}`, async () => {
      expect((await pictureIn(bytes)).code).to.equal('INVALID_PICTURE');
    });
  }
});
