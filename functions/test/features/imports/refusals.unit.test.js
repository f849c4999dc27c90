import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { openFile } from '../../../../scripts/lib/import/files.js';
import { formatProblem, readItems, readUsers } from '../../../lib/features/imports/read/index.js';
import { maxFileBytes, maxLines, maxListedProblems } from '../../../lib/csv/limits.js';
import { expectRefusal, folder, items, save, users, values } from './files.js';

const whole = undefined;

describe('CSV that is refused', () => {
  const badUsers = {
    'an empty file': ['', whole, 'no rows'],
    'a header alone': ['id,username,password,balance\n', whole, 'no rows'],
    'a workbook': ['PK\x03\x04abc', whole, 'workbook', 'CSV UTF-8'],
    'an old workbook': [Buffer.from('d0cf11e0a1b11ae1', 'hex'), whole, '.xls', 'CSV UTF-8'],
    'binary junk': [Buffer.from(Array.from({ length: 256 }, (_, at) => at)), whole, 'binary'],
    JSON: ['[{"id":1}]', whole, 'JSON, not CSV'],
    'a duplicate id': ['1,a,p,5\n\n01,b,p,5', 3, 'Duplicate id 1', 'line 1'],
    'a username composed two ways': ['1,é,p,5\n2,e\u0301,p,5', 2, 'Duplicate username', 'line 1'],
    'user 0 by another name': ['0,admin,p,0', 1, 'must be named root'],
    'root with another id': ['1,root,p,0', 1, 'Give this row id 0'],
    'a zero user with money': ['1,zero_a,p,5', 1, '--zero-users zero', '--zero-users keep'],
    'an empty username': ['1,,p,5', 1, 'username is empty'],
    'an empty password': ['1,a,,5', 1, 'password is empty'],
    'a long username': [`1,${'a'.repeat(201)},p,5`, 1, 'over 200 characters'],
    'a long password': [`1,a,${'p'.repeat(1001)},5`, 1, 'over 1,000 characters'],
    'a control character in a username': ['1,a\x07,p,5', 1, 'control character'],
    'a bad first id': ['x,user,password,5\n2,b,p,5', 1, 'id is not a number'],
    'a first row with no number': ['x,a,p,y\n2,b,p,5', 1, 'neither a row nor a known header'],
    'a short first row': ['1,a\n2,b,p,5', 1, 'only 2 cells', 'password, balance'],
    'a first row with another delimiter': ['1;a;p;5\n2,b,p,5\n3,c,p,5', 1, 'neither a row'],
    'a row above the header': ['1,a,p,5\nid,username,password,balance\n2,b,p,5', 1, 'above'],
    'a header that lacks a column': ['id,username,balance\n1,a,5', 1, 'no column for password'],
    'two id columns': ['id,user_id,username,password,balance\n1,1,a,p,5', 1, 'both be the id'],
    'a long row': ['1,a,p,5\n2,b,p,q,5\n3,c,p,5', 2, '5 cells', 'in quotes'],
    'an unclosed quote': ['1,a,p,5\n2,b,"p,5\n3,c,p,5', 2, 'not closed', 'Close the quote'],
    'text after a closing quote': ['1,a,"p"q,5\n2,b,p,5', 1, 'not closed'],
    'quotes that swallow rows': ['1,a,"p,5\n2,b,p,5\n3,c,p",5', 1, 'line 3', 'swallows'],
    'items with a header': ['id,price,stock\n1,10,5', 1, 'the items file', 'swapped'],
    'items with no header': ['1,10,5', 1, 'leaves no balance'],
    'named items with no header': ['1,10,5,Mug', 1, 'balance is not a number'],
    'an endless line': [`1,a,p,5\n${'x'.repeat(2_000_001)}`, 2, 'limit of 2,000,000 characters'],
  };
  const badItems = {
    'users with a header': ['id,username,password,balance\n1,a,p,5', 1, 'the users file'],
    'users with no header': ['0,root,root,0\n1,a,p,5', 1, 'the users file', 'swapped'],
    'users whose every cell is a number': ['1,13800138000,1234,5', 1, 'users file', 'header'],
    'cells split by spaces': ['1 10 5\n', 1, 'only 1 cell', 'commas, semicolons or tabs'],
    'too much stock': ['1,1,1000000001', 1, 'limit of 1,000,000,000'],
    'a long name': [`1,1,1,${'n'.repeat(201)}`, 1, 'over 200 characters'],
    'a name that swallows a row': ['1,1,1,"Mug\n2,1,1,Screen 27"', 1, 'swallows'],
  };
  for (const [kind, read, cases] of [
    ['users', users, badUsers],
    ['items', items, badItems],
  ]) {
    for (const [what, [content, line, ...phrases]] of Object.entries(cases)) {
      it(`refuses, as ${kind}, ${what}`, async () => {
        expectRefusal(await read(content), line, ...phrases);
      });
    }
  }

  it('lets --zero-users settle a zero user with money either way', async () => {
    expect(values(await users('1,zero_a,p,5', { zeroUsers: 'zero' }))[0][3]).to.equal(0);
    expect(values(await users('1,zero_a,p,5', { zeroUsers: 'keep' }))[0][3]).to.equal(5);
  });

  it('refuses balances that add up past the limit of a sale', async () => {
    const rows = Array.from({ length: 1002 }, (_, at) => `${at + 1},u${at},p,1000000000000`);
    expectRefusal(await users(rows.join('\n')), 1001, 'add up');
  });

  it('refuses a missing file and a folder', async () => {
    expectRefusal(
      await readUsers(await openFile(join(folder, 'absent.csv'))),
      whole,
      'no such file',
    );
    expectRefusal(await readUsers(await openFile(folder)), whole, 'folder');
  });

  it('refuses a file past either size limit', async function () {
    this.timeout(30_000);
    const file = save('');
    truncateSync(file, maxFileBytes + 1);
    expectRefusal(await readItems(await openFile(file)), whole, 'limit of 256 MiB');
    expectRefusal(await items('\n'.repeat(maxLines + 1)), whole, 'limit of 5,000,000 lines');
  });

  it('goes on after a broken quote, and counts physical lines', async () => {
    const sheet = await items('1,1,1,"a\r\nb"\r\n\r\n2,1,1,"c\r\n3,x,1,"d"\r\n4,1,1,"e"\r\n');
    expect(sheet.problems.map(({ line }) => line)).to.deep.equal([4, 5]);
    expect(sheet.rows.map(({ line }) => line)).to.deep.equal([1, 6]);
  });

  it('lists the first problems and counts them all', async () => {
    const sheet = await items('1,1,1\n'.repeat(500));
    expect(sheet.problems).to.have.length(maxListedProblems);
    expect(sheet.problems[0].line).to.equal(2);
    expect(sheet.problemCount).to.equal(499);
  });

  it('keeps what it quotes from acting on a terminal', async () => {
    const sheet = await items('id,price,stock,\x1b[2J\n1,\x1b[31m\u202e\u200b,1,x');
    expectRefusal(sheet, 2, '"\\u001b[31m\\u202e[invisible]"');
    expect(sheet.understood.ignoredColumns).to.deep.equal(['\\u001b[2J']);
  });

  it('formats a problem as file, line and message', () => {
    expect(formatProblem({ file: 'a.csv', line: 3, message: 'No.' })).to.equal('a.csv:3: No.');
    expect(formatProblem({ file: 'a\n.csv', message: 'No.' })).to.equal('a\\u000a.csv: No.');
  });

  it('answers any bytes with rows or problems', async function () {
    this.timeout(30_000);
    const unit = fc.constantFrom(...',,;\t"" \n\r01a.\0\xe9\xd5', 'id,', 'price,stock\n', 'sep=');
    await fc.assert(
      fc.asyncProperty(fc.string({ unit, size: 'medium' }), async (text) => {
        for (const read of [users, items]) {
          const sheet = await read(Buffer.from(text, 'latin1'));
          expect(sheet.rows.length + sheet.problemCount).to.be.above(0);
        }
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});
