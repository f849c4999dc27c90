import { expect } from 'chai';
import fc from 'fast-check';
import { contrastOf, hexOf, hslOf } from '../../../lib/features/look/rules/colour.js';
import { paletteOf } from '../../../lib/features/look/rules/palette.js';
import { styleOf } from '../../../lib/features/look/rules/style.js';

const channel = fc.oneof(fc.nat(255), fc.constantFrom(0, 117, 118, 128, 255));
const colours = fc
  .tuple(channel, channel, channel)
  .map((rgb) => `#${Buffer.from(rgb).toString('hex')}`);

const surfaces = ['page', 'card', 'sunk', 'tint', 'good-soft', 'warn-soft', 'bad-soft'];
const inks = ['text', 'muted', 'accent', 'good', 'warn', 'bad'];
const pairs = [
  ...surfaces.flatMap((under) => [...inks.map((ink) => [ink, under, 4.5]), ['edge', under, 3]]),
  ['on-accent', 'accent', 4.5],
  ['on-accent', 'bad', 4.5],
  ['on-fill', 'fill', 4.5],
];

describe("a look's palette", () => {
  it('measures contrast as WCAG does', () => {
    expect(contrastOf('#000000', '#ffffff')).to.equal(21);
    expect(contrastOf('#ffffff', '#767676')).to.be.closeTo(4.54, 0.005);
    expect(contrastOf('#ff0000', '#ffffff')).to.be.closeTo(4, 0.005);
    expect(contrastOf('#0000ff', '#ffffff')).to.be.closeTo(8.59, 0.005);
  });

  it('loses nothing of a colour on the way to its hue and back', () => {
    fc.assert(
      fc.property(colours, (hex) => hexOf(hslOf(hex)) === hex),
      { numRuns: 1_000 },
    );
  });

  it('can be read in light and in dark, whatever is picked', () => {
    const picked = fc.record({ colour: fc.option(colours), background: fc.option(colours) });
    const check = (look, scheme) => {
      const palette = paletteOf(look, scheme);
      const faint = pairs.filter(([a, b, least]) => !(contrastOf(palette[a], palette[b]) >= least));
      expect(faint).to.deep.equal([]);
    };
    fc.assert(fc.property(picked, fc.constantFrom('light', 'dark'), check), { numRuns: 1_000 });
  });

  it('keeps the colours that need no change', () => {
    const { page, accent, fill } = paletteOf({ colour: '#24443a', background: '#faf8f3' }, 'light');
    expect([page, accent, fill]).to.deep.equal(['#faf8f3', '#24443a', '#24443a']);
  });

  it('keeps a yellow for buttons, and darkens it for links', () => {
    const palette = paletteOf({ colour: '#ffd400', background: '#ffffff' }, 'light');
    expect(palette).to.include({ fill: '#ffd400', 'on-fill': '#000000' });
    expect(hslOf(palette.accent).h).to.be.closeTo(hslOf('#ffd400').h, 1);
  });

  it('never makes a button the colour of the page', () => {
    expect(paletteOf({ colour: '#ffffff', background: '#ffffff' }, 'light').fill).to.not.equal(
      '#ffffff',
    );
    expect(hslOf(paletteOf({ colour: '#000000', background: null }, 'dark').fill).l).to.be.above(
      0.8,
    );
  });

  it('is dark in both schemes on a dark background', () => {
    const look = { colour: '#c6ff00', background: '#0b1020' };
    expect(paletteOf(look, 'light'))
      .to.deep.equal(paletteOf(look, 'dark'))
      .and.include({ page: '#0b1020', 'color-scheme': 'dark' });
  });

  it('leaves to the built theme whatever is not set', () => {
    const unset = { colour: null, background: null, typeface: null };
    expect(styleOf(unset)).to.equal('');
    expect(styleOf({ ...unset, typeface: 'sans' }))
      .to.include('--display:')
      .and.not.include('--page');
    expect(styleOf({ ...unset, colour: '#123456' }))
      .to.include('--page')
      .and.not.include('--display');
  });
});
