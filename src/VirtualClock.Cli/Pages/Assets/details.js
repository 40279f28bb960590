// The explanation of what is chosen: a mark, a count or a day.
'use strict';

(() => {
  const MOST_LISTED = 100;

  const clockOf = instant => fieldsOf(pageZone.wall(instant)).clock;

  /** Text in which no time is broken across lines. */
  const prose = text => text.split(/(\w{3} \d{4}-\d\d-\d\d [\d:.]+ [+-]\d\d:\d\d)/)
    .map((part, index) => (index % 2 ? html('time', {}, part) : part));

  const tallies = counts => html('ul', { class: 'tallies' }, KINDS.filter(kind => counts[kind.index])
    .map(kind => html('li', {}, icon(kind.key), html('b', {}, grouped(counts[kind.index])), kind.name)));

  const about = lane => html('div', { class: 'about' }, html('h3', {}, 'Schedule'), html('p', {}, lane.about),
    lane.flags.length > 0 && html('p', { class: 'flags' }, lane.flags.map(flag => html('bdi', {}, flag))));

  function zoomButton(name, view) {
    const click = () => update({ view });
    return html('button', { type: 'button', class: 'action', click }, name);
  }

  function ofMark({ lane, index, from }) {
    const [headline, ...reasons] = lane.explain(index), { kind, other } = lane.shapes[index], { key, name, occurs } = KINDS[kind];

    // A shift is shown with its due time, and with some room around both.
    const [first, last] = [Math.min(from, from + other), Math.max(from + lane.lasts, from + other)];
    const margin = Math.max((last - first) / 2, HOUR);
    return [
      html('p', { class: 'tag' }, icon(key), name, occurs && lane.lasts > 0 && `, lasting ${lane.lastsText}`),
      html('h2', { id: 'headline' }, html('bdi', {}, lane.id), html('span', {}, prose(headline))),
      html('ol', { id: 'reasons' }, reasons.map(reason => html('li', {}, prose(reason)))),
      zoomButton('Zoom to it', clipped({ from: first - margin, to: last + margin })),
      about(lane),
    ];
  }

  function ofCount({ lane, from, to }) {
    const [first, end] = [lane.before(from), lane.before(to)], isTally = end - first === 1 && lane.shapes[first].counts;
    return [
      html('p', { class: 'tag' }, 'count'),
      html('h2', { id: 'headline' },
        html('bdi', {}, lane.id), html('span', {}, prose(` from ${pageZone.print(from)} to ${pageZone.print(to)}`))),
      tallies(lane.count(first, end)),
      isTally
        ? html('p', {}, 'The page holds only their number. To see each, make a page of a shorter window, or of this entry alone.')
        : zoomButton('Zoom to them', within({ from, to })),
      about(lane),
    ];
  }

  /** A lane's part of a day: its marks if they are few, and else one count. */
  function linesOf(lane, { from, to }) {
    const [first, end] = [lane.before(from), lane.before(to)], shapes = lane.shapes.slice(first, end);
    if (end - first <= 6 && !shapes.some(shape => shape.counts)) {
      return shapes.map(({ kind }, place) => ({
        choice: lane.choice(first + place), when: clockOf(lane.at[first + place]), kind: KINDS[kind], note: kind ? KINDS[kind].name : '',
      })).filter(line => !state.hidden[line.kind.index]);
    }
    const counts = shownOf(lane.count(first, end)), kind = KINDS.find(each => counts[each.index]);
    const note = counted(occurrencesIn(counts) || sum(counts), 'time');
    return kind ? [{ choice: { lane, from, to }, when: '', kind, note }] : [];
  }

  function ofDay(chosen) {
    const lines = state.lanes.flatMap(lane => linesOf(lane, chosen)).sort((one, other) => one.choice.from - other.choice.from);
    const open = choice => () => {
      timeline.reveal(choice);
      byId('close').focus({ preventScroll: true });
    };
    return [
      html('h2', {}, longDate(chosen.day.wall)),
      ...changesIn(chosen.from, chosen.to)
        .map(change => html('p', { class: 'clocks' }, icon('change'), `In ${change.zone.id}, ${change.text}.`)),
      lines.length === 0 && html('p', {}, 'Nothing is due or happens.'),
      html('ul', { id: 'agenda' }, lines.slice(0, MOST_LISTED).map(({ choice, when, kind, note }) => html('li', {},
        html('button', { type: 'button', click: open(choice) },
          html('time', {}, when), icon(kind.key), html('bdi', {}, choice.lane.id), html('small', {}, note))))),
      lines.length > MOST_LISTED && html('p', {}, `And ${grouped(lines.length - MOST_LISTED)} more; filter the entries to see them.`),
    ];
  }

  // Whoever leaves the panel by keyboard goes back to where they came from.
  let opener = null;
  document.addEventListener('focusin', ({ target }) => (opener = byId('details').contains(target) ? opener : target));
  byId('close').addEventListener('click', () => update({ chosen: null }));

  listeners.push(changes => {
    if (!('chosen' in changes || changes.lanes || changes.hidden)) return;
    const { chosen } = state, parts = !chosen ? [] : chosen.day ? ofDay(chosen) : chosen.index >= 0 ? ofMark(chosen) : ofCount(chosen);
    if (!chosen && byId('details').contains(document.activeElement)) opener?.focus();
    byId('chosen').replaceChildren(...parts.filter(part => part));
    byId('help').hidden = Boolean(chosen);
    byId('close').hidden = !chosen;
    document.body.classList.toggle('explaining', Boolean(chosen));
  });
})();
