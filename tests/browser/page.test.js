import assert from 'node:assert/strict';
import { YEAR, vclock, write } from './pages.js';
import { PHONE, clickOn, explanation, lane, lanes, office, overflow, press, text, texts, visit, zoom } from './visit.js';

visit('the office year is filtered, zoomed and explained', () => office, {}, async page => {
  assert.deepEqual(await lanes(page), ['standup', 'payroll', 'payslips', 'all-hands', 'backup']);
  assert.equal(await page.locator('button.day').count(), 365);
  assert.deepEqual(await texts(page, '#legend label'), ['346on time', '8shifted', '8due, but shifted', '104omitted']);

  await page.fill('#filter', 'FINANCE');
  assert.deepEqual(await lanes(page), ['payroll', 'payslips']);
  await page.fill('#filter', 'roll, back');
  assert.deepEqual(await lanes(page), ['payroll', 'backup']);
  await page.fill('#filter', 'nobody');
  assert.equal(await text(page, '#nothing'), 'No entry matches the filter.');
  await page.fill('#filter', 'payroll');
  assert.equal(await page.getAttribute('[data-date="2026-01-30"]', 'aria-label'), 'Friday 30 January 2026: 1 shifted');

  await zoom(page, 'Month');
  assert.equal(await text(page, '#range'), 'January 2026');
  const [mark, arrow, due] = ['.mark.shifted', '.arrow', '.mark.vacated'].map(each => lane(page, 'payroll').locator(each));
  const [from, along, to] = [await mark.boundingBox(), await arrow.boundingBox(), await due.boundingBox()];
  assert.ok(along.x < from.x + from.width && from.x < to.x && along.x + along.width > to.x, 'the arrow spans mark and due time');
  const tip = await arrow.evaluate(path => path.getPointAtLength(path.getTotalLength() - 5).matrixTransform(path.getScreenCTM()).x);
  assert.ok(Math.abs(tip - from.x - from.width / 2) < 2, 'the arrow points at the mark');
  await clickOn(page, mark);
  const why = vclock(['why', 'office.yml', '--entry', 'payroll', '--at', '2026-01-31 09:00']).split('\n').map(line => line.trim());
  assert.deepEqual(await explanation(page), why.slice(0, why.findIndex(line => line.startsWith('next:'))));

  await zoom(page, 'Day');
  assert.equal(await text(page, '#range'), 'Friday 30 January 2026');
  await page.click('#later');
  assert.equal(await text(page, '#range'), 'Saturday 31 January 2026');
  await zoom(page, 'Year');
  assert.equal(await text(page, '#range'), '2026');
});

visit('every occurrence on the page is one that list gives', () => office, {}, async page => {
  const drawn = await page.evaluate(() => allLanes.flatMap(each =>
    [...each.between(0, each.length, kind => kind.occurs)].map(mark => `${each.id} ${mark.at} ${mark.due}`)));
  const listed = JSON.parse(vclock(['list', 'office.yml', ...YEAR, '--format', 'json']));
  assert.deepEqual(drawn.sort(), listed.map(row => `${row.id} ${Date.parse(row.at)} ${Date.parse(row.dueAt)}`).sort());
});

visit('omitted times and changes of offset are shown', () => office, { colorScheme: 'dark' }, async page => {
  assert.equal(await page.evaluate(() => getComputedStyle(document.body).backgroundColor), 'rgb(15, 18, 26)');
  assert.deepEqual(await page.locator('.day.changes').evaluateAll(days => days.map(day => day.dataset.date)), ['2026-03-29', '2026-10-25']);
  assert.deepEqual(await texts(page, '#axis text.change'), ['clocks +1h', 'clocks \u22121h']);
  await page.click('[data-date="2026-03-29"]');
  assert.match(await text(page, '#chosen'), /clocks go forward from 02:00 \+01:00 to 03:00 \+02:00/);
  await clickOn(page, lane(page, 'standup').locator('.mark.omitted'));
  assert.equal((await explanation(page))[0], 'standup at Sun 2026-03-29 09:30 +02:00: omitted');
  await page.click('#legend label:has-text("omitted")');
  assert.equal(await page.locator('main .track .omitted, .day .omitted').count(), 0);
});

visit('the keyboard alone reaches everything', () => office, {}, async page => {
  const focused = () => page.evaluate(() => document.activeElement.getAttribute('aria-label') ?? '');
  const tabTo = async start => {
    for (let tabs = 0; !(await focused()).startsWith(start); tabs++) {
      assert.ok(tabs < 20, `Tab reaches ${start}`);
      await press(page, 'Tab');
    }
  };
  await press(page, '/', 'p', 'a', 'y');
  await tabTo('payroll');
  await press(page, 'ArrowDown', 'End', 'ArrowLeft');
  assert.equal((await explanation(page))[0], 'payslips at Mon 2026-11-30 09:00 +01:00: on');
  await press(page, '+', '+', 'Home');
  assert.match(await text(page, '#range'), /^1 Jan to 2 Apr 2026$/);
  await press(page, 'Escape');
  assert.ok(await page.locator('#help').isVisible());
  await tabTo('Friday 30 January');
  await press(page, 'Home', 'PageDown', 'ArrowRight', 'Enter');
  assert.equal(await text(page, '#chosen h2'), 'Friday 30 January 2026');
  await press(page, 'Tab', 'Tab', 'Tab', 'Tab', 'Enter');
  assert.match((await explanation(page))[0], /^payslips .* shifted by -24h/);
  await press(page, 'Escape');
  assert.match(await focused(), /^Friday 30 January/);
});

visit('a narrow screen needs no scrolling sideways', () => office, PHONE, async page => {
  await page.tap('[data-date="2026-10-30"]');
  await page.tap('#agenda button:has-text("payroll")');
  const { y, height } = await page.locator('#headline').boundingBox();
  assert.ok(y > 0 && y + height < 640, 'the explanation is on the screen');
  assert.equal(await overflow(page), 0);
});

const MEETINGS = `
- { id: board, due: { hour: 9 }, duration: 2h, fixed: true, flags: room }
- { id: drill, due: { hour: 10 }, duration: 1h, fixed: true, flags: room }
- { id: standup, due: { hour: 10 }, duration: 30m, flags: room }`;
const meetings = () => write(['plan', '-', '--from', '2026-02-02', '--to', '+1d'], MEETINGS);

visit('a plan has durations, moves and rejections', meetings, {}, async page => {
  const width = async id => (await lane(page, id).locator('.span').evaluate(bar => bar.getBBox().width));
  assert.equal(Math.round(await width('board') / await width('standup')), 4);
  assert.equal(await lane(page, 'standup').locator('.arrow.moved').count(), 1);
  await clickOn(page, lane(page, 'standup').locator('.span'));
  assert.deepEqual(await explanation(page), [
    'standup placed at Mon 2026-02-02 11:00 +01:00', "'room' is taken by board until 11:00", 'moved by 1h from 10:00',
  ]);
  await clickOn(page, lane(page, 'drill').locator('.mark.rejected'));
  assert.equal((await explanation(page)).at(-1), 'it is fixed, so it cannot move');
});

const HOSTILE = [
  '</script><script>alert(1)</script>', '<img src=x onerror=alert(2)>', '<!--<script>', '"\'&amp; {{data}} {{title}} $& ${1}', '__proto__',
  '\u202eright to left \u{1F600}', 'Mon 2026-01-05 09:00 +01:00', 'long'.repeat(200),
];
const hostile = JSON.stringify(
  HOSTILE.map(id => ({ id, due: { hour: 9, location: 'America/St_Johns' }, duration: '1h', flags: ['<b>x</b>'] })));

visit('ids stay text', () => write(['plan', '-', '--from', '2026-01-05', '--to', '+3d'], hostile), {}, async page => {
  assert.deepEqual((await lanes(page)).slice(0, -1), HOSTILE.slice(0, -1));
  await page.click('[data-date="2026-01-06"]');
  const isShort = id => id.length < 50, listed = await texts(page, '#agenda bdi');
  assert.deepEqual([listed.length, listed.filter(isShort).sort()], [HOSTILE.length, HOSTILE.filter(isShort).sort()]);
  await page.locator('.lane:not(.axis) .track').first().focus();
  for (const id of HOSTILE) {
    await press(page, 'Home');
    assert.ok((await explanation(page))[0].startsWith(`${id} placed at Mon 2026-01-05 `));
    await press(page, 'ArrowDown');
  }
  assert.equal(await page.locator('img, #details b').count(), 0);
  assert.equal(await overflow(page), 0);
});

visit('a page without entries says so', () => write(['list', '-'], '[]'), {}, async page => {
  assert.equal(await text(page, '#nothing'), 'There are no entries.');
});

const leapDays = () => write(['list', '0 9 29 2 *', '--from', '2026', '--to', '+40y']);

visit('the calendar of many years follows the timeline', leapDays, {}, async page => {
  await page.locator('.lane:not(.axis) .track').focus();
  await press(page, 'End');
  assert.equal(await text(page, '#calendar-title'), 'Calendar of 2064');
});

function assertLight({ bytes, seconds, context }) {
  context.diagnostic(`${(bytes / 1e6).toFixed(2)} MB, opened in ${seconds.toFixed(2)} s`);
  assert.ok(bytes < 5e6 && seconds < 2);
}

visit('a year of minutes is drawn as counts, and has each time', () => write(['list', '* * * * *', ...YEAR]), {}, async (page, cost) => {
  assertLight(cost);
  assert.deepEqual((await texts(page, '.number')).slice(0, 3), ['44,640', '40,320', '44,580']);
  await page.click('[data-date="2026-10-25"]');
  assert.deepEqual((await texts(page, '.number')).slice(0, 4), ['60', '60', '120', '60']);
  await clickOn(page, page.locator('.number').first());
  assert.equal(await text(page, '.tallies'), '60on time');
  await page.click('.times button:has-text("00:59")');
  assert.equal((await explanation(page))[0], '* * * * * at Sun 2026-10-25 00:59 +02:00: on');
});

const thousand = JSON.stringify(Array.from({ length: 1000 }, (_, n) => ({
  id: `job-${n}`,
  ...[
    { due: { hour: n % 24, minute: n % 60 } },
    { due: { hour: n % 24, minute: n % 60 }, omit: { day_of_week: 'sat,sun' }, shift: '1d' },
    { due: { minute: n % 60 } },
    { due: { day: -1, hour: 9 }, jitter: '1h' },
  ][n % 4],
})));

visit('a year of a thousand entries is light', () => write(['list', '-', ...YEAR], thousand), {}, async (page, cost) => {
  assertLight(cost);
  await page.fill('#filter', 'job-997');
  await lane(page, 'job-997').locator('.mark.shifted').waitFor();
  await lane(page, 'job-997').locator('.track').focus();
  await press(page, 'End');
  assert.equal((await explanation(page))[0], 'job-997 at Thu 2026-12-31 13:37 +01:00: on');
  await page.fill('#filter', 'job-1');
  assert.deepEqual(await lanes(page), ['job-1']);
  await page.fill('#filter', 'job-998');
  await page.click('[data-date="2026-07-14"]');
  assert.deepEqual(await texts(page, '.times time'), Array.from({ length: 24 }, (_, hour) => `${String(hour).padStart(2, 0)}:38`));
});
