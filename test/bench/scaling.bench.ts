// CPU time of each parser on input of one shape, and on ten times as much. Linear growth gives a ratio near 10.
import { answering, mailboxOf, mailOf, PATCH } from '../fuzz/seeds';
import { TARGETS } from '../fuzz/targets';
import { cpuTime } from '../fuzz/timed';
import { creation, edit } from '../support/apply';

const SIZE = 1000;
const STEEP = 30;
/** Below this many milliseconds, a ratio is noise. */
const NOTICEABLE = 40;
const PATIENCE = 4000;

const times = (count, piece) => Array.from({ length: count }, (_, index) => piece(index));
const many = (count, piece) => times(count, piece).join('');
const runsOf = (pieces, place, shape) =>
  pieces.map((piece) => [
    `${JSON.stringify(piece)} in ${place}`,
    (n) => shape(piece.repeat((3 * n) / piece.length)),
  ]);
const reply = (id, parent, body) =>
  mailOf({ id, from: `P <p${id}@example.org>`, subject: 'Re: [PATCH] Fix', more: answering(parent), body });
const multipart = (body) => mailOf({ more: 'Content-Type: multipart/mixed; boundary=b\n', body });
const identical = (n) => ({ f: 'same\n'.repeat(4 * n) });

const MAILS = [
  ['a long line', (n) => mailOf({ body: `${'word '.repeat(20 * n)}\n---\n${PATCH}` })],
  [
    'flowed text',
    (n) => mailOf({ more: 'Content-Type: text/plain; format=flowed\n', body: 'soft break \n'.repeat(n) }),
  ],
  ['References', (n) => mailOf({ more: `References:${many(n, (i) => ` <${i}@example.org>\n`)}` })],
  ['headers', (n) => mailOf({ more: many(n, (i) => `X-${i}: y\n`) })],
  ['encoded words', (n) => mailOf({ subject: '=?iso-8859-1?q?caf=E9?=\n '.repeat(n) })],
  ['MIME parts', (n) => multipart('--b\n\ntext\n'.repeat(n))],
  [
    'attached patches',
    (n) =>
      multipart(many(n / 10, (i) => `--b\nContent-Type: text/x-patch; name=${i}.patch\n\n${creation(i)}\n`)),
  ],
  ...runsOf([' ', '[', '[a]', 'Re: ', '(', '=?', '1'], 'a subject', (run) =>
    mailOf({ subject: `[PATCH] a${run}b` }),
  ),
  ...runsOf([' ', '<', '(', '"', '@', ' via '], 'an address', (run) =>
    mailOf({ from: `a${run}b <a@example.org>` }),
  ),
  ...runsOf([' ', '\n', '-', '>'], 'a message', (run) => mailOf({ body: `a\n${run}b\n---\n${PATCH}` })),
];
const THREADS = [
  [
    'a series',
    (n) =>
      times(n / 5, (i) =>
        mailOf({ id: i, subject: `[PATCH ${i + 1}/${n / 5}] Fix ${i}`, more: answering(0) }),
      ),
  ],
  ['a chain of replies', (n) => [mailOf({ id: 0 }), ...times(n / 5, (i) => reply(i + 1, i, 'No.\n'))]],
  [
    'reviews of one patch',
    (n) => [
      mailOf({ id: 0 }),
      ...times(n / 5, (i) => reply(i + 1, 0, `Acked-by: P <p${i + 1}@example.org>\n`)),
    ],
  ],
  [
    'revisions in one thread',
    (n) => times(n / 10, (i) => mailOf({ id: i, subject: `[PATCH v${i + 1}] Fix`, more: answering(0) })),
  ],
];
const TEXTS = [
  ['trailers', (n) => `Fix\n\n${many(n, (i) => `Acked-by: P <p${i}@example.org>\n`)}`],
  ['quoted lines', (n) => '> +\treturn 1 + 0;\n'.repeat(n) + 'Why?\n'],
  ['comments on one line', (n) => '> +\treturn 1 + 0;\nWhy?\n'.repeat(n)],
  ...runsOf([' ', '\n', '> ', ')', 'a-', 'http://'], 'text', (run) => `See http://example.org/${run}b\n`),
];
const PATCHES = [
  ['prose above the diff', (n) => 'Some words.\n'.repeat(3 * n) + PATCH],
  ['files', (n) => many(n / 2, (i) => creation(`d/${i}`))],
  [
    'hunks',
    (n) =>
      edit(
        'f',
        many(n, (i) => `@@ -${4 * i + 1},3 +${4 * i + 1},3 @@\n same\n-same\n+other\n same\n`),
      ),
  ],
  [
    'a misfit among identical lines',
    (n) => edit('f', `@@ -9,${n + 2} +9,${n + 1} @@\n${' same\n'.repeat(n)}-odd\n same\n`),
  ],
  [
    'one large change',
    (n) => edit('f', `@@ -1,${n + 1} +1,${n + 1} @@\n${'-same\n'.repeat(n)}${'+other\n'.repeat(n)} same\n`),
  ],
  ...runsOf([' ', '\t', ' \t', 'a '], 'an added line', (run) => creation('n', [`${run}b`])),
  ...runsOf([' ', 'a/', '"'], 'a name', (run) => creation(`a${run}b`)),
];

const crossed = (targets, shapes, wrap = (input) => input) =>
  targets.flatMap((target) => shapes.map(([name, shape]) => [target, name, (n) => wrap(shape(n))]));

const CASES = [
  ...crossed(['mail', 'series'], MAILS),
  ...crossed(['mbox', 'series', 'saved-file'], THREADS, mailboxOf),
  ...crossed(['trailers', 'writers', 'markers', 'window-text', 'header', 'query'], TEXTS),
  ...crossed(['series'], TEXTS, (body) => mailboxOf([mailOf({ id: 0 }), reply(1, 0, body)])),
  ...crossed(['diff', 'plan', 'repair', 'window-diff'], PATCHES),
  ...crossed(['series'], PATCHES, (patch) => mailOf({ body: `---\n${patch}` })),
];

function measure(target, shape, size, rounds) {
  const [input, files] = [shape(size), identical(size)];
  return Math.min(...times(rounds, () => cpuTime(() => TARGETS[target][1](input, files), PATIENCE)));
}

export function run() {
  let steep = 0;
  for (const [target, name, shape] of CASES) {
    const usual = measure(target, shape, SIZE, 3);
    const large = measure(target, shape, 10 * SIZE, 2);
    const isSteep = large > NOTICEABLE && large > STEEP * usual;
    steep += Number(isSteep);
    const figures = [usual, large].map((time) => `${time.toFixed(1).padStart(7)} ms`).join('');
    console.log(
      `${`${target}: ${name}`.padEnd(46)}${figures}  ×${(large / usual).toFixed(0)}${isSteep ? '  STEEP' : ''}`,
    );
  }
  console.log(`${steep} of ${CASES.length} grow more than ${STEEP} times`);
}
