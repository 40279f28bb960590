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

  function showNotes() {
    const dense = allLanes.filter(lane => lane.grain);
    const grains = [['hour', Units.hour], ['day', Units.day]].filter(([, unit]) => dense.some(lane => lane.grain === unit));
    byId('dense').hidden = dense.length === 0;
    byId('dense').textContent = `Dense stretches are drawn as counts. For ${counted(dense.length, 'entry', 'entries')} the page holds `
      + `the number in each ${grains.map(([name]) => name).join(' or ')}, not each occurrence. A shorter window, or --entry, shows more.`;
    byId('warnings').hidden = data.warnings.length === 0;
    byId('warnings').firstChild.textContent = `${counted(data.warnings.length, 'warning')} from reading the schedule`;
    byId('warnings').lastChild.append(...data.warnings.map(warning => html('li', {}, warning)));
  }

  function showLegend() {
    const all = totalsOf(allLanes);
    const items = KINDS.filter(kind => all[kind.index] || kind.index === 0).map(kind => {
      const change = ({ target }) => update({ hidden: state.hidden.map((was, index) => (index === kind.index ? !target.checked : was)) });
      const number = html('b');
      const box = html('input', { type: 'checkbox', class: 'unseen', checked: '', autocomplete: 'off', change });
      byId('legend').append(html('label', {}, box, icon(kind.key), number, html('span', {}, kind.name)));
      return { kind, number };
    });
    if (changesIn(data.from, data.to).length > 0) byId('legend').append(html('span', { class: 'key' }, icon('change'), 'clocks change'));
    listeners.push(changes => {
      const totals = changes.lanes && totalsOf(state.lanes);
      if (totals) items.forEach(({ kind, number }) => (number.textContent = grouped(totals[kind.index])));
    });
  }

  function filter() {
    const text = byId('filter').value.toLowerCase().trim();
    const wanted = [text, ...text.split(',').map(each => each.trim()).filter(each => each)];
    const isWhole = allLanes.some(lane => lane.words.includes(text));
    const lanes = allLanes.filter(lane => wanted.slice(0, isWhole ? 1 : undefined).some(each => lane.words.includes(each)));
    update({ lanes, chosen: state.chosen?.lane && !lanes.includes(state.chosen.lane) ? null : state.chosen });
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
  showNotes();
  showLegend();
  byId('filter').addEventListener('input', filter);
  document.addEventListener('keydown', onKey);
  filter();
})();
