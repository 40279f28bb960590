// Draws the README's calendar: the office year, with May's payday chosen.
import { fileURLToPath } from 'node:url';
import { YEAR, close, open, write } from './pages.js';

const { page } = await open(write(['list', 'office.yml', ...YEAR]), { viewport: { width: 1240, height: 900 } });
await page.click('[data-date="2026-05-29"]');
await page.click('#agenda button:has-text("payroll")');
await page.click('#zoom button:text("Month")');
await page.evaluate(() => {
  document.activeElement.blur();
  scrollTo(0, 0);
});
await page.mouse.move(0, 0);
const { y } = await page.locator('.month').nth(8).boundingBox();
const path = fileURLToPath(new URL('../../docs/pictures/calendar.png', import.meta.url));
await page.screenshot({ path, fullPage: true, clip: { x: 0, y: 0, width: 1240, height: y - 4 } });
await close();
