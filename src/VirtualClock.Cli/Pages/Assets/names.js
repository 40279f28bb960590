// Shortens ids that are too long for their place, such as a crontab's commands. What tells one from the others is kept.
'use strict';

const shortNames = (() => {
  const FOLDERS = /(?<![^\s='"(>])(?:~|\.\.?|\$\{?\w+\}?|\w+:\/)?\/(?:[^\s/]+\/)*(?=[^\s/])/g, GAP = '\u2026';
  const known = new Map();

  /** The groups of more than one item that have the same key. */
  function alike(items, keyOf) {
    const groups = new Map();
    for (const item of items) groups.get(keyOf(item))?.push(item) ?? groups.set(keyOf(item), [item]);
    return [...groups.values()].filter(group => group.length > 1);
  }

  /** Notes in each name the places at which it parts from some other, the last first. Neighbouring places count as one. */
  function findForks(group) {
    for (const pending = [[group, 0]]; pending.length > 0;) {
      let [names, place] = pending.pop();
      while (names.every(({ letters }) => letters[place] === names[0].letters[place])) place++;
      for (const name of names.filter(each => place < each.letters.length)) {
        name.forks = [place, ...name.forks.filter(fork => fork < place - 1)];
      }
      alike(names, name => name.letters[place]).forEach(same => pending.push([same, place + 1]));
    }
  }

  /** The start of the letters, and the word at each of some places. */
  function cut(letters, places, room) {
    const share = Math.max(Math.floor(room * 0.6 / places.length), 3), isStart = at => /[\s/=_-]/.test(letters[at - 1]);
    const pieces = places.map(place => {
      const earliest = Math.max(Math.min(place - Math.floor(share / 2), letters.length - share), 0);
      let from = earliest;
      while (from < place && !isStart(from)) from++;
      return isStart(from) ? [from, from + share] : [earliest, earliest + share];
    }).reverse();
    const head = room - 1 - sum(pieces.map(([from, to]) => Math.min(to, letters.length) - from + 1));
    let text = '', done = 0;
    for (const [from, to] of [[0, Math.max(head, 0)], ...pieces]) {
      text += (from > done ? GAP : '') + letters.slice(Math.max(from, done), to).join('');
      done = Math.max(done, to);
    }
    return (done < letters.length ? text + GAP : text).replace(/ *\u2026 */g, GAP);
  }

  function namesOf(room) {
    const names = [...new Set(allLanes.map(lane => lane.id))]
      .map(id => ({ id, letters: [...(id.length > room ? id.replace(FOLDERS, '') : id)], forks: [] }));

    // Folders stay where nothing else differs. A name that gets them back can then equal another, so this goes on until none does.
    for (let same; (same = alike(names, name => name.letters.join('')).flat()).length > 0;) {
      same.forEach(name => (name.letters = [...name.id]));
    }
    const shorten = (name, depth) =>
      (name.text = name.letters.length > room ? cut(name.letters, name.forks.slice(0, depth), room) : name.letters.join(''));
    if (names.length > 1 && names.some(name => name.letters.length > room)) findForks(names);
    names.forEach(name => shorten(name, 0));
    alike(names, name => name.letters.slice(0, room - 4).join('')).flat().forEach(name => shorten(name, 1));
    for (const depth of [2, 3, 4]) alike(names, name => name.text).flat().forEach(name => shorten(name, depth));
    return new Map(names.map(({ id, text }) => [id, id.trim() ? text : '(blank id)']));
  }

  /** A name for each id, for a place so many pixels wide. */
  return (pixels, fontSize) => {
    const room = Math.max(Math.floor(pixels / fontSize / 0.56), 8);
    if (!known.has(room)) known.set(room, namesOf(room));
    return known.get(room);
  };
})();
