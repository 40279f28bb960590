// What the tests of a page share.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { YEAR, close, open, write } from './pages.js';

export const office = write(['list', 'office.yml', ...YEAR]);
export const PHONE = { viewport: { width: 320, height: 640 }, hasTouch: true };
after(close);

/** A test of one page, which must raise no error and ask for nothing. */
export function visit(name, file, options, body) {
  test(name, async context => {
    const written = file(), { page, problems, seconds } = await open(written, options);
    await body(page, { bytes: written.bytes, seconds, context });
    assert.deepEqual(problems, []);
    await page.close();
  });
}

export const texts = (page, selector) => page.locator(selector).allTextContents();
export const text = (page, selector) => page.locator(selector).textContent();
export const lanes = page => texts(page, '.lane:not([hidden]) .name bdi');
export const lane = (page, id) => page.locator('.lane', { has: page.getByText(id, { exact: true }) });
export const explanation = page => texts(page, '#headline, #reasons li');
export const zoom = (page, name) => page.locator('#zoom').getByText(name, { exact: true }).click();
export const press = (page, ...keys) =>
  keys.reduce((done, key) => done.then(() => page.keyboard.press(key)), Promise.resolve());
export const overflow = page => page.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth);

export async function clickOn(page, locator) {
  const box = await locator.boundingBox();
  await page.mouse.click(box.x + box.width / 2, box.y + box.height / 2);
}
