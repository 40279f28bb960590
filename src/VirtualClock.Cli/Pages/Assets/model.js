// The lanes, and what the reader has chosen to see of them. Nothing here decides when anything happens.
'use strict';

const zones = data.zones.map(each => new Zone(each));
const pageZone = zones[0];

const sum = numbers => numbers.reduce((total, each) => total + each, 0);
const isShown = kind => !state.hidden[kind.index];
const only = (counts, isWanted) => counts.map((count, kind) => (isWanted(KINDS[kind]) ? count : 0));
const shownOf = counts => only(counts, isShown);
const occurrencesIn = counts => sum(only(counts, kind => kind.occurs));
const kindsIn = counts => BY_WEIGHT.filter(kind => counts[kind.index]);
const grouped = number => String(number).replace(/\B(?=(\d{3})+$)/g, ',');
const counted = (count, one, many = `${one}s`) => `${grouped(count)} ${count === 1 ? one : many}`;

/** 261 on time; 104 omitted. */
const countsText = counts => kindsIn(counts).map(kind => `${grouped(counts[kind.index])} ${kind.name}`).join('; ');

class Lane extends Marks {
  constructor(stored) {
    super(stored);
    const { id, about, lasts, flags, zone, lines, stories } = stored;
    Object.assign(this, { id, about, lasts, flags, lines, stories, zone: zones[zone] });
    this.totals = this.count(this.before(data.from), this.length);
  }

  nearest(instant) {
    const next = this.before(instant), [earlier, later] = [this.seek(next - 1, -1, isShown), this.seek(next, 1, isShown)];
    return earlier < 0 || (later >= 0 && this.mark(later).at - instant < instant - this.mark(earlier).at) ? later : earlier;
  }

  /** What choosing a mark chooses. */
  choice(index) {
    const at = Math.max(this.mark(index).at, data.from);
    return { lane: this, index, from: at, to: at };
  }

  /**
   * The lane's part of a stretch, in groups: one for each urgent kind, one for the runs that began earlier and still last, and one for
   * the rest. A group has the `counts` of the marks in [first, end) that it wants.
   */
  groupsIn({ from, to }) {
    const [first, end] = [this.before(from), this.before(to)], groups = [];
    const add = (group, counts) => sum(counts) > 0 && groups.push({ lane: this, first, end, ...group, counts, kind: kindsIn(counts)[0] });
    if (this.lasts > 0) {
      const earliest = this.before(from - this.lasts + 1), isWanted = kind => kind.occurs && isShown(kind);
      add({ first: earliest, end: first, isWanted, isRunning: true }, only(this.count(earliest, first), isWanted));
    }
    const counts = this.count(first, end), urgent = kindsIn(shownOf(counts)).filter(kind => kind.isUrgent);
    for (const isWanted of [...urgent.map(one => kind => kind === one), kind => !kind.isUrgent && isShown(kind)]) {
      add({ isWanted }, only(counts, isWanted));
    }
    return groups;
  }

  /** A mark's lines, as `vclock why` or `vclock plan` has them; none if the page had no room. The first lacks the id at its start. */
  explain({ story, due, lands, jitter }) {
    const named = { lands: this.zone.print(lands), shift: spanText(lands - due), jitter: spanText(jitter) };
    const print = (part, place) => (place % 2 ? named[part] ?? this.zone.print(due + milliseconds(part)) : part);
    return this.stories[story].map(line => this.lines[line].map(print).join(''));
  }
}

const allLanes = data.lanes.map(each => new Lane(each));
const wholeView = { from: data.from, to: Math.max(data.to, data.from + 1) };

const state = {
  view: wholeView,
  /** The filter's text, and the lanes that pass it. */
  filter: '',
  lanes: allLanes,
  hidden: KINDS.map(() => false),
  /** A mark { lane, index }, a stretch of one lane { lane }, a day { day }, each with `from` and `to`; or null. */
  chosen: null,
};

/** Where a group stands in a list: what is urgent comes first. */
const rankOf = ({ kind, isRunning }) => (kind.isUrgent && !isRunning ? BY_WEIGHT.indexOf(kind) : BY_WEIGHT.length);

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
  const whole = wholeView.to - wholeView.from, length = Math.min(Math.max(Math.round(to - from), 10 * SECOND), whole);
  const start = clamp(Math.round(from), data.from, data.from + whole - length);
  return { from: start, to: start + length };
}

/** The part of a stretch that is inside the window. */
const inside = ({ from, to }) => ({ from: Math.max(from, data.from), to: Math.min(to, data.to) });

/** A view of that part. */
const clipped = stretch => within(inside(stretch));

/** What choosing the day around an instant chooses. */
function dayChoice(instant) {
  const day = { ...Units.day.around(instant, pageZone), wall: Units.day.floor(pageZone.wall(instant)) };
  return { day, ...inside(day) };
}
