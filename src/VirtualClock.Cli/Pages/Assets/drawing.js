// Elements, and the symbol of each kind. Text only ever enters the page as a text node or an attribute's value.
'use strict';

const byId = id => document.getElementById(id);

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name, value);
    else element.setAttribute(name, value);
  }
  element.append(...children.flat().filter(child => child));
  return element;
}

const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) => fill(document.createElementNS(byId('axis').namespaceURI, tag), attributes, children);

const ring = (x, y, r) => `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0z`;

/** Each kind has its own outline, so that none is told by colour alone. */
const SYMBOLS = {
  on: (x, y) => ring(x, y, 4),
  shifted: (x, y) => `M${x} ${y - 6}l6 6l-6 6l-6 -6z`,
  moved: (x, y) => `M${x - 4} ${y - 6}l10 6l-10 6z`,
  vacated: (x, y) => ring(x, y, 4),
  omitted: (x, y) => `M${x - 3.5} ${y - 3.5}l7 7m0 -7l-7 7`,
  rejected: (x, y) => `M${x - 4.5} ${y - 4.5}h9v9h-9zm0 9l9 -9`,
  delayed: (x, y) => `M${x - 6} ${y - 5}l6 5v-5l6 5l-6 5v-5l-6 5z`,
  skipped: (x, y) => `${ring(x, y, 5)}m1.5 3.5l7 -7`,
  running: (x, y) => `M${x - 6} ${y - 2}h12v4h-12z`,
  change: (x, y) => `M${x + 2} ${y - 6}l-6 7h3.5l-1.5 5l6 -7h-3.5z`,
};

const icon = key => svg('svg', { class: 'icon', viewBox: '0 0 14 14', 'aria-hidden': true },
  svg('path', { class: `mark ${key}`, d: SYMBOLS[key](7, 7) }));

/** A number in at most four characters, for where there is no room for all its digits. */
function compact(number) {
  const [size, suffix] = [[1e9, 'G'], [1e6, 'M'], [1e3, 'k']].find(([least]) => number >= least * 0.9995) ?? [1, ''];
  return `${Number((number / size).toFixed(number < 9.95 * size ? 1 : 0))}${suffix}`;
}

/** Whether a key was pressed alone, so that the browser's own shortcuts keep working. */
const isPlain = event => !event.ctrlKey && !event.metaKey && !event.altKey;
