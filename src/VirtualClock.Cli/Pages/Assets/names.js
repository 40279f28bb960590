// Shortens ids that are too long for their place, such as a crontab's commands. What tells one from the others is kept.
'use strict';

const shortNames = (() => {
  const known = new Map();

  // A word has the spaces and signs before it. A long one is taken in pieces.
  const wordsOf = id => id.match(/[^\p{L}\p{N}]{0,4}[\p{L}\p{N}\p{M}]{1,10}|[^\p{L}\p{N}]/gu) ?? [];

  /** Each id's words, and the places at which it parts from some other id, the last first. */
  function branch() {
    const root = new Map(), all = allLanes.map(lane => ({ lane, words: wordsOf(lane.id) }));
    const walk = words => words.reduce((nodes, word) => {
      if (!nodes.at(-1).has(word)) nodes.at(-1).set(word, new Map());
      nodes.push(nodes.at(-1).get(word));
      return nodes;
    }, [root]);
    return all.map(each => walk([...each.words, ''])).map((nodes, index) => (
      { ...all[index], forks: [...all[index].words.keys()].filter(place => nodes[place].size > 1).reverse() }));
  }

  /** Keeps some words, and then others from the left while there is room; the folders of a path come last. */
  function shorten(words, needed, room) {
    const kept = new Set();
    const text = () => [...kept].sort((one, other) => one - other).map((place, index, all) => {
      const isAfterGap = place > 0 && all[index - 1] !== place - 1;
      return isAfterGap ? `\u2026${words[place].trimStart()}` : words[place];
    }).join('') + (kept.has(words.length - 1) ? '' : '\u2026');
    const keep = place => kept.has(place) || kept.add(place).size === 1 || text().length <= room || !kept.delete(place);
    const places = [...words.keys()], isFolder = place => /^[\w.~/-]*\/\w/.test(words.slice(place + 1, place + 5).join(''));
    needed.forEach(keep);
    if (places.filter(place => !isFolder(place)).every(keep)) places.reverse().every(keep);
    return text();
  }

  function namesOf(room) {
    const all = allLanes.some(lane => lane.id.length > room) ? branch().filter(({ lane }) => lane.id.length > room) : [];
    const names = new Map(allLanes.map(lane => [lane, lane.id.trim() ? lane.id : '(blank id)']));
    for (const depth of [1, 2, 3, Infinity]) {
      const owners = new Map();
      names.forEach((name, lane) => owners.set(name, (owners.get(name) ?? new Set()).add(lane.id)));
      for (const { lane, words, forks } of all.filter(each => depth === 1 || owners.get(names.get(each.lane)).size > 1)) {
        names.set(lane, shorten(words, forks.slice(0, depth), room));
      }
    }
    return names;
  }

  /** A name for each lane, for a place so many pixels wide. */
  return (pixels, fontSize) => {
    const room = Math.max(Math.floor(pixels / fontSize / 0.56), 6);
    if (!known.has(room)) known.set(room, namesOf(room));
    return known.get(room);
  };
})();
