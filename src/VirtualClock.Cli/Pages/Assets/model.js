// The data that LaneData.cs wrote, and what the reader has chosen to see of it. Nothing here decides when anything happens.
'use strict';

const data = JSON.parse(document.getElementById('data').textContent);
const zones = data.zones.map(each => new Zone(each));
const pageZone = zones[0];
const isPlan = data.command === 'plan';

/** In the order of Fate. What "occurs" takes up time. */
const KINDS = [
  { key: 'on', name: isPlan ? 'as due' : 'on time', occurs: true },
  { key: 'shifted', name: 'shifted', occurs: true },
  { key: 'moved', name: 'moved', occurs: true },
  { key: 'vacated', name: 'due, but shifted' },
  { key: 'omitted', name: 'omitted' },
  { key: 'rejected', name: 'rejected' },
].map((kind, index) => ({ ...kind, index }));

const state = {
  view: { from: data.from, to: Math.max(data.to, data.from + 1) },
  /** The lanes that pass the filter. */
  lanes: [],
  hidden: KINDS.map(() => false),
  /** A mark { lane, index }, a stretch of one lane { lane, from, to }, a day { day }, or null. */
  chosen: null,
};

const noCounts = () => KINDS.map(() => 0);
const sum = numbers => numbers.reduce((total, each) => total + each, 0);
const shownOf = counts => counts.map((count, kind) => (state.hidden[kind] ? 0 : count));
const occurrencesIn = counts => sum(counts.filter((_, kind) => KINDS[kind].occurs));
const grouped = number => String(number).replace(/\B(?=(\d{3})+$)/g, ',');
const counted = (count, one, many = `${one}s`) => `${grouped(count)} ${count === 1 ? one : many}`;

/** 261 on time; 104 omitted. */
const countsText = counts =>
  KINDS.filter(kind => counts[kind.index]).map(kind => `${grouped(counts[kind.index])} ${kind.name}`).join('; ');

/** The shape and the time of each item of a run. */
function expand(run, known) {
  const length = run.reduce((total, step) => total + Math.max(-step, 1), 0), shapes = new Array(length), at = new Float64Array(length);
  for (let place = 0, index = 0, time = data.from; place < run.length; place++) {
    const shape = known[run[run[place] < 0 ? place - 1 : place]];
    for (let times = Math.max(-run[place], 1); times > 0; times--, index++) {
      shapes[index] = shape;
      at[index] = time += shape.gap;
    }
  }
  return { shapes, at };
}

/** An entry's marks and tallies in order of time. An item is an index into `at` and `shapes`. */
class Lane {
  constructor({ id, about, lasts, lastsText, flags, zone, lines, shapes, run }) {
    Object.assign(this, { id, about, lasts, lastsText, flags, lines, zone: zones[zone] });
    this.words = [id, ...flags].join('\n').toLowerCase();
    const known = shapes.map(([kind, gap, other, ...rest]) => ({
      kind, gap: Math.round(gap * SECOND), other: Math.round(other * SECOND), counts: kind < 0 && rest, lines: kind >= 0 && rest,
    }));
    Object.assign(this, expand(run, known));

    const most = (all, value) => all.reduce((best, shape) => Math.max(best, value(shape)), 0);
    /** How far from its own time an item is drawn. */
    this.reach = Math.max(lasts, most(known, shape => Math.abs(shape.other)));
    /** The unit of its tallies, if it has any. An hour that is repeated is one tally. */
    const longest = most(known, shape => (shape.counts ? shape.other : 0));
    this.grain = longest > 3 * HOUR ? Units.day : longest > 0 ? Units.hour : null;
    this.totals = this.count(0, this.at.length);
  }

  /** The number of items before an instant. */
  before(instant) {
    return countWhile(this.at.length, index => this.at[index] < instant);
  }

  count(first, end, counts = noCounts()) {
    for (let index = first; index < end; index++) {
      const shape = this.shapes[index];
      if (shape.counts) for (let kind = 0; kind < counts.length; kind++) counts[kind] += shape.counts[kind];
      else counts[shape.kind]++;
    }
    return counts;
  }

  shows(index) {
    const shape = this.shapes[index];
    return shape.counts ? sum(shownOf(shape.counts)) > 0 : !state.hidden[shape.kind];
  }

  /** The first item that is shown, from an index on in a direction; -1 if there is none. */
  seek(index, step) {
    while (index >= 0 && index < this.at.length && !this.shows(index)) index += step;
    return index < this.at.length ? index : -1;
  }

  nearest(instant) {
    const next = this.before(instant), [earlier, later] = [this.seek(next - 1, -1), this.seek(next, 1)];
    return earlier < 0 || (later >= 0 && this.at[later] - instant < instant - this.at[earlier]) ? later : earlier;
  }

  /** What choosing an item chooses. */
  choice(index) {
    const at = this.at[index], shape = this.shapes[index];
    return shape.counts ? { lane: this, from: at, to: at + shape.other } : { lane: this, index, from: at, to: at };
  }

  /** A mark's lines, as `vclock why` or `vclock plan` has them. The first lacks the id at its start. */
  explain(index) {
    const print = part => (typeof part === 'number' ? this.zone.print(this.at[index] + Math.round(part * SECOND)) : part);
    return this.shapes[index].lines.map(line => this.lines[line].map(print).join(''));
  }
}

const allLanes = data.lanes.map(each => new Lane(each));
state.lanes = allLanes;

/** The changes of offset in a stretch, in the page's zone and those of the lanes that are shown. */
function changesIn(from, to) {
  return [...new Set([pageZone, ...state.lanes.map(lane => lane.zone)])]
    .flatMap(zone => zone.changesIn(from, to).map(change => ({ ...change, zone })));
}

const listeners = [];

/** Changes the state, and tells each part of the page which keys changed. */
function update(changes) {
  Object.assign(state, changes);
  for (const listener of listeners) listener(changes);
}

/** A view of the same length inside the window, or else the whole window. */
function within({ from, to }) {
  const whole = Math.max(data.to - data.from, 1), length = Math.min(Math.max(Math.round(to - from), 10 * SECOND), whole);
  const start = clamp(Math.round(from), data.from, data.from + whole - length);
  return { from: start, to: start + length };
}

/** The part of a stretch that is inside the window. */
const clipped = ({ from, to }) => within({ from: Math.max(from, data.from), to: Math.min(to, data.to) });
