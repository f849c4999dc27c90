import { expect } from 'chai';
import iconv from 'iconv-lite';
import { expectRefusal, items, users, values } from './files.js';

const named = (names, encoding) =>
  iconv.encode(names.map((name, id) => `${id},10,5,${name}\n`).join(''), encoding);
const namesOf = (sheet) => values(sheet).map((row) => row[3]);

describe('encodings of CSV', () => {
  const ordinary = {
    'Windows-1252': [
      ...['José', 'Müller', 'Café', 'Größe', 'Conceição', 'CONCEIÇÃO', 'Öl', 'Søren', 'Muñíz'],
      ...['Crème brûlée', 'Jääskeläinen', 'O’Brien', 'Mug™ – 5 €', 'Émile', 'L’été', 'Þór'],
    ],
    GBK: ['张三', '李明', '王伟', '李', '陈红', '刘鑫', '王喆', 'T恤', 'U盘', 'zero张', '茶，绿'],
  };
  for (const [encoding, names] of Object.entries(ordinary)) {
    it(`tells ${encoding} from a list of names, and from each alone`, async () => {
      for (const some of [names, ...names.map((name) => [name])]) {
        const sheet = await items(named(some, encoding));
        expect(sheet.understood.encoding, some.join()).to.equal(encoding);
        expect(namesOf(sheet)).to.deep.equal(some);
      }
    });
  }

  it('shows a name as it was read when it has guessed', async () => {
    const { understood } = await users(iconv.encode('1,ann,sécret,5\n2,José,p,5\n', 'latin1'));
    expect(understood.notes).to.have.length(1);
    expect(understood.notes[0]).to.include('"José"').and.include('--encoding');
  });

  const doubtful = {
    'windows-1251': ['Иван', 'Мария', 'Пётр'],
    shift_jis: ['さくら', '山田'],
    'euc-kr': ['김민수', '이영희'],
    macintosh: ['José', 'Müller'],
  };
  for (const [encoding, names] of Object.entries(doubtful)) {
    it(`refuses ${encoding} until --encoding names it`, async () => {
      const bytes = named(names, encoding);
      expectRefusal(await items(bytes), 1, 'cannot be told', '--encoding NAME');
      expect(namesOf(await items(bytes, { encoding }))).to.deep.equal(names);
    });
  }

  it('does not apply --encoding to UTF-8 or to a file with a byte-order mark', async () => {
    for (const encoding of ['utf-8', 'utf-16', 'utf-32']) {
      const sheet = await items(named(['José'], encoding), { encoding: 'gbk' });
      expect(namesOf(sheet)).to.deep.equal(['José']);
    }
  });

  it('refuses a file that mixes UTF-8 with a code page', async () => {
    const bytes = Buffer.concat([Buffer.from('7,1,1,José\n'), named(['Müller'], 'latin1')]);
    expectRefusal(await items(bytes), 2, 'not UTF-8, but others');
  });

  it('refuses bytes that the named encoding lacks', async () => {
    const sheet = await items(named(['Mug', 'Café'], 'latin1'), { encoding: 'gbk' });
    expectRefusal(sheet, 2, 'not valid gbk', '--encoding');
  });

  it('refuses an unknown --encoding', async () => {
    expectRefusal(await items('1,1,1', { encoding: 'elvish' }), undefined, 'not a known encoding');
  });

  it('refuses text that an earlier conversion damaged', async () => {
    expectRefusal(await users('1,Jos\ufffd,p,5'), 1, 'U+FFFD', 'Retype');
  });
});
