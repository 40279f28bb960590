// The heading, the filter, the legend and the keys that work everywhere; then the first drawing.
'use strict';

(() => {
  const totalsOf = lanes => KINDS.map(kind => sum(lanes.map(lane => lane.totals[kind.index])));

  function showWindow() {
    const print = instant => {
      const { day, month, year, clock } = fieldsOf(pageZone.wall(instant));
      return `${day} ${MONTHS[month]} ${year}${clock === '00:00' ? '' : `, ${clock}`}`;
    };
    const isWholeDay = data.to > data.from && pageZone.wall(data.to) % DAY === 0;
    const last = isWholeDay ? print(pageZone.instant(pageZone.wall(data.to) - DAY)) : print(data.to);
    const range = last === print(data.from) ? `on ${last}` : `from ${print(data.from)} to ${last}`;
    byId('window').textContent = `${isPlan ? 'The plan' : 'Occurrences'} ${range}, in ${pageZone.id}`;
  }

  function showWarnings() {
    byId('warnings').hidden = data.warnings.length === 0;
    byId('warnings').firstChild.textContent = `${counted(data.warnings.length, 'warning')} from reading the schedule`;
    data.warnings.forEach(warning => byId('warnings').lastChild.append(html('li', {}, warning)));
    addEventListener('beforeprint', () => (byId('warnings').open = true));
  }

  function showLegend() {
    const all = totalsOf(allLanes);
    const items = KINDS.filter(kind => all[kind.index] || kind.index === 0).map(kind => {
      const change = ({ target }) => update({ hidden: state.hidden.map((was, index) => (index === kind.index ? !target.checked : was)) });
      const number = html('b');
      const box = html('input', { type: 'checkbox', class: 'unseen', autocomplete: 'off', change });
      byId('legend').append(html('label', {}, box, icon(kind.key), number, html('span', {}, kind.name)));
      return { kind, number, box };
    });
    if (changesIn(data.from, data.to).length > 0) byId('legend').append(html('span', { class: 'key' }, icon('change'), 'clocks change'));
    listeners.push(changes => {
      const totals = changes.lanes && totalsOf(state.lanes);
      if (totals) items.forEach(({ kind, number }) => (number.textContent = grouped(totals[kind.index])));
      items.forEach(({ kind, box }) => (box.checked = isShown(kind)));
    });
  }

  function onKey(event) {
    const action = {
      '+': () => timeline.zoom(1),
      '=': () => timeline.zoom(1),
      '-': () => timeline.zoom(-1),
      '/': () => byId('filter').focus(),
      Escape: () => update({ chosen: null }),
    }[event.key];
    if (!action || !isPlain(event) || event.target === byId('filter')) return;
    event.preventDefault();
    action();
  }

  showWindow();
  showWarnings();
  showLegend();
  byId('filter').addEventListener('input', ({ target }) => update(filtered(target.value)));
  listeners.push(() => byId('filter').value !== state.filter && (byId('filter').value = state.filter));
  document.addEventListener('keydown', onKey);
  address.read();
})();
