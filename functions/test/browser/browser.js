import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect } from 'chai';
import { chromium } from 'playwright-core';

/** The first is the same engine with no windows around it, so a page costs less. */
const names = [
  'chromium-headless-shell',
  ...['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'],
];
const dirs = (process.env.PATH ?? '').split(delimiter);
const onPath = names.flatMap((name) => dirs.map((dir) => join(dir, name)));
// A setting that names no browser is a mistake, so it is used as given and fails the launch.
const executablePath = process.env.CHROMIUM_PATH || onPath.find((file) => existsSync(file));

/** The one other origin that a page may ask, and only for pictures. No request reaches it. */
export const pictureHost = 'https://pictures.example';

/**
 * Each test opens a window, and the first row is the parts of a window that would start a renderer
 * of their own. The flag replaces Playwright's, so the other rows repeat what we need of that.
 */
const disabledFeatures = [
  'InitialWebUI,PreloadTopChromeWebUI,SpareRendererForSitePerProcess,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,WebUIOmniboxPopup',
  'AvoidCorsURLLoaderRestartOnRedirect,AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,HttpsUpgrades,PaintHolding',
  'AimEnabled,LensOverlay,MediaRouter,NetworkTimeServiceQuerying,OptimizationHints,PreconnectToSearch',
];

export function launch() {
  if (!executablePath) throw new Error('No Chromium is on the path, and CHROMIUM_PATH is not set');
  const loopbackOnly =
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost';
  return chromium.launch({
    executablePath,
    args: [
      '--disable-gpu',
      '--disable-quic',
      // The cores are all busy, so more processes and threads only add messages between them.
      '--in-process-gpu',
      '--js-flags=--single-threaded',
      // This too replaces Playwright's flag, whose features are the last two.
      '--enable-features=NetworkServiceInProcess2,CDPScreenshotNewSurface,SkipListAccountsWithoutGaiaCookies',
      `--disable-features=${disabledFeatures}`,
      loopbackOnly,
    ],
  });
}

/**
 * A suite that needs a browser. `define` is given `open(url, contextOptions)`, which returns a
 * page. A test fails if any page it opened logged an error, broke the content security policy,
 * asked an origin that is not among the option `origins` for anything, or put a token in a URL.
 * The option `anyLoopback` is for a started shop, whose stand-ins choose their own ports.
 */
export function describeInBrowser(title, define) {
  if (!executablePath && process.env.REQUIRE_BROWSER !== '1') {
    console.log(`Left out the browser tests of "${title}": install Chromium or set CHROMIUM_PATH.`);
    return;
  }
  describe(title, () => {
    let browser;
    const faults = [];
    before(async () => (browser = await launch()));
    after(() => browser?.close());
    afterEach(async () => {
      await Promise.all(browser.contexts().map((context) => context.close()));
      expect(faults.splice(0)).to.deep.equal([]);
    });

    define(async (url, { origins = [], anyLoopback, watchEveryTab = false, ...options } = {}) => {
      // With no GPU, drawing a fade or a spinner costs as much as all else that a page does.
      const usual = { locale: 'en-US', reducedMotion: 'reduce' };
      const context = await browser.newContext({ ...usual, ...options });
      const own = [url, ...origins].map((given) => new URL(given).origin);
      const isOwn = (asked) =>
        own.includes(asked.origin) || (anyLoopback && asked.hostname === '127.0.0.1');
      // No route is set here: with one, Playwright holds up every request and turns the cache off.
      context[watchEveryTab ? 'on' : 'once']('page', (tab) => watch(tab, isOwn, faults));
      const page = await context.newPage();
      await page.goto(url);
      return page;
    });
  });
}

function watch(page, isOwn, faults) {
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => {
    // Chromium logs each refusal by the API as an error. It logs policy violations here too.
    const isRefusal =
      message.text().startsWith('Failed to load resource') &&
      !message.location().url.includes('/assets/');
    if (message.type() === 'error' && !isRefusal) faults.push(message.text());
  });
  page.on('response', (response) => {
    // That is how the API says that there is no line, or no place in it.
    const isOfLine = /\/line(\/me)?$/.test(response.url());
    if (response.status() === 404 && !isOfLine) faults.push(`Not found: ${response.url()}`);
  });
  page.on('request', (request) => {
    const url = new URL(request.url());
    const token = request.headers()['access-token'];
    const isPicture = url.origin === pictureHost && request.resourceType() === 'image';
    if (!isOwn(url) && !isPicture) faults.push(`Another origin: ${url}`);
    if (url.searchParams.has('access_token') || (token && url.href.includes(token)))
      faults.push(`A token in ${url.pathname}`);
  });
}
