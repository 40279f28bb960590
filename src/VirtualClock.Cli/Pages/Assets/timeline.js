// The timeline: its axis, a row for each lane, and moving through it by button, pointer and key.
'use strict';

/** The view in pixels. A margin on each side keeps the first and last symbols whole. */
class Frame {
  static MARGIN = 8;

  constructor({ from, to }, width) {
    Object.assign(this, { from, to, width, perPixel: (to - from) / (width - 2 * Frame.MARGIN), covers: new Map() });
  }

  x(instant) {
    return Math.round((instant - this.from) / this.perPixel * 10) / 10 + Frame.MARGIN;
  }

  /** As x, but no further than the view's ends. */
  edge(instant) {
    return this.x(clamp(instant, this.from, this.to));
  }

  cover(unit) {
    if (!this.covers.has(unit)) this.covers.set(unit, unit.cover(this.from, this.to, pageZone));
    return this.covers.get(unit);
  }
}

const timeline = (() => {
  const ZOOMS = [['Year', Units.year], ['Month', Units.month], ['Week', Units.week], ['Day', Units.day]];
  const rows = new Map(), inSight = new Set();
  let frame, names, current = allLanes[0], drag = null, isPrinting = false;

  // The paper's width is not known while the lanes are drawn for it, so the style gives them this one.
  const PRINTED_WIDTH = 500;

  const isView = ({ from, to }) => from === state.view.from && to === state.view.to;
  const sees = instant => instant >= state.view.from && instant < state.view.to;

  /** What zooming keeps in sight. */
  function focalPoint(otherwise = state.view.from) {
    return state.chosen && sees(state.chosen.from) ? state.chosen.from : otherwise;
  }

  const roundView = (unit, instant) => clipped(unit.around(instant, pageZone));

  /** The round unit that is in view, if it is one. */
  const unitInView = () => ZOOMS.map(([, unit]) => unit).findLast(unit => isView(roundView(unit, state.view.from)));

  function zoomBy(factor, pivot) {
    const { from, to } = state.view;
    update({ view: within({ from: pivot - (pivot - from) * factor, to: pivot + (to - pivot) * factor }) });
  }

  function step(way) {
    const { from, to } = state.view, unit = unitInView(), move = (to - from) * way;
    if (way < 0 ? from <= data.from : to >= data.to) return;
    update({ view: unit ? roundView(unit, way < 0 ? from - 1 : to) : within({ from: from + move, to: to + move }) });
  }

  /** Chooses something, and moves the view if that is outside it. */
  function reveal(chosen) {
    const unit = unitInView(), half = (state.view.to - state.view.from) / 2;
    const view = unit ? roundView(unit, chosen.from) : within({ from: chosen.from - half, to: chosen.from + half });
    update(sees(chosen.from) ? { chosen } : { chosen, view });
    show(chosen.lane);
  }

  /** Scrolls a lane into sight, which on a narrow screen is above the explanation. */
  function show(lane) {
    makeCurrent(lane);
    rows.get(lane).element.scrollIntoView({ block: 'nearest' });
  }

  function rangeText() {
    const { from, to } = state.view, [first, last, end] = [from, to - 1, to].map(instant => fieldsOf(pageZone.wall(instant)));
    const fills = unit => isView(unit.around(from, pageZone));
    const date = (at, withYear = true) => `${at.day} ${MONTHS[at.month].slice(0, 3)}${withYear ? ` ${at.year}` : ''}`;
    if (fills(Units.year)) return String(first.year);
    if (fills(Units.month)) return `${MONTHS[first.month]} ${first.year}`;
    if (fills(Units.day)) return longDate(pageZone.wall(from));
    if (first.iso === last.iso) return `${date(first)}, ${first.clock} to ${end.clock}`;
    return `${date(first, first.year !== last.year)} to ${date(last)}`;
  }

  const gridUnit = () => unitOfAtLeast(48 * frame.perPixel);

  /** A label for each stretch of the grid or, where that is weeks and there is room, the number of each day. */
  function axisLabels() {
    const unit = gridUnit(), room = tick => frame.edge(tick.to) - frame.edge(tick.from);
    if (unit === Units.week && DAY / frame.perPixel >= 18) {
      return frame.cover(Units.day).filter(day => room(day) > 16).map(day => svg(
        'text', { x: frame.edge(day.from) + room(day) / 2, y: 32, 'text-anchor': 'middle' }, String(fieldsOf(day.wall).day)));
    }
    return frame.cover(unit).filter(tick => room(tick) > 40 && (tick.from >= frame.from || (unit.length >= DAY && unit !== Units.week)))
      .map(tick => svg('text', { x: frame.edge(tick.from) + 5, y: 32 }, unit.label(pageZone.wall(tick.from))));
  }

  function drawAxis() {
    const changes = pageZone.changesIn(frame.from, frame.to).flatMap((change, _, all) => {
      const x = frame.x(change.at), minutes = change.offset - pageZone.offsetAt(change.at - 1) / MINUTE, isLeft = x > frame.width - 90;
      const size = Math.abs(minutes) % 60 ? `${Math.abs(minutes)}m` : `${Math.abs(minutes) / 60}h`;
      const attributes = { class: 'change', x: x + (isLeft ? -8 : 8), y: 14, 'text-anchor': isLeft ? 'end' : 'start' };
      return all.length * 20 > frame.width ? [] : [
        svg('path', { class: 'mark change', d: SYMBOLS.change(x, 10) }, svg('title', {}, change.text)),
        all.length * 130 < frame.width && svg('text', attributes, `clocks ${minutes < 0 ? '\u2212' : '+'}${size}`),
      ];
    });
    byId('axis').replaceChildren(...background(pageZone, 20).slice(0, -1), ...axisLabels(), ...changes.filter(each => each));
  }

  /** The weekends, the grid, and last a line for each change of offset. */
  function background(zone, top = 0) {
    const lines = (name, instants) => svg('path', { class: name, d: instants.map(at => `M${frame.x(at)} ${top}V44`).join('') });
    const days = DAY / frame.perPixel < 6 ? [] : frame.cover(Units.day).filter(day => fieldsOf(day.wall).weekday > 4);
    const edge = instant => frame.edge(instant);
    const changes = [...new Set([pageZone, zone])].flatMap(each => each.changesIn(frame.from, frame.to));
    return [
      svg('path', { class: 'weekend', d: days.map(day => `M${edge(day.from)} ${top}H${edge(day.to)}V44H${edge(day.from)}z`).join('') }),
      lines('grid', frame.cover(gridUnit()).map(tick => tick.from).filter(at => at >= frame.from)),
      lines('clocks', changes.length * 20 > frame.width ? [] : changes.map(change => change.at)),
    ];
  }

  function drawRow(row) {
    if (!frame) return;
    row.picture = new LanePicture(row.lane, frame);
    row.track.replaceChildren(svg('svg', { 'aria-hidden': true }, background(row.lane.zone), row.picture.elements()));
  }

  function draw() {
    frame = new Frame(state.view, isPrinting ? PRINTED_WIDTH : Math.max(byId('axis').getBoundingClientRect().width, 50));
    byId('tip').hidden = true;
    byId('range').textContent = rangeText();
    byId('earlier').setAttribute('aria-disabled', state.view.from <= data.from);
    byId('later').setAttribute('aria-disabled', state.view.to >= data.to);
    const pressed = zoomButtons.find(({ view }) => isView(view(state.view.from)));
    zoomButtons.forEach(each => each.button.setAttribute('aria-pressed', each === pressed));
    drawAxis();
    showNames();
    (isPrinting ? state.lanes.map(lane => rows.get(lane)) : inSight).forEach(drawRow);
  }

  // Paper has room for whole ids.
  function showNames() {
    const { width, paddingLeft, paddingRight } = getComputedStyle(byId('shown'));
    const pixels = parseFloat(width) - parseFloat(paddingLeft) - parseFloat(paddingRight);
    const wanted = shortNames(isPrinting ? Infinity : pixels, parseFloat(getComputedStyle(byId('lanes')).fontSize));
    if (wanted !== names) rows.forEach(row => (row.name.textContent = wanted.get(row.lane.id)));
    names = wanted;
  }

  function setPrinting(isOn) {
    isPrinting = isOn;
    rows.forEach(row => row.track.replaceChildren());
    draw();
  }

  /** The lanes are one stop for the Tab key. */
  function makeCurrent(lane) {
    rows.get(current)?.track.setAttribute('tabindex', -1);
    rows.get(current = lane)?.track.setAttribute('tabindex', 0);
  }

  function onKey(event, lane) {
    const mine = state.chosen?.lane === lane ? state.chosen : null;
    const choose = (owner, index) => index >= 0 && reveal(owner.choice(index));
    const seek = (index, way) => lane.seek(index, way, isShown), fromHere = () => seek(lane.before(focalPoint()), 1);
    const cross = way => {
      const other = state.lanes[clamp(state.lanes.indexOf(lane) + way, 0, state.lanes.length - 1)], index = other.nearest(focalPoint());
      rows.get(other).track.focus();
      if (index >= 0 && sees(other.mark(index).at)) choose(other, index);
    };
    const action = {
      ArrowRight: () => choose(lane, mine ? seek(mine.index >= 0 ? mine.index + 1 : lane.before(mine.to), 1) : fromHere()),
      ArrowLeft: () => choose(lane, seek((mine?.index ?? lane.before(mine?.from ?? state.view.to)) - 1, -1)),
      Enter: () => choose(lane, mine?.index ?? fromHere()),
      Home: () => choose(lane, seek(0, 1)),
      End: () => choose(lane, seek(lane.length - 1, -1)),
      ArrowUp: () => cross(-1),
      ArrowDown: () => cross(1),
      PageUp: () => step(-1),
      PageDown: () => step(1),
    }[event.key === ' ' ? 'Enter' : event.key];
    if (!action || !isPlain(event)) return;
    event.preventDefault();
    action();
  }

  function pointAt(event, row) {
    const box = row.track.getBoundingClientRect();
    return row.picture?.find(event.clientX - box.left, event.clientY - box.top);
  }

  function onMove(event, row) {
    if (drag && event.buttons && (drag.hasMoved ||= Math.abs(event.clientX - drag.x) > 4)) {
      const move = (drag.x - event.clientX) * frame.perPixel;
      update({ view: within({ from: drag.view.from + move, to: drag.view.to + move }) });
    } else {
      hover(event, row, event.pointerType !== 'touch' && pointAt(event, row));
    }
  }

  function hover({ clientX, clientY }, row, target) {
    const tip = byId('tip');
    row.track.classList.toggle('over', Boolean(target));
    tip.hidden = !target;
    if (!target) return;
    tip.replaceChildren(...row.picture.hoverText(target).map(line => html('div', { dir: 'auto' }, line)));
    const { clientWidth, clientHeight } = document.documentElement, isAbove = clientY + 18 + tip.offsetHeight > clientHeight;
    const [x, y] = [Math.min(clientX + 8, clientWidth - tip.offsetWidth - 4), isAbove ? clientY - tip.offsetHeight - 10 : clientY + 18];
    tip.style.translate = `${Math.max(x, 0)}px ${Math.max(y, 0)}px`;
  }

  // Not when the finger lifts: the click that follows would land on the explanation that has opened under it.
  function onClick(event, row) {
    if (drag?.hasMoved) return;
    update({ chosen: pointAt(event, row)?.choice ?? null });
    if (state.chosen) show(row.lane);
  }

  function makeRow(lane) {
    const row = { lane };
    row.track = html('div', {
      class: 'track', tabindex: -1, role: 'application', 'aria-roledescription': 'lane',
      'aria-label': `${lane.id}: ${countsText(lane.totals) || 'nothing'}. Arrow keys choose a mark.`,
      focus: () => makeCurrent(lane),
      keydown: event => onKey(event, lane),
      pointerdown: event => {
        drag = { x: event.clientX, view: state.view };
        row.track.setPointerCapture(event.pointerId);
      },
      pointermove: event => onMove(event, row),
      pointerleave: event => hover(event, row, null),
      click: event => onClick(event, row),
    });
    const name = html('div', { class: 'name', title: `${lane.id}\n${lane.about}` },
      row.name = html('bdi'), html('small', {}, grouped(occurrencesIn(lane.totals))));
    row.element = html('div', { class: 'lane' }, name, row.track);
    return row;
  }

  function showLanes() {
    const shown = new Set(state.lanes);
    rows.forEach((row, lane) => row.element.toggleAttribute('hidden', !shown.has(lane)));
    if (!shown.has(current)) makeCurrent(state.lanes[0]);
    byId('shown').textContent = (shown.size < rows.size ? `${grouped(shown.size)} of ` : '') + counted(rows.size, 'entry', 'entries');
    byId('nothing').hidden = shown.size > 0;
    byId('nothing').textContent = rows.size ? 'No entry matches the filter.' : 'There are no entries.';
  }

  const length = data.to - data.from;
  const zoomButtons = [
    { name: Math.abs(length - 365.5 * DAY) <= DAY ? 'Year' : 'All', view: () => wholeView },
    ...ZOOMS.filter(([, unit]) => unit.length * 1.1 < length).map(([name, unit]) => ({ name, view: at => roundView(unit, at) })),
  ].map(({ name, view }) => ({
    view, button: html('button', { type: 'button', click: () => update({ view: view(focalPoint()) }) }, name),
  }));

  const zoom = way => zoomBy(way > 0 ? 1 / 2 : 2, focalPoint((frame.from + frame.to) / 2));
  byId('zoom').append(
    html('button', { type: 'button', 'aria-label': 'Zoom out', click: () => zoom(-1) }, '\u2212'),
    ...zoomButtons.map(each => each.button),
    html('button', { type: 'button', 'aria-label': 'Zoom in', click: () => zoom(1) }, '+'));
  byId('earlier').addEventListener('click', () => step(-1));
  byId('later').addEventListener('click', () => step(1));
  byId('lanes').addEventListener('wheel', event => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const x = clamp(event.clientX - byId('axis').getBoundingClientRect().left - Frame.MARGIN, 0, frame.width);
    zoomBy(Math.exp(clamp(event.deltaY, -50, 50) / 100), frame.from + x * frame.perPixel);
  }, { passive: false });

  // Only the rows in sight are drawn, so a thousand lanes cost no more than ten.
  const rowOf = new Map();
  const sight = new IntersectionObserver(seen => seen.forEach(({ target, isIntersecting }) => {
    const row = rowOf.get(target);
    inSight[isIntersecting ? 'add' : 'delete'](row);
    if (isIntersecting) drawRow(row);
    else if (!isPrinting) row.track.replaceChildren();
  }), { root: byId('lanes'), rootMargin: '200px' });
  for (const row of allLanes.map(makeRow)) {
    rows.set(row.lane, row);
    rowOf.set(row.element, row);
    byId('lanes').append(row.element);
    sight.observe(row.element);
  }
  const letters = allLanes.reduce((most, lane) => Math.max(most, lane.id.length), 0);
  byId('lanes').style.cssText = `--letters: ${letters}; --printed: ${PRINTED_WIDTH}px`;
  byId('lanes').classList.toggle('long', letters > 10);
  addEventListener('beforeprint', () => setPrinting(true));
  addEventListener('afterprint', () => setPrinting(false));
  matchMedia('print').addEventListener('change', ({ matches }) => setPrinting(matches));
  makeCurrent(current);
  new ResizeObserver(draw).observe(byId('lanes'));

  listeners.push(changes => {
    if (changes.lanes) showLanes();
    if (frame) draw();
  });
  return { zoom, reveal, show };
})();
