const TOKENS = [
  ...'\n\r\t \0\xff\xa0\\"\'<>[]()=?@:;,.-+/*#%_a0',
  ...[
    '\n\n',
    '\r\n',
    '\n ',
    '> ',
    '../',
    '.git/',
    '/dev/null',
    '=?utf-8?q?',
    '?=',
    '=0A',
    '=\n',
    'Re: ',
    '-- >8 --\n',
  ],
  ...[
    '---\n',
    '@@ -1 +1 @@\n',
    'diff --git ',
    '\x1b[m',
    '\xe2\x80\xae',
    '\xed\xa0\x80',
    '__proto__',
    'constructor',
  ],
  ...['4294967296', '9'.repeat(25), '-1', 'http://', '\nBcc: x@example.org\n'],
];

/** Long enough that work which grows with its square takes a second. */
const LONG_RUN = 200_000;

/** Gives a function that damages one of `seeds` in a few places. */
export function mutator(random) {
  const below = (limit) => Math.floor(random() * limit);
  const oneOf = (items) => items[below(items.length)];
  const stretch = (text, most) => text.substr(below(text.length), 1 + below(most));
  const lineOf = (text) => `${oneOf(text.split('\n'))}\n`;
  const run = (piece) => piece.repeat(LONG_RUN / (piece.length || 1));
  const insert = (text, piece, at = below(text.length + 1)) => text.slice(0, at) + piece + text.slice(at);
  const insertLine = (text, line) => insert(text, line, text.lastIndexOf('\n', below(text.length)) + 1);

  const small = [
    (text) => insert(text, oneOf(TOKENS)),
    (text) => insert(text, String.fromCharCode(below(256))),
    (text, other) => insert(text, stretch(other, 80)),
    (text, other) => insertLine(text, lineOf(other)),
    (text) => text.replace(stretch(text, 20), ''),
    (text) => text.replace(lineOf(text), ''),
    (text) => text.replaceAll(oneOf(text.match(/\w+/g) ?? ['\n']), oneOf(TOKENS)),
    (text) => text.replace(/\d+/g, (number) => (below(12) === 0 ? below(5) : number)),
    (text, other) => (below(2) === 0 ? text.slice(0, below(text.length)) : text + other),
  ];
  const large = [
    (text) => insert(text, run(oneOf(TOKENS))),
    (text) => insertLine(text, run(oneOf(TOKENS))),
    (text, at = below(text.length)) => insert(text, run(text.substr(at, 1 + below(12))), at),
    (text, line = lineOf(text)) => text.replace(line, () => run(line)),
  ];

  return (seeds) => {
    let text = oneOf(seeds);
    for (let left = 1 + below(1 + below(6)); left > 0; left--) text = oneOf(small)(text, oneOf(seeds));
    return below(20) === 0 ? oneOf(large)(text) : text;
  };
}
