// Keeps the filter, the zoom and the choice in the address, so that they outlast a reload and go along with a link.
'use strict';

const address = (() => {
  // Browsers refuse to change the address very often, so a long drag is written when it rests.
  const MOST_IN_A_ROW = 30, REST = 500;
  let inRow = 0, timer;

  const textOf = instant => new Date(instant).toISOString().replace('.000', '');

  /** What an id and an instant can name: the entries with that id, or their marks there. */
  function candidates(id, from, to) {
    const lanes = allLanes.filter(lane => lane.id === id);
    return to > from ? lanes.map(lane => ({ lane, ...inside({ from, to }) })).filter(each => each.to > each.from) : lanes.flatMap(lane => {
      const first = lane.before(from);
      return Array.from({ length: lane.before(from + 1) - first }, (_, place) => lane.choice(first + place));
    });
  }

  function fieldsOfChoice({ day, lane, index, from, to }) {
    if (day) return { day: fieldsOf(day.wall).iso };
    const at = index >= 0 ? lane.mark(index).at : from, until = index >= 0 ? NaN : to;
    const place = candidates(lane.id, at, until).findIndex(each => each.lane === lane && each.index === index);
    return { entry: lane.id, at: textOf(at), until: until > at && textOf(until), n: place > 0 && place + 1 };
  }

  function write() {
    const { filter, view, chosen } = state, isWhole = view.from === wholeView.from && view.to === wholeView.to;
    const fields = Object.entries({
      filter, hide: KINDS.filter(kind => !isShown(kind)).map(kind => kind.key).join(' '),
      ...(isWhole ? {} : { from: textOf(view.from), to: textOf(view.to) }), ...(chosen && fieldsOfChoice(chosen)),
    });
    const hash = String(new URLSearchParams(fields.filter(([, value]) => value))).replaceAll('%3A', ':');

    // A page that is shown inside another, or made from data, has no address of its own.
    if (hash !== location.hash.slice(1) && !/^(about|data|blob):$/.test(location.protocol)) history.replaceState(null, '', `#${hash}`);
  }

  /** Whatever the page does not have is left out, as after it was made anew for other days. */
  function read() {
    const fields = new URLSearchParams(location.hash.slice(1)), time = name => Date.parse(fields.get(name));
    const view = inside({ from: time('from'), to: time('to') }), hide = fields.get('hide')?.split(' ') ?? [];
    const day = dayChoice(pageZone.instant(time('day'))), passed = filtered(fields.get('filter') ?? '');
    const choice = candidates(fields.get('entry') ?? '', time('at'), time('until'))[(fields.get('n') ?? 1) - 1];
    update({
      ...passed, hidden: KINDS.map(kind => hide.includes(kind.key)), view: view.to > view.from ? within(view) : wholeView,
      chosen: day.to > day.from ? day : passed.lanes.includes(choice?.lane) ? choice : null,
    });
    if (state.chosen?.lane) timeline.show(state.chosen.lane);
  }

  listeners.push(() => {
    if (++inRow <= MOST_IN_A_ROW) write();
    clearTimeout(timer);
    timer = setTimeout(() => {
      inRow = 0;
      write();
    }, REST);
  });
  addEventListener('hashchange', read);
  return { read };
})();
