import { execFileSync } from 'node:child_process';
import { expect } from 'chai';
import { isThrowaway, mailboxOf } from '../../../lib/features/people/rules/addresses.js';

describe('a mailbox', () => {
  const distinct = (addresses) => new Set(addresses.map(mailboxOf)).size;

  for (const spellings of [
    ['annlee@gmail.com', 'Ann.Lee+2@GMail.com', 'a.nn..lee@googlemail.com', '"annlee"@gmail.com.'],
    [
      'ann@firm.example',
      'ANN+a+b@Firm.Example',
      'ann(2)@firm.example',
      'ａｎｎ＋x@ｆｉｒｍ。example',
    ],
    ['zoé@bücher.example', 'ZOE\u0301@BU\u0308CHER.example', 'zoé@xn--bcher-kva.example'],
    ['base-one@yahoo.com', 'base-two@yahoo.com'],
    ['annlee@proton.me', 'Ann.Lee@protonmail.com', 'ann-lee+x@pm.me', 'ann_lee@protonmail.ch'],
    ['ann_lee@fastmail.com', 'any@ann-lee.fastmail.com', 'b+c@Ann_Lee.Fastmail.com'],
    ['ann@fastmail.com.au', 'any@ann.fastmail.com.au'],
    ['ann@ya.ru', 'ann+x@yandex.com'],
  ]) {
    it(`is one for ${spellings.join(', ')}`, () => expect(distinct(spellings)).to.equal(1));
  }

  it("is not another person's, however alike they look", () => {
    const addresses = [
      ...['annlee@firm.example', 'ann.lee@firm.example', 'ann-lee@firm.example'],
      ...['ann@firm.example', 'ann@mail.firm.example', 'ann@gmail.com', 'zoe@x.fr', 'zoé@x.fr'],
      ...['ann@fastmail.com', 'ann@fastmail.fm', 'ann@bob.fastmail.com', 'ann@proton.me'],
      ...['a@ann.fastmail.com.example', 'b@ann.fastmail.com.example', 'a.nn@notproton.me'],
      ...['+a@firm.example', '+b@firm.example', '+a@gmail.com', '+b@gmail.com', 'a@[', 'a@]'],
    ];
    expect(distinct(addresses)).to.equal(addresses.length);
  });
});

describe('a throwaway domain', () => {
  const listed = (domains) => domains.filter((domain) => isThrowaway(`ann@${domain}`));

  it('is known in any spelling, and so are those under it', () => {
    const domains = ['mailinator.com', 'YOPmail.com.', 'a.b.mailinator.com', 'ｙopmail.com'];
    expect(listed(domains)).to.deep.equal(domains);
  });

  it('is no ordinary provider, and no domain that only holds the name of one', () => {
    const providers = `gmail.com outlook.com hotmail.com yahoo.com aol.com mail.com gmx.de web.de
      proton.me tuta.com zoho.com yandex.ru mail.ru naver.com daum.net orange.fr libero.it wp.pl
      seznam.cz uol.com.br rediffmail.com sify.com qq.com foxmail.com 163.com 126.com yeah.net
      sina.com sohu.com 139.com 189.cn aliyun.com 21cn.com vip.21cn.com firm.co.uk`.split(/\s+/);
    expect(listed([...providers, 'mailinator.com.firm.example', 'our-yopmail.com'])).to.deep.equal(
      [],
    );
  });

  // This is what stops a newer list that names one from being taken.
  it('is no privacy relay', () => {
    const relays = `privaterelay.appleid.com icloud.com mozmail.com ann.mozmail.com relay.firefox.com
      duck.com simplelogin.com simplelogin.co simplelogin.fr slmail.me aleeas.com 8alias.com
      passmail.net passinbox.com addy.io anonaddy.me ann.anonaddy.com fastmail.com`;
    expect(listed(relays.split(/\s+/))).to.deep.equal([]);
  });

  it('costs no loading of the list until one is asked about', () => {
    const module = import.meta.resolve('../../../lib/features/people/rules/addresses.js');
    const script = `
      const { isThrowaway, mailboxOf } = await import('${module}');
      const { cache } = (await import('node:module')).createRequire('${module}');
      const isLoaded = () => Object.keys(cache).some((path) => path.endsWith('blocklist.json'));
      console.log(mailboxOf('a@b.c'), isLoaded(), isThrowaway('a@b.c'), isLoaded());`;
    const env = { ...process.env, FORCE_COLOR: '0' };
    const printed = execFileSync(process.execPath, ['--input-type=module', '-e', script], { env });
    expect(String(printed)).to.equal('a@b.c false false true\n');
  });
});
