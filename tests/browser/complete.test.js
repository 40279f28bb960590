// Nothing goes missing: whatever the schedule has can be found on the page, on paper and after a reload.
import assert from 'node:assert/strict';
import { vclock, write } from './pages.js';
import { PHONE, explanation, lane, lanes, office, overflow, text, texts, visit, zoom } from './visit.js';

const day = date => `[data-date="${date}"]`;
const rows = page => page.locator('#agenda > li').evaluateAll(all => all.map(row => row.innerText.replace(/\s+/g, ' ')));

const BUSY = `
- { id: early, due: { hour: 1..8 } }
- { id: a, due: { hour: 2 }, flags: a }
- { id: b, due: { hour: 3 }, flags: b }
- { id: c, due: { hour: 4 }, flags: c }
- { id: board, due: { hour: 20 }, duration: 1h, fixed: true, flags: room }
- { id: drill, due: { minute: 0 }, duration: 10m, fixed: true, flags: room }
- { id: tidy, due: { minute: 50 }, duration: 5m, flags: room }
- { id: copies, due: { hour: 23 }, parallel: 2, stagger: 2h, flags: d }`;
const busy = () => write(['plan', '-', '--from', '2026-02-02', '--to', '+1d'], BUSY);

visit('rejected and moved runs come first, however busy the day', busy, {}, async page => {
  const symbols = await page.locator(`${day('2026-02-02')} .names .mark`).evaluateAll(all => all.map(mark => mark.classList[1]));
  assert.deepEqual(symbols, ['rejected', 'rejected', 'moved']);
  await page.click(day('2026-02-02'));
  const listed = await rows(page);
  assert.deepEqual(listed.slice(0, 2), ['20:00 drill rejected', '3 Feb 01:00 copies rejected']);
  assert.match(listed[2], /^21:\d\d tidy moved$/);
  assert.ok(listed.includes('early 8 as due 01:00 02:00 03:00 04:00 05:00 06:00 07:00 08:00'));
});

const team = () => write(['list', 'team.ics', '--from', '2026-03-01', '--to', '+1mo']);

visit('an event is on each day that it lasts, and a hidden one is owned up to', team, {}, async page => {
  assert.deepEqual(await page.locator('button.day:has-text("Offsite")').evaluateAll(days => days.map(each => each.dataset.date)),
    ['2026-03-12', '2026-03-13']);
  await page.click(day('2026-03-13'));
  assert.deepEqual(await rows(page), ['12 Mar 00:00 Offsite still running, all day', '09:30 Standup']);
  await page.fill('#filter', 'close');
  assert.equal(await text(page, '#chosen p'), '2 marks are hidden by the filter. Show all');
  await page.click('#withheld button');
  assert.deepEqual([(await rows(page)).length, await page.inputValue('#filter')], [2, '']);
  await page.click(day('2026-03-14'));
  assert.equal(await text(page, '#chosen p'), 'Nothing is due or happens.');
});

const NIGHTS = `
- { id: backup, due: { hour: 2, minute: 30 } }
- { id: strict, due: { hour: 2, minute: 30 }, dst: literal }
- { id: spread, due: { every: 20m }, omit: { day_of_week: sat }, shift: 1d, jitter: 15m }`;
const CHANGES = ['--from', '2026-03-28', '--to', '2026-10-26'];

visit('the nights on which the clocks change have offsets', () => write(['list', '-', ...CHANGES], NIGHTS), {}, async page => {
  await page.click(day('2026-03-29'));
  assert.deepEqual((await rows(page)).slice(0, 2),
    ['03:00 +02:00 strict skipped by the clocks', '03:00 +02:00 backup delayed by the clocks']);
  await page.click(day('2026-10-25'));
  assert.deepEqual((await rows(page)).filter(row => row.includes('strict')), ['02:30 +02:00 strict', '02:30 +01:00 strict']);

  await page.click('.many .more');
  const args = ['list', '-', '--entry', 'spread', '--from', '2026-10-25', '--to', '+1d', '--format', 'json'];
  const listed = JSON.parse(vclock(args, NIGHTS));
  const shown = (await texts(page, '.times time')).map(time => Date.parse(`2026-10-25T${time.replace(' ', '')}`));
  assert.deepEqual(shown, listed.map(row => Date.parse(row.at)));
  await page.locator('.times button').last().click();
  const why = vclock(['why', '-', '--entry', 'spread', '--at', listed.at(-1).dueAt], NIGHTS).split('\n').map(line => line.trim());
  assert.deepEqual(await explanation(page), why.slice(0, why.findIndex(line => line.startsWith('next:'))));
});

const COMMANDS = Array.from({ length: 120 }, (_, n) =>
  `/usr/local/lib/company/${['east', 'west'][n % 2]}/bin/run-nightly-maintenance --config /etc/company/jobs.conf --shard ${n >> 1}`);
let crontab;
const commands = () => (crontab ??= write(
  ['list', '-', '--from', '2026-02-02', '--to', '+1w'], COMMANDS.map((command, n) => `${n % 60} 3 * * * ${command}\n`).join('')));

for (const [screen, options] of [['a desk', {}], ['a phone', PHONE]]) {
  visit(`long commands are told apart on ${screen}`, commands, options, async page => {
    assert.equal(new Set(await lanes(page)).size, COMMANDS.length);
    assert.equal(await page.locator('.name bdi').evaluateAll(all => all.filter(name => name.scrollWidth > name.clientWidth).length), 0);
    assert.equal(await overflow(page), 0);
  });
}

visit('every lane is printed, and a long list is read from its top', commands, {}, async page => {
  await page.evaluate(() => addEventListener('beforeprint', () => (window.drawn = document.querySelectorAll('.track .mark.on').length)));
  await page.pdf();
  assert.equal(await page.evaluate(() => window.drawn), COMMANDS.length);

  await page.click(day('2026-02-03'));
  await page.click('#chosen .more');
  assert.equal((await rows(page)).length, COMMANDS.length);
  await page.click(day('2026-02-04'));
  assert.equal(await page.locator('#details').evaluate(panel => panel.scrollTop), 0);
});

visit('the sheet on a phone leaves the chosen mark in sight, and takes no tap', commands, PHONE, async page => {
  const track = page.locator('.lane:not(.axis) .track').nth(3), box = await track.boundingBox();
  assert.ok(box.y > 640 * 0.6, 'the lane is where the sheet will be');
  await page.evaluate(() => document.querySelector('#details').addEventListener('click', () => console.error('the sheet took the tap')));
  await page.touchscreen.tap(box.x + 12, box.y + 27);
  assert.match((await explanation(page))[0], / at Mon 2026-02-02 03:03 /);
  const [mark, sheet] = [await page.locator('.outline').boundingBox(), await page.locator('#details').boundingBox()];
  assert.ok(mark.y > 0 && mark.y + mark.height < sheet.y);
});

visit('the filter takes whole ids and patterns, and a mark has hover text', () => office, {}, async page => {
  const cases = { 'pay*': ['payroll', 'payslips'], '*up': ['standup', 'backup'], '"pay"': [], 'p*l*s': ['payslips'] };
  for (const [filter, expected] of Object.entries(cases)) {
    await page.fill('#filter', filter);
    assert.deepEqual(await lanes(page), expected);
  }
  await zoom(page, 'Month');
  await lane(page, 'payslips').locator('.mark.shifted').hover({ force: true });
  assert.deepEqual(await texts(page, '#tip div'),
    ['payslips', 'Fri 2026-01-30 09:00 +01:00', 'shifted, lasting 30m', 'due Sat 2026-01-31 09:00 +01:00']);
});

visit('a reload keeps the filter, the zoom and the choice', () => office, {}, async page => {
  const seen = async () => [await page.inputValue('#filter'), await lanes(page), await texts(page, '#range, #chosen, :checked ~ span')];
  const steps = [
    () => page.fill('#filter', 'pay, stand'),
    () => page.click('#legend label:has-text("omitted")'),
    () => page.click(day('2026-05-29')),
    () => page.click('#agenda button:has-text("payroll")'),
  ];
  for (const step of steps) {
    await step();
    const before = await seen();
    await page.reload();
    await page.locator('#range:not(:empty)').waitFor();
    assert.deepEqual(await seen(), before);
  }
  await page.evaluate(() => (location.hash = 'from=soon&to=1999-01-01&day=2031-01-01&entry=nobody&at=%&n=-1'));
  await page.locator('#help').waitFor();
  assert.equal(await text(page, '#range'), '2026');
});
