import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { packagePath } from '../../infra/package-root.ts';

export const PHONE = { width: 390, height: 800 };
export const DESKTOP = { width: 1280, height: 860 };

function findChromium() {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
  const found = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!found) throw new Error('These tests need Chromium. Put it on the PATH, or name it in CHROMIUM.');
  return found;
}

/** One Chromium for the tests of a file. It can resolve no name but localhost, and each test's pages close after it. */
export function useBrowser() {
  let browser;
  beforeAll(async () => {
    const args = [
      '--disable-gpu',
      '--disable-quic',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
    ];
    browser = await chromium.launch({ executablePath: findChromium(), args });
  });
  afterEach(() => Promise.all(browser.contexts().map((context) => context.close())));
  afterAll(() => browser?.close());
  return {
    /** A page with cookies and storage of its own. `page.context().newPage()` gives a second tab. */
    async newPage(options) {
      const context = await browser.newContext({ viewport: DESKTOP, ...options });
      context.setDefaultTimeout(30_000);
      return context.newPage();
    },
  };
}

export async function expectAccessible(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run());
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join(' ')}`)).toEqual([]);
}

/** Saves test-results/<name>.png. */
export const screenshot = (page, name) => page.screenshot({ path: packagePath('test-results', `${name}.png`), fullPage: true });
