// Which lanes pass the filter.
'use strict';

const filtered = (() => {
  const wordsOf = new Map(allLanes.map(lane => [lane, [lane.id, ...lane.flags].map(word => word.toLowerCase())]));

  /** Whether a word is a pattern's pieces, with any text between them. */
  function fits(word, [first, ...pieces]) {
    const last = pieces.pop();
    let done = word.startsWith(first) ? first.length : Infinity;
    for (const piece of pieces) done = word.includes(piece, done) ? word.indexOf(piece, done) + piece.length : Infinity;
    return last !== undefined && done + last.length <= word.length && word.endsWith(last);
  }

  /** The narrowest reading that finds anything wins: a whole id or flag, a pattern, a part. */
  function matching(text) {
    const quoted = /^"([^"]*)"$/.exec(text), pieces = text.split('*');
    const tests = [word => word === text || word === quoted?.[1], word => fits(word, pieces), word => word.includes(text)];
    return tests.map(test => allLanes.filter(lane => wordsOf.get(lane).some(test))).find(lanes => lanes.length > 0) ?? [];
  }

  // The text is taken whole first, since the id of a cron string is full of commas.
  function lanesOf(text) {
    const whole = text ? matching(text) : allLanes;
    const found = new Set(whole.length > 0 ? whole : text.split(',').map(each => each.trim()).filter(each => each).flatMap(matching));
    return allLanes.filter(lane => found.has(lane));
  }

  /** The changes to the state that a new text makes. */
  return filter => {
    const lanes = lanesOf(filter.toLowerCase().trim());
    return { filter, lanes, chosen: state.chosen?.lane && !lanes.includes(state.chosen.lane) ? null : state.chosen };
  };
})();
