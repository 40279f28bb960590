// Zones and calendar units. Offsets come with the data, so the browser's own zone and language play no part.
// An instant is in milliseconds since 1970; a "wall" is the reading of a clock, counted in the same way.
'use strict';

const SECOND = 1000, MINUTE = 60 * SECOND, HOUR = 60 * MINUTE, DAY = 24 * HOUR;
const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const WEEKDAYS = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');

const floorTo = (value, step) => Math.floor(value / step) * step;
const clamp = (value, least, most) => Math.max(least, Math.min(most, value));
const pad = (number, digits = 2) => String(number).padStart(digits, '0');

/** How many items at the start of a sorted list pass a test of their index. */
function countWhile(length, test) {
  let low = 0;
  for (let high = length; low < high;) {
    const middle = (low + high) >> 1;
    if (test(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

function fieldsOf(wall) {
  const date = new Date(wall);
  const [year, month, day] = [date.getUTCFullYear(), date.getUTCMonth(), date.getUTCDate()];
  const minute = `${pad(date.getUTCHours())}:${pad(date.getUTCMinutes())}`;
  const [seconds, fraction] = [date.getUTCSeconds(), date.getUTCMilliseconds()];
  const clock = seconds ? `${minute}:${pad(seconds)}` : minute;
  return {
    year, month, day, clock,
    weekday: (date.getUTCDay() + 6) % 7,
    iso: `${pad(year, 4)}-${pad(month + 1)}-${pad(day)}`,
    exact: fraction ? `${minute}:${pad(seconds)}${String(fraction / SECOND).slice(1)}` : clock,
  };
}

/** 1h30m, -24h or 2.5s, as the text reports print it. */
function spanText(span) {
  const size = Math.abs(span);
  const parts = [[Math.floor(size / HOUR), 'h'], [Math.floor(size / MINUTE) % 60, 'm'], [size % MINUTE / SECOND, 's']];
  return (span < 0 ? '-' : '') + (parts.filter(([number]) => number).flat().join('') || '0s');
}

// Date.UTC would read the years up to 99 as 19xx.
const monthWall = (year, month) => new Date(0).setUTCFullYear(year, month, 1);

function longDate(wall) {
  const { weekday, day, month, year } = fieldsOf(wall);
  return `${WEEKDAYS[weekday]} ${day} ${MONTHS[month]} ${year}`;
}

class Zone {
  constructor({ id, offset, changes }) {
    Object.assign(this, { id, firstOffset: offset, changes });
  }

  offsetAt(instant) {
    const passed = countWhile(this.changes.length, index => this.changes[index].at <= instant);
    return (passed ? this.changes[passed - 1].offset : this.firstOffset) * MINUTE;
  }

  wall(instant) {
    return instant + this.offsetAt(instant);
  }

  /** As in the engine, a missing time is the end of its gap, and a repeated one its first pass. */
  instant(wall) {
    const before = index => (index ? this.changes[index - 1].offset : this.firstOffset) * MINUTE;
    const passed = countWhile(this.changes.length, index => this.changes[index].at + before(index) <= wall);
    return Math.max(wall - before(passed), passed ? this.changes[passed - 1].at : -Infinity);
  }

  changesIn(from, to) {
    return this.changes.filter(change => change.at >= from && change.at < to);
  }

  offsetText(instant) {
    const minutes = this.offsetAt(instant) / MINUTE, size = Math.abs(minutes);
    return `${minutes < 0 ? '-' : '+'}${pad(Math.floor(size / 60))}:${pad(size % 60)}`;
  }

  /** Fri 2026-01-30 09:00 +01:00, as the text reports print it. */
  print(instant) {
    const { weekday, iso, exact } = fieldsOf(this.wall(instant));
    return `${WEEKDAYS[weekday].slice(0, 3)} ${iso} ${exact} ${this.offsetText(instant)}`;
  }
}

/** A round stretch of the wall clock: its usual length, the start of the one around a wall, and the start of the next. */
class Unit {
  constructor(length, floor, label) {
    Object.assign(this, { length, floor, label: wall => label(fieldsOf(wall)) });
  }

  static ofClock(length) {
    return new Unit(length, wall => floorTo(wall, length), at => (at.clock === '00:00' ? Unit.dayName(at) : at.clock));
  }

  static ofMonths(count) {
    const floor = wall => {
      const { year, month } = fieldsOf(wall);
      return monthWall(0, floorTo(year * 12 + month, count));
    };
    return new Unit(count * 30.44 * DAY, floor, at => (count < 12 ? MONTHS[at.month].slice(0, 3) : String(at.year)));
  }

  static dayName(at) {
    return `${WEEKDAYS[at.weekday].slice(0, 3)} ${at.day}`;
  }

  next(wall) {
    return this.floor(this.floor(wall) + this.length * 1.5);
  }

  /** The one that holds an instant. */
  around(instant, zone) {
    const wall = zone.wall(instant);
    return { from: zone.instant(this.floor(wall)), to: zone.instant(this.next(wall)) };
  }

  /** Those that touch [from, to). */
  cover(from, to, zone) {
    const all = [];
    for (let wall = this.floor(zone.wall(from)); zone.instant(wall) < to; wall = this.next(wall)) {
      const each = { wall, from: zone.instant(wall), to: zone.instant(this.next(wall)) };
      if (each.to > each.from) all.push(each);
    }
    return all;
  }
}

const Units = {
  hour: Unit.ofClock(HOUR),
  day: new Unit(DAY, wall => floorTo(wall, DAY), Unit.dayName),
  // 1970 began on a Thursday.
  week: new Unit(7 * DAY, wall => floorTo(wall + 3 * DAY, 7 * DAY) - 3 * DAY, at => `${at.day} ${MONTHS[at.month].slice(0, 3)}`),
  month: Unit.ofMonths(1),
  year: Unit.ofMonths(12),
};

const LADDER = [
  ...[SECOND, 5 * SECOND, 15 * SECOND, MINUTE, 5 * MINUTE, 15 * MINUTE].map(Unit.ofClock),
  Units.hour, Unit.ofClock(3 * HOUR), Unit.ofClock(6 * HOUR), Units.day, Units.week,
  Units.month, Unit.ofMonths(3), Units.year, Unit.ofMonths(60), Unit.ofMonths(240),
];

const unitOfAtLeast = length => LADDER.find(unit => unit.length >= length) ?? LADDER.at(-1);
