import { expect } from 'chai';
import fc from 'fast-check';
import { users, values } from './files.js';

const passwordsOf = (sheet) => values(sheet).map((row) => row[2]);

describe('passwords in CSV', () => {
  it('keeps passwords that look like something else', async () => {
    const passwords = ['007', '1.50', '1E+11', 'a"b', 'e\u0301', '#x', 'password'];
    const sheet = await users(passwords.map((word, at) => `${at + 1},u${at},${word},5\n`).join(''));
    expect(passwordsOf(sheet)).to.deep.equal(passwords);
  });

  it('keeps spaces that no other cell has, and says so', async () => {
    const sheet = await users('1,ann, pw ,5\n2,bob,pw,5\n');
    expect(passwordsOf(sheet)).to.deep.equal([' pw ', 'pw']);
    expect(sheet.understood.notes).to.deep.equal([
      'Line 1: the password begins or ends with a space, which was kept.',
    ]);
  });

  it('removes only the padding that the other cells share, and says so', async () => {
    const sheet = await users('1, ann, pw, 5\n2, bob,   pw , 5\n3, cy, " pw", 5\n');
    expect(passwordsOf(sheet)).to.deep.equal(['pw', '  pw ', ' pw']);
    expect(sheet.understood.notes[0]).to.include('Lines 1, 2').and.include('padding');
  });

  it('takes a space that ends every line for padding', async () => {
    const sheet = await users('id,balance,username,password \n1,5,a,x \n2,5,b,yy \n3,5,c,z \n');
    expect(passwordsOf(sheet)).to.deep.equal(['x', 'yy', 'z']);
  });

  it('keeps every character of any quoted password', async function () {
    this.timeout(30_000);
    const unit = fc.constantFrom(...'a0 \t,;"\'\\\r\né张😀\xa0');
    const passwords = fc.array(fc.string({ unit, minLength: 1, maxLength: 6 }), { minLength: 1 });
    const [delimiters, ends] = [fc.constantFrom(',', ';', '\t'), fc.constantFrom('\n', '\r\n')];
    await fc.assert(
      fc.asyncProperty(passwords, delimiters, ends, async (words, delimiter, end) => {
        const rows = words.map((word, at) => [at + 1, `u${at}`, `"${word.replaceAll('"', '""')}"`]);
        const sheet = await users(rows.map((row) => [...row, 5].join(delimiter)).join(end));
        expect(passwordsOf(sheet)).to.deep.equal(words);
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  it('never shows a password, even one in the wrong column', async () => {
    const rows = ['1,a,5,hunter2', 'hunter2,b,p,5', '3,c,"hunter2,5', '4,d,x,hunter2,5'];
    const sheet = await users(`id,username,password,balance\n${rows.join('\n')}`);
    expect(sheet.problemCount).to.equal(4);
    expect(JSON.stringify([sheet.problems, sheet.understood])).not.to.include('hunter2');
  });
});
