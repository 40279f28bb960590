// Runs the tool, and opens what it writes. .ci/browser sets VCLOCK and CHROMIUM.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

const folder = mkdtempSync(join(tmpdir(), 'vclock-pages-'));
copyFileSync(new URL('../../samples/office.virtualdate.yml', import.meta.url), join(folder, 'office.yml'));
copyFileSync(new URL('../../samples/team.ics', import.meta.url), join(folder, 'team.ics'));
let pages = 0;

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM,
  args: ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update', '--disable-sync'],
});

export const YEAR = ['--from', '2026-01-01', '--to', '2027-01-01'];

export const vclock = (args, input) => execFileSync(
  'dotnet', [process.env.VCLOCK, ...args, '--zone', 'Europe/Berlin'], { cwd: folder, input, encoding: 'utf8', maxBuffer: 1 << 26 });

/** Writes a command's page to a file. */
export function write(args, input) {
  const [path, text] = [join(folder, `${++pages}.html`), vclock([...args, '--format', 'html'], input)];
  writeFileSync(path, text);
  return { url: pathToFileURL(path).href, bytes: Buffer.byteLength(text) };
}

/**
 * Opens a page, in a zone and language that are not its own. Its `problems` collects console messages, errors and requests, and
 * `seconds` is the processor time that opening took in the page's thread, which a busy machine does not stretch.
 */
export async function open({ url }, options = {}) {
  const page = await browser.newPage({
    viewport: { width: 1400, height: 900 }, timezoneId: 'Pacific/Auckland', locale: 'ar-EG', ...options,
  });
  const problems = [];
  page.on('console', message => problems.push(message.text()));
  page.on('pageerror', error => problems.push(error.stack));
  page.on('dialog', dialog => problems.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
  page.on('request', request => request.url() !== url && problems.push(`request: ${request.url()}`));
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  await page.goto(url);
  await page.locator('.lane:not(.axis) .track svg, #nothing:not([hidden])').first().waitFor();
  const { metrics } = await session.send('Performance.getMetrics');
  return { page, problems, seconds: metrics.find(metric => metric.name === 'TaskDuration').value };
}

export async function close() {
  await browser.close();
  rmSync(folder, { recursive: true });
}
