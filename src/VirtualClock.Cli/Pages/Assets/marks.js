// Reads the marks that LaneData.cs wrote. Days that look alike stay stored once, so any mark is found without unpacking the others.
'use strict';

const data = JSON.parse(document.getElementById('data').textContent);
const isPlan = data.command === 'plan';

/** In the order of Fate. What "occurs" takes up time, and what is "urgent" is listed first. */
const KINDS = [
  { key: 'on', name: isPlan ? 'as due' : 'on time', occurs: true },
  { key: 'shifted', name: 'shifted', occurs: true },
  { key: 'moved', name: 'moved', occurs: true, isUrgent: true },
  { key: 'vacated', name: 'due, but shifted' },
  { key: 'omitted', name: 'omitted' },
  { key: 'rejected', name: 'rejected', isUrgent: true },
  { key: 'delayed', name: 'delayed by the clocks', occurs: true, isUrgent: true },
  { key: 'skipped', name: 'skipped by the clocks', isUrgent: true },
].map((kind, index) => ({ ...kind, index }));

/** The order in which kinds get room where there is too little for all. */
const BY_WEIGHT = 'rejected moved skipped delayed shifted on omitted vacated'.split(' ').map(key => KINDS.find(kind => kind.key === key));

const noCounts = () => KINDS.map(() => 0);
const milliseconds = seconds => Math.round(seconds * SECOND);

/** Undoes Repeats.cs, and looks each number up in a table. */
function unfold(folded, table) {
  const all = [];
  for (const item of folded) {
    if (typeof item === 'number') all.push(table[item]);
    else for (let [distance, length] = item; length > 0; length--) all.push(all[all.length - distance]);
  }
  return all;
}

/** The sum of a value over the first 0, 1, 2... items. */
function runningSums(items, valueOf) {
  const sums = new Float64Array(items.length + 1);
  for (let index = 0; index < items.length; index++) sums[index + 1] = sums[index] + valueOf(items[index]);
  return sums;
}

/** An entry's marks in order of time. A mark is named by its index. */
class Marks {
  #kinds; #blocks; #starts; #firsts; #tallies; #jitter; #jitterBytes;

  constructor({ shapes, patterns, blocks, run, jitter, jitterBytes }) {
    const known = shapes.map(([kind, gap, shift, story]) => (
      { kind: KINDS[kind], gap: milliseconds(gap), shift: milliseconds(shift), story }));
    this.#kinds = [...new Set(known.map(shape => shape.kind))];
    const days = patterns.map(folded => unfold(folded, known)).map(all => ({
      shapes: all, dues: runningSums(all, shape => shape.gap), tallies: this.#kinds.map(kind => runningSums(all, at => at.kind === kind)),
    }));
    this.#blocks = unfold(run, blocks.map(([gap, pattern]) => ({ ...days[pattern], gap: milliseconds(gap) })));
    this.#starts = runningSums(this.#blocks, block => block.gap);
    this.#firsts = runningSums(this.#blocks, block => block.shapes.length);
    this.#tallies = this.#kinds.map((_, kind) => runningSums(this.#blocks, block => block.tallies[kind][block.shapes.length]));
    [this.#jitter, this.#jitterBytes] = [atob(jitter), jitterBytes];
    this.length = this.#firsts.at(-1);

    /** At least as far as any mark is from its due time. */
    this.longestShift = known.reduce((most, shape) => Math.max(most, Math.abs(shape.shift)), 0) + 256 ** jitterBytes;
  }

  /** Its kind, when it is `due`, when it `lands`, and where it stands. */
  mark(index) {
    const block = this.#blockOf(index), place = index - this.#firsts[block], { kind, shift, story } = this.#blocks[block].shapes[place];
    const due = this.#due(block, place), jitter = this.#jitterOf(index);
    return { index, kind, story, due, jitter, lands: due + shift + jitter, at: this.#at(block, place) };
  }

  /** The number of marks before an instant. */
  before(instant) {
    const block = countWhile(this.#blocks.length, each => this.#at(each, 0) < instant) - 1;
    return block < 0 ? 0 : this.#firsts[block] + countWhile(this.#blocks[block].shapes.length, place => this.#at(block, place) < instant);
  }

  /** The number of each kind among the marks [first, end). */
  count(first, end) {
    const counts = noCounts();
    if (first >= end) return counts;
    const [low, high] = [this.#blockOf(first), this.#blockOf(end)];
    const upTo = (kind, block, index) => this.#tallies[kind][block] + this.#blocks[block].tallies[kind][index - this.#firsts[block]];
    this.#kinds.forEach(({ index }, kind) => (counts[index] = upTo(kind, high, end) - upTo(kind, low, first)));
    return counts;
  }

  /** The first mark of a wanted kind, from an index on in a direction; -1 if there is none. */
  seek(index, step, isWanted) {
    if (index < 0 || index >= this.length) return -1;
    if (isWanted(this.mark(index).kind)) return index;
    const hasNone = (first, end) => this.count(first, end).every((count, kind) => !count || !isWanted(KINDS[kind]));
    const found = index + step * countWhile(
      step > 0 ? this.length - index : index + 1, far => (step > 0 ? hasNone(index, index + far + 1) : hasNone(index - far, index + 1)));
    return found < this.length ? found : -1;
  }

  /** The marks of wanted kinds in [first, end). */
  * between(first, end, isWanted) {
    for (let index = first; index < end && (index = this.seek(index, 1, isWanted)) >= 0 && index < end; index++) yield this.mark(index);
  }

  #blockOf(index) {
    return countWhile(this.#blocks.length, block => this.#firsts[block] <= index) - 1;
  }

  #due(block, place) {
    return data.from + this.#starts[block + 1] + this.#blocks[block].dues[place + 1];
  }

  // A run that was rejected for a start after the window stands at the window's end.
  #at(block, place) {
    const { kind, shift } = this.#blocks[block].shapes[place], due = this.#due(block, place);
    return kind.key === 'vacated' ? due : Math.min(due + shift + this.#jitterOf(this.#firsts[block] + place), data.to - 1);
  }

  #jitterOf(index) {
    let value = 0;
    for (let byte = 0; byte < this.#jitterBytes; byte++) value = value * 256 + this.#jitter.charCodeAt(index * this.#jitterBytes + byte);
    return value;
  }
}
