// The explanation of what is chosen: a mark, a count or a day.
'use strict';

(() => {
  const NO_ROOM = `The page had no room for its reasons. The command vclock ${isPlan ? 'plan' : 'why'} prints them.`;

  /** Text in which no time is broken across lines. */
  const prose = text => text.split(/(\w{3} \d{4}-\d\d-\d\d [\d:.]+ [+-]\d\d:\d\d)/)
    .map((part, index) => (index % 2 ? html('time', {}, part) : part));

  const heading = (lane, text) => html('h2', { id: 'headline' },
    html('bdi', { class: lane.id.length > 60 ? 'long' : '' }, lane.id), html('span', {}, prose(text)));

  const tallies = counts => html('ul', { class: 'tallies' },
    kindsIn(counts).map(kind => html('li', {}, icon(kind.key), html('b', {}, grouped(counts[kind.index])), kind.name)));

  const about = lane => html('div', { class: 'about' }, html('h3', {}, 'Schedule'), html('p', {}, lane.about),
    lane.flags.length > 0 && html('p', { class: 'flags' }, lane.flags.map(flag => html('bdi', {}, flag))));

  const action = (name, click) => html('button', { type: 'button', class: 'action', click }, name);

  function showDay(instant) {
    update({ chosen: dayChoice(instant) });
    byId('close').focus({ preventScroll: true });
  }

  function ofMark({ lane, index, from }) {
    const mark = lane.mark(index), { kind, due, lands } = mark, [headline, ...reasons] = lane.explain(mark);
    const bare = ` at ${lane.zone.print(lands)}${lands === due ? '' : `, due at ${lane.zone.print(due)}`}`;

    // A shift is shown with its due time, and with some room around both.
    const [first, last] = [Math.min(due, lands), Math.max(due, lands + lane.lasts)], margin = Math.max((last - first) / 2, HOUR);
    return [
      html('p', { class: 'tag' }, icon(kind.key), kind.name, kind.occurs && lane.lasts > 0 && `, lasting ${spanText(lane.lasts)}`),
      heading(lane, headline ?? bare),
      headline
        ? html('ol', { id: 'reasons' }, reasons.map(reason => html('li', {}, prose(reason))))
        : html('p', {}, NO_ROOM),
      html('p', {}, action('Zoom to it', () => update({ view: clipped({ from: first - margin, to: last + margin }) })), ' ',
        action('List its day', () => showDay(from))),
      about(lane),
    ];
  }

  function ofCount({ lane, from, to }) {
    return [
      html('p', { class: 'tag' }, 'count'),
      heading(lane, ` from ${pageZone.print(from)} to ${pageZone.print(to)}`),
      tallies(lane.count(lane.before(from), lane.before(to))),
      action('Zoom to them', () => update({ view: within({ from, to }) })),
      agenda.ofCount({ lane, from, to }),
      about(lane),
    ];
  }

  const ofDay = chosen => [
    html('h2', {}, longDate(chosen.day.wall)),
    ...changesIn(chosen.from, chosen.to)
      .map(change => html('p', { class: 'clocks' }, icon('change'), `In ${change.zone.id}, ${change.text}.`)),
    ...agenda.ofDay(chosen),
  ];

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
    byId('details').scrollTop = 0;
  });
})();
