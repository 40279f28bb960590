// Lists of marks with their times: all that a day has, or all that a count stands for.
'use strict';

const agenda = (() => {
  const MOST_SINGLE = 6;

  /** A list that shows its first items, and has a button for more. */
  function paged(list, total, first, step, items) {
    let left = total;
    const more = html('button', { type: 'button', class: 'action more', click: () => show(step)[0].querySelector('button').focus() });
    function show(count) {
      const added = Array.from({ length: Math.min(count, left) }, () => items.next().value);
      list.append(...added);
      left -= added.length;
      more.textContent = left > step ? `Show ${grouped(step)} more of ${grouped(left)}` : `Show ${grouped(left)} more`;
      more.hidden = left === 0;
      return added;
    }
    show(first);
    return html('div', {}, list, more);
  }

  function* lazily(items, make) {
    for (const item of items) yield make(item);
  }

  /** Prints times for a stretch: with the date if that is another, and with the offset if the clocks change in it. */
  function clockFor({ from, to }) {
    const { iso } = fieldsOf(pageZone.wall(from)), hasChange = pageZone.changesIn(from - 2 * HOUR, to + 2 * HOUR).length > 0;
    return instant => {
      const at = fieldsOf(pageZone.wall(instant));
      return `${at.iso === iso ? '' : `${Units.week.label(pageZone.wall(instant))} `}${at.exact}`
        + (hasChange ? ` ${pageZone.offsetText(instant)}` : '');
    };
  }

  const timeOf = mark => (mark.kind.key === 'vacated' ? mark.due : mark.lands);

  const chooser = (lane, mark, ...children) => html('li', {}, html('button', {
    type: 'button', title: mark.kind.name,
    click: () => {
      timeline.reveal(lane.choice(mark.index));
      byId('close').focus({ preventScroll: true });
    },
  }, children));

  // An id may take two lines of the panel.
  const label = (lane, note) => html('span', {},
    html('bdi', { title: lane.id }, shortNames(440, 14).get(lane.id)), ' ', note && html('small', {}, note));

  /** A button for each mark of a group. */
  function times({ lane, first, end, isWanted, counts }, clock, most) {
    const button = mark => chooser(lane, mark, mark.kind.key !== 'on' && icon(mark.kind.key), html('time', {}, clock(timeOf(mark))));
    return paged(html('ul', { class: 'times' }), sum(counts), most, 1500, lazily(lane.between(first, end, isWanted), button));
  }

  function noteOf({ lane, isRunning }, mark, day, clock) {
    const end = mark.lands + lane.lasts;
    if (isRunning) return `still running, ${end >= day.to ? 'all day' : `until ${clock(end)}`}`;
    if (mark.kind.key !== 'on') return mark.kind.name;
    return end > day.to ? `until ${clock(end)}` : '';
  }

  /** A group has a line for each mark if they are few, and else one line with all their times. */
  function linesOf(group, day, clock) {
    const { lane, first, end, isWanted, counts, kind, isRunning } = group, rank = rankOf(group);
    if (sum(counts) > MOST_SINGLE) {
      const note = isRunning ? `${grouped(sum(counts))} still running` : countsText(counts);
      const make = () => html('li', { class: 'many' }, html('p', {}, icon(kind.key), label(lane, note)), times(group, clock, 24));
      return [{ rank, at: lane.mark(lane.seek(first, 1, isWanted)).at, make }];
    }
    return [...lane.between(first, end, isWanted)].map(mark => ({
      rank, at: mark.at,
      make: () => chooser(lane, mark, html('time', {}, clock(timeOf(mark))), icon(mark.kind.key),
        label(lane, noteOf(group, mark, day, clock))),
    }));
  }

  /** Says what the day has that the list lacks. */
  function missing({ day, from, to }, listed, clock) {
    const hidden = sum(allLanes.map(lane => sum(lane.count(lane.before(from), lane.before(to)))
      + occurrencesIn(lane.count(lane.before(from - lane.lasts + 1), lane.before(from))))) - listed;
    const causes = [state.lanes.length < allLanes.length && 'the filter', state.hidden.includes(true) && 'the legend'].filter(each => each);
    const bounds = [from > day.from && `starts at ${clock(from)}`, to < day.to && `ends at ${clock(floorTo(to, SECOND))}`].filter(at => at);
    const click = () => {
      update({ ...filtered(''), hidden: KINDS.map(() => false) });
      byId('close').focus({ preventScroll: true });
    };
    return [
      hidden > 0 && html('p', { id: 'withheld' }, `${counted(hidden, 'mark is', 'marks are')} hidden by ${causes.join(' and ')}. `,
        html('button', { type: 'button', class: 'action', click }, 'Show all')),
      hidden + listed === 0 && html('p', {}, `Nothing is due or happens${bounds.length > 0 ? ' in this part of the day' : ''}.`),
      bounds.length > 0 && html('p', {}, `The page ${bounds.join(' and ')}.`),
    ];
  }

  function ofDay(chosen) {
    const groups = state.lanes.flatMap(lane => lane.groupsIn(chosen)), clock = clockFor(chosen.day);
    const lines = groups.flatMap(group => linesOf(group, chosen.day, clock))
      .sort((one, other) => one.rank - other.rank || one.at - other.at);
    return [
      ...missing(chosen, sum(groups.map(group => sum(group.counts))), clock),
      paged(html('ul', { id: 'agenda' }), lines.length, 100, 200, lazily(lines, line => line.make())),
    ];
  }

  function ofCount({ lane, from, to }) {
    const [first, end] = [lane.before(from), lane.before(to)];
    return times({ lane, first, end, isWanted: isShown, counts: shownOf(lane.count(first, end)) }, clockFor({ from, to }), 60);
  }

  return { ofDay, ofCount };
})();
