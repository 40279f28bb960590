// Draws one lane of the timeline: symbols where there is room, ticks where there is less, and counts where there is none.
'use strict';

const BASELINE = 27;

/** Where a kind's tick starts, and its length. */
const TICKS = {
  on: [-7, 12], shifted: [-14, 19], moved: [-14, 6], vacated: [8, 2],
  omitted: [8, 5], rejected: [0, 14], delayed: [-14, 6], skipped: [0, 14],
};

class LanePicture {
  /** The frame has the view, its width in pixels, and x(instant). */
  constructor(lane, frame) {
    Object.assign(this, { lane, frame, paths: new Map(), labels: [], targets: [] });
    const bins = frame.cover(unitOfAtLeast(24 * frame.perPixel)).map(inside);
    const marks = this.reachingIn(lane.before(bins[0].from) - 1, -1).reverse();
    for (const bin of bins) {
      const [first, end] = [lane.before(bin.from), lane.before(bin.to)], counts = shownOf(lane.count(first, end));
      if (sum(counts) > Math.max((bin.to - bin.from) / frame.perPixel / 1.7, 1)) this.drawCount(bin, counts);
      else if (sum(counts) > 0) marks.push(...lane.between(first, end, isShown));
    }
    this.drawMarks([...marks, ...this.reachingIn(lane.before(bins.at(-1).to), 1)]);
  }

  /** Of the marks beyond one end of the view, only the few nearest whose bar or arrow reaches into it are drawn. */
  reachingIn(index, step) {
    const { lane, frame } = this, found = [], reach = Math.max(lane.lasts, lane.longestShift);
    for (let tried = 0; tried < 500 && found.length < 8; tried++, index += step) {
      const mark = (index = lane.seek(index, step, kind => kind.occurs && isShown(kind))) >= 0 && lane.mark(index);
      if (!mark || mark.at < frame.from - reach || mark.at > frame.to + reach) break;
      if (step < 0 ? Math.max(mark.at + lane.lasts, mark.due) > frame.from : mark.due < frame.to) found.push(mark);
    }
    return found;
  }

  add(className, path) {
    this.paths.set(className, (this.paths.get(className) ?? '') + path);
  }

  drawCount(bin, counts) {
    const { frame, lane } = this, occurrences = occurrencesIn(counts);
    const [left, right] = [frame.edge(bin.from) + 1, frame.edge(bin.to) - 1];
    if (right <= left) return;
    this.add(occurrences ? 'count' : 'count empty', `M${left} 9H${right}v26H${left}z`);
    const odd = kindsIn(counts).find(kind => kind.key !== 'on' && kind.key !== 'vacated');
    if (odd && right - left > 12) this.add(`mark ${odd.key}`, SYMBOLS[odd.key]((left + right) / 2, 8));
    const number = occurrences || sum(counts), text = right - left > grouped(number).length * 7 + 6 ? grouped(number) : compact(number);
    if (right - left > text.length * 5.5) {
      this.labels.push(svg('text', { class: occurrences ? 'number' : 'number empty', x: (left + right) / 2, y: 27 }, text));
    }
    this.targets.push({ left, right, y: 22, choice: { lane, ...bin }, counts });
  }

  drawMarks(marks) {
    const { lane, frame } = this, length = lane.lasts / frame.perPixel, hasBars = length >= 7;
    const rows = hasBars ? this.stack(marks) : new Map(), depth = Math.max(0, ...rows.values()) + 1;
    const height = depth === 1 ? 14 : 28 / depth - 1;
    const crowded = KINDS.map(kind => this.isCrowded(marks.filter(mark => mark.kind === kind)));
    if (crowded[0]) crowded[KINDS.findIndex(kind => kind.key === 'omitted')] = true;
    for (const mark of marks) {
      const { key, occurs, index } = mark.kind, x = frame.x(mark.at);
      const isBar = hasBars && (occurs || (key === 'rejected' && mark.at === mark.lands));
      const y = isBar && occurs && depth > 1 ? 12 + rows.get(mark) * (height + 1) + height / 2 : BASELINE;
      if (key === 'vacated' && Math.abs(frame.x(mark.lands) - x) < 9) continue;
      if (isBar) this.drawBar(key, Math.max(x, -9), Math.min(x + length, frame.width + 9), y, height);
      if (crowded[index]) this.add(`tick ${key}`, `M${x} ${BASELINE + TICKS[key][0]}v${TICKS[key][1]}`);
      else if (!isBar || key !== 'on') this.add(`mark ${key}`, SYMBOLS[key](x, y));
      const way = occurs && key !== 'on' && !crowded[index] && Math.sign(mark.at - mark.due);
      if (way) this.drawArrow(key, frame.x(mark.due), x, y, way);
      this.targets.push({ left: x, right: isBar ? x + length : x, y, height: isBar ? height : 0, choice: lane.choice(mark.index), mark });
    }
  }

  drawBar(key, left, right, y, height) {
    const text = spanText(this.lane.lasts);
    this.add(`span ${key}`, `M${left} ${y - height / 2}H${right}v${height}H${left}z`);
    if (height >= 12 && right - left > text.length * 7 + 16) {
      this.labels.push(svg('text', { class: 'number', x: (left + right) / 2, y: y + 4 }, text));
    }
  }

  /** Whether most marks of a kind would overlap their neighbour. */
  isCrowded(marks) {
    const close = marks.filter((mark, place) => place > 0 && mark.at - marks[place - 1].at < 8 * this.frame.perPixel);
    return close.length > Math.max(marks.length / 2, 2);
  }

  /** Gives bars that run at the same time a row each, of at most four. */
  stack(marks) {
    const { lane } = this, ends = [], rows = new Map();
    for (const mark of marks.filter(each => each.kind.occurs)) {
      const free = ends.findIndex(end => end <= mark.at);
      const row = free >= 0 ? free : ends.length < 4 ? ends.length : ends.indexOf(Math.min(...ends));
      ends[row] = mark.at + lane.lasts;
      rows.set(mark, row);
    }
    return rows;
  }

  /** From a due time to the mark that it became; a short straight one, if they are too near to tell apart. */
  drawArrow(key, due, x, y, way) {
    if (Math.abs(due - x) < 9) {
      this.add(`arrow ${key}`, `M${x - 5 * way} ${y - 12}h${8 * way}m${-3 * way} -3l${3 * way} 3l${-3 * way} 3`);
      return;
    }
    const [start, end] = [due, x].map(each => clamp(each, -40, this.frame.width + 40)), tip = Math.max(y - 8, 12);
    const bend = way * Math.min(Math.abs(end - start) / 2, 10);
    this.add(`arrow ${key}`, `M${start} ${BASELINE - 6}Q${start} 7 ${start + bend} 7H${end - bend}Q${end} 7 ${end} ${tip}m-3 -4l3 4l3 -4`);
  }

  /** What is at a point. A mark that stands out, as a shifted one does among ticks, is easier to hit. */
  find(x, y) {
    const across = target => Math.max(target.left - x, x - target.right, 0);
    const stands = ({ mark }) => mark && (mark.kind.isUrgent || mark.kind.key === 'shifted');
    const distance = target => across(target) + Math.abs(target.y - y) / 20 - (stands(target) ? 2 : 0);
    return this.targets.filter(target => across(target) <= 12).sort((one, other) => distance(one) - distance(other))[0];
  }

  /** The lines that are shown while the pointer is over a target. */
  hoverText({ mark, counts, choice }) {
    const print = instant => pageZone.print(instant);
    if (!mark) return [this.lane.id, countsText(counts), `from ${print(choice.from)}`, `to ${print(choice.to)}`];
    const { kind, due, lands } = mark, lasts = kind.occurs && this.lane.lasts > 0 ? `, lasting ${spanText(this.lane.lasts)}` : '';
    return kind.key === 'vacated'
      ? [this.lane.id, `due ${print(due)}`, `shifted to ${print(lands)}`]
      : [this.lane.id, print(lands), kind.name + lasts, ...(due === lands ? [] : [`due ${print(due)}`])];
  }

  outline(chosen) {
    const target = this.targets.find(({ mark, choice }) => (
      mark ? mark.index === chosen.index : choice.from <= chosen.from && chosen.from < choice.to));
    if (!target) return null;
    const [width, height] = !target.mark ? [1, 14] : target.height ? [4, target.height / 2 + 4] : [10, 10];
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
