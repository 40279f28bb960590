// The calendar: a grid for each month, with what the lanes that are shown have on each day.
'use strict';

(() => {
  const SHADES = 4, MOST_MONTHS = 13, MOST_NAMED = 3;
  const allMonths = Units.month.cover(wholeView.from, wholeView.to, pageZone);
  const isRoomy = data.to - data.from < 45 * DAY;
  let months = [], days = [], current = null, labels = null;

  /** A window of several years has its calendar follow the timeline. */
  function monthsInView() {
    if (allMonths.length <= MOST_MONTHS) return allMonths;
    const { from, to } = state.view, at = state.chosen?.from >= from && state.chosen.from < to ? state.chosen.from : from;
    const { year } = fieldsOf(pageZone.wall(at));
    return allMonths.filter(month => fieldsOf(month.wall).year === year);
  }

  function countDays() {
    days = Units.day.cover(Math.max(months[0].from, data.from), Math.min(months.at(-1).to, wholeView.to), pageZone)
      .map(day => ({ ...day, ...inside(day), counts: noCounts(), running: 0, changes: [] }));
    for (const lane of state.lanes) {
      let first = lane.before(days[0].from);
      for (const day of days) {
        const end = lane.before(day.to);
        if (end > first) lane.count(first, end).forEach((count, kind) => (day.counts[kind] += count));
        if (lane.lasts > 0) day.running += occurrencesIn(shownOf(lane.count(lane.before(day.from - lane.lasts + 1), first)));
        first = end;
      }
    }
    for (const change of changesIn(days[0].from, days.at(-1).to)) days.find(day => change.at < day.to).changes.push(change);
    days.forEach(day => (day.counts = shownOf(day.counts)));
  }

  const loadOf = day => occurrencesIn(day.counts) + day.running;

  // On a narrow screen, the day is kept above the explanation.
  function choose(day) {
    update({ chosen: dayChoice(day.from), view: clipped(day) });
    current.button.scrollIntoView({ block: 'nearest' });
  }

  function onKey(event, day) {
    const move = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -7, ArrowDown: 7, PageUp: -28, PageDown: 28, Home: -999, End: 999 }[event.key];
    if (!move || !isPlain(event)) return;
    event.preventDefault();
    days[clamp(days.indexOf(day) + move, 0, days.length - 1)].button.focus();
  }

  /** The days are one stop for the Tab key. */
  function makeCurrent(day) {
    current?.button.setAttribute('tabindex', -1);
    (current = day).button.setAttribute('tabindex', 0);
  }

  function names(day) {
    const keyOf = group => (group.isRunning ? 'running' : group.kind.key);
    const all = state.lanes.flatMap(lane => lane.groupsIn(day).filter((group, _, own) => !group.isRunning || own.length === 1))
      .sort((one, other) => rankOf(one) - rankOf(other));
    const rest = all.splice(all.length > MOST_NAMED + 1 ? MOST_NAMED : all.length);
    return html('span', { class: 'names' }, all.map(group => {
      const times = occurrencesIn(group.counts) || sum(group.counts);
      return html('span', { class: group.kind.occurs ? '' : 'absent' },
        icon(keyOf(group)), html('bdi', {}, labels.get(group.lane.id)), times > 1 && html('small', {}, `\u00d7${compact(times)}`));
    }), rest.length > 0 && html('span', {}, html('small', {}, `and ${grouped(rest.length)} more`),
      [...new Set(rest.filter(group => group.kind.isUrgent).map(keyOf))].map(icon)));
  }

  function dayButton(day, most) {
    const changes = day.changes.map(each => `In ${each.zone.id}, ${each.text}`);
    const nothing = state.lanes.length < allLanes.length || state.hidden.includes(true) ? 'nothing that is shown' : 'nothing';
    const counts = [countsText(day.counts), day.running && `${grouped(day.running)} still running`].filter(each => each);
    const label = [`${longDate(day.wall)}: ${counts.join('; ') || nothing}`, ...changes];
    const keys = [...kindsIn(day.counts).map(kind => kind.key), ...(day.running ? ['running'] : [])];
    return day.button = html('button', {
      type: 'button', tabindex: -1, 'aria-label': label.join('. '), title: label.join('\n'), 'data-date': fieldsOf(day.wall).iso,
      class: `day shade${Math.ceil(SHADES * loadOf(day) / most)}${day.changes.length ? ' changes' : ''}`,
      click: () => choose(day), keydown: event => onKey(event, day), focus: () => makeCurrent(day),
    },
    html('span', { class: 'date' }, String(fieldsOf(day.wall).day), day.changes.length > 0 && icon('change')),
    html('span', { class: 'symbols' }, keys.slice(0, 3).map(icon)), isRoomy && names(day));
  }

  function monthGrid(month, most) {
    const { year, month: number, weekday } = fieldsOf(month.wall), own = new Map(days.map(day => [day.wall, day]));
    const cells = Array.from({ length: weekday }, () => html('span'));
    for (let wall = month.wall; wall < Units.month.next(month.wall); wall += DAY) {
      cells.push(own.has(wall) ? dayButton(own.get(wall), most) : html(
        'span', { class: 'day outside', 'aria-hidden': true }, html('span', { class: 'date' }, String(fieldsOf(wall).day))));
    }

    // A short window has large cells, so the weeks outside it are left out.
    const weeks = Array.from({ length: Math.ceil(cells.length / 7) }, (_, week) => cells.slice(week * 7, week * 7 + 7))
      .filter(week => !isRoomy || week.some(cell => cell.tagName === 'BUTTON'));
    return html('div', { class: 'month', role: 'group', 'aria-label': `${MONTHS[number]} ${year}` },
      html('h3', {}, MONTHS[number], (number === 0 || month === months[0]) && html('span', {}, ` ${year}`)),
      html('div', { class: 'days' },
        WEEKDAYS.map(name => html('span', { class: 'weekday', 'aria-hidden': true }, name.slice(0, isRoomy ? 3 : 1))), weeks.flat()));
  }

  function draw() {
    const wall = current?.wall, hadFocus = current?.button === document.activeElement;
    countDays();
    const most = days.reduce((best, day) => Math.max(best, loadOf(day)), 0);
    byId('months').classList.toggle('roomy', isRoomy);
    byId('months').replaceChildren(...months.map(month => monthGrid(month, Math.max(most, 1))));
    byId('calendar-title').textContent = months === allMonths ? 'Calendar' : `Calendar of ${fieldsOf(months[0].wall).year}`;
    byId('scale').replaceChildren(...(most === 0 ? [] : [
      '0', ...Array.from({ length: SHADES + 1 }, (_, shade) => html('span', { class: `swatch shade${shade}` })), `${grouped(most)} a day`,
    ]));
    makeCurrent(days.find(day => day.wall === wall) ?? days[0]);
    if (hadFocus) current.button.focus();
  }

  function markView() {
    const { from, to } = state.view, isPart = from > days[0].from + DAY || to < days.at(-1).to - DAY, at = state.chosen?.from;
    for (const day of days) {
      day.button.classList.toggle('in-view', isPart && day.to > from && day.from < to);
      day.button.setAttribute('aria-pressed', at >= day.from && at < day.to);
    }
  }

  // A cell has a seventh of the width, less its symbol, its count and their margins.
  const labelsThatFit = () => (isRoomy ? shortNames(byId('months').clientWidth / 7 - 40, 11.5) : null);

  function refresh(changes) {
    const [wanted, fitting] = [monthsInView(), labelsThatFit()];
    if (changes.lanes || changes.hidden || wanted[0] !== months[0] || fitting !== labels) {
      [months, labels] = [wanted, fitting];
      draw();
    }
    markView();

    // Tab goes on from what was chosen.
    if (changes.chosen) makeCurrent(days.find(day => changes.chosen.from < day.to) ?? current);
  }

  listeners.push(refresh);
  addEventListener('resize', () => refresh({}));
})();
