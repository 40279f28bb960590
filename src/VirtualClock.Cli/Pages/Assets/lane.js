// Draws one lane of the timeline: symbols where there is room, ticks where there is less, and counts where there is none.
'use strict';

const BASELINE = 27;

/** Where a kind's tick starts, and its length. */
const TICKS = { on: [-7, 12], shifted: [-14, 19], moved: [-14, 6], vacated: [8, 2], omitted: [8, 5], rejected: [0, 14] };

class LanePicture {
  /** The frame has the view, its width in pixels, and x(instant). */
  constructor(lane, frame) {
    Object.assign(this, { lane, frame, paths: new Map(), labels: [], targets: [] });
    const marks = [];
    const unit = unitOfAtLeast(Math.max(24 * frame.perPixel, lane.grain && this.hasTallies() ? lane.grain.length : 0));
    const bins = frame.cover(unit);
    this.collect(marks, lane.before(Math.min(frame.from - lane.reach, bins[0].from)), lane.before(bins[0].from), true);
    for (const bin of bins) {
      const [first, end] = [lane.before(bin.from), lane.before(bin.to)];
      const room = (bin.to - bin.from) / frame.perPixel / 1.7;
      if (end - first > room || lane.shapes.slice(first, end).some(shape => shape.counts)) this.drawCount(bin, lane.count(first, end));
      else this.collect(marks, first, end);
    }
    this.collect(marks, lane.before(bins.at(-1).to), lane.before(frame.to + lane.reach), true);
    this.drawMarks(marks);
  }

  hasTallies() {
    const { lane, frame } = this;
    for (let index = Math.max(lane.before(frame.from) - 1, 0), end = lane.before(frame.to); index < end; index++) {
      if (lane.shapes[index].counts && lane.at[index] + lane.shapes[index].other > frame.from) return true;
    }
    return false;
  }

  /** Of marks outside the view, only the few nearest whose bar or arrow reaches into it are drawn. */
  collect(marks, first, end, isOutside = false) {
    const { lane, frame } = this, found = [];
    for (let index = first; index < end; index++) {
      const { counts, other, kind } = lane.shapes[index], at = lane.at[index];
      if (counts || !lane.shows(index)) continue;
      const reaches = KINDS[kind].occurs && (at < frame.from ? at + Math.max(lane.lasts, other) > frame.from : at + other < frame.to);
      if (!isOutside || reaches) found.push(index);
    }
    marks.push(...(!isOutside ? found : lane.at[first] < frame.from ? found.slice(-8) : found.slice(0, 8)));
  }

  add(className, path) {
    this.paths.set(className, (this.paths.get(className) ?? '') + path);
  }

  drawCount(bin, all) {
    const { frame, lane } = this, counts = shownOf(all), occurrences = occurrencesIn(counts), total = sum(counts);
    const [left, right] = [frame.edge(bin.from) + 1, frame.edge(bin.to) - 1];
    if (total === 0 || right <= left) return;
    this.add(occurrences ? 'count' : 'count empty', `M${left} 9H${right}v26H${left}z`);
    const odd = KINDS.findLast(kind => counts[kind.index] && kind.index > 0 && kind.key !== 'vacated');
    if (odd && right - left > 12) this.add(`mark ${odd.key}`, SYMBOLS[odd.key]((left + right) / 2, 8));
    const number = occurrences || total, text = right - left > grouped(number).length * 7 + 6 ? grouped(number) : compact(number);
    if (right - left > text.length * 5.5) {
      this.labels.push(svg('text', { class: occurrences ? 'number' : 'number empty', x: (left + right) / 2, y: 27 }, text));
    }
    this.targets.push({ left, right, y: 22, choice: { lane, ...clipped(bin) }, isCount: true });
  }

  drawMarks(marks) {
    const { lane, frame } = this, length = lane.lasts / frame.perPixel, hasBars = length >= 7;
    const rows = hasBars ? this.stack(marks) : new Map(), depth = Math.max(0, ...rows.values()) + 1;
    const height = depth === 1 ? 14 : 28 / depth - 1;
    const crowded = KINDS.map(kind => this.isCrowded(marks.filter(index => lane.shapes[index].kind === kind.index)));
    if (crowded[0]) crowded[KINDS.findIndex(kind => kind.key === 'omitted')] = true;
    for (const index of marks) {
      const shape = lane.shapes[index], { key, occurs } = KINDS[shape.kind];
      const x = frame.x(lane.at[index]), other = frame.x(lane.at[index] + shape.other);
      const isBar = hasBars && (occurs || key === 'rejected');
      const y = isBar && occurs && depth > 1 ? 12 + rows.get(index) * (height + 1) + height / 2 : BASELINE;
      if (key === 'vacated' && Math.abs(other - x) < 9) continue;
      if (isBar) this.drawBar(key, Math.max(x, -9), Math.min(x + length, frame.width + 9), y, height);
      if (crowded[shape.kind]) this.add(`tick ${key}`, `M${x} ${BASELINE + TICKS[key][0]}v${TICKS[key][1]}`);
      else if (!isBar || key !== 'on') this.add(`mark ${key}`, SYMBOLS[key](x, y));
      if (occurs && key !== 'on' && shape.other !== 0 && !crowded[shape.kind]) this.drawArrow(key, x, other, y, Math.sign(shape.other));
      this.targets.push({ left: x, right: isBar ? x + length : x, y, height: isBar ? height : 0, choice: lane.choice(index) });
    }
  }

  drawBar(key, left, right, y, height) {
    const text = this.lane.lastsText;
    this.add(`span ${key}`, `M${left} ${y - height / 2}H${right}v${height}H${left}z`);
    if (height >= 12 && right - left > text.length * 7 + 16) {
      this.labels.push(svg('text', { class: 'number', x: (left + right) / 2, y: y + 4 }, text));
    }
  }

  /** Whether most marks of a kind would overlap their neighbour. */
  isCrowded(marks) {
    const { lane, frame } = this;
    const close = marks.filter((index, place) => place > 0 && lane.at[index] - lane.at[marks[place - 1]] < 8 * frame.perPixel);
    return close.length > Math.max(marks.length / 2, 2);
  }

  /** Gives bars that run at the same time a row each, of at most four. */
  stack(marks) {
    const { lane } = this, ends = [], rows = new Map();
    for (const index of marks.filter(each => KINDS[lane.shapes[each].kind].occurs)) {
      const free = ends.findIndex(end => end <= lane.at[index]);
      const row = free >= 0 ? free : ends.length < 4 ? ends.length : ends.indexOf(Math.min(...ends));
      ends[row] = lane.at[index] + lane.lasts;
      rows.set(index, row);
    }
    return rows;
  }

  /** From a mark back to its due time; only the head, if that is too near to tell apart. */
  drawArrow(key, x, due, y, way) {
    if (Math.abs(due - x) < 9) {
      this.add(`arrow ${key}`, `M${x - 3 * way} ${y - 12}h${8 * way}m${-3 * way} -3l${3 * way} 3l${-3 * way} 3`);
      return;
    }
    const end = clamp(due, -40, this.frame.width + 40), start = clamp(x, -40, this.frame.width + 40), tip = BASELINE - 7;
    const bend = way * Math.min(Math.abs(end - start) / 2, 10);
    this.add(`arrow ${key}`, `M${start} ${y - 7}Q${start} 7 ${start + bend} 7H${end - bend}Q${end} 7 ${end} ${tip}m-3 -4l3 4l3 -4`);
  }

  /** What a click at a point means. */
  find(x, y) {
    const across = target => Math.max(target.left - x, x - target.right, 0);
    const distance = target => across(target) + Math.abs(target.y - y) / 20 - (!target.isCount && this.stands(target) ? 2 : 0);
    return this.targets.filter(target => across(target) <= 12).sort((one, other) => distance(one) - distance(other))[0];
  }

  /** Whether a target is drawn over its neighbours, as a shifted mark is over the ticks around it. */
  stands(target) {
    return ['shifted', 'moved', 'rejected'].includes(KINDS[this.lane.shapes[target.choice.index].kind].key);
  }

  outline(chosen) {
    const target = this.targets.find(each => (each.isCount
      ? each.choice.from <= chosen.from && chosen.from < each.choice.to
      : each.choice.index === chosen.index));
    if (!target) return null;
    const [width, height] = target.isCount ? [1, 14] : target.height ? [4, target.height / 2 + 4] : [10, 10];
    const [left, right] = [target.left - width, target.right + width].map(x => clamp(x, -20, this.frame.width + 20));
    return svg('rect', { class: 'outline', x: left, y: target.y - height, width: right - left, height: 2 * height, rx: width });
  }

  /** Backgrounds first, and the rarer kinds last. */
  elements() {
    const rank = name => ['count', 'span', 'tick', 'arrow', 'mark'].indexOf(name.split(' ')[0]) * 2 + (name.endsWith(' on') ? 0 : 1);
    const paths = [...this.paths].sort(([one], [other]) => rank(one) - rank(other)).map(([name, d]) => svg('path', { class: name, d }));
    return [...paths, ...this.labels, state.chosen?.lane === this.lane && this.outline(state.chosen)].filter(each => each);
  }
}
