// Mail made of the pieces on which readers disagree, for comparison with git.
import fc from 'fast-check';

const pick = (...values) => fc.constantFrom(...values);
const joined = (piece, maxLength, glue = '') =>
  fc.array(piece, { maxLength, size: 'max' }).map((pieces) => pieces.join(glue));

const encodedWord = pick(
  '=?UTF-8?q?Ren=C3=A9e_X?=',
  '=?utf-8?B?UmVuw6ll?=',
  '=?iso-8859-1?Q?caf=E9?=',
  '=?ISO-8859-2?b?o/Nk?=',
  '=?utf-8?q?two=0Alines?=',
  '=?utf-8?q?=22a=2C_b=22?=',
  '=?utf-8?q?=5BPATCH=5D_?=',
  '=?utf-8?b?YQ==YQ==?=',
  '=??q?x=?=',
);
const words = (...pieces) => joined(fc.oneof({ arbitrary: pick(...pieces), weight: 8 }, encodedWord), 7);

const subject = words(
  ...['[PATCH]', '[PATCH v2 1/3]', '[net]', '[', ']', 'Re:', 'rE: ', ':', ' ', '  ', '\t', '\n ', '\n\t'],
  ...['fix', 'the thing', 'caf\xc3\xa9', '\xa0', '\f'],
);
const from = fc.oneof(
  pick('Ada Author <ada@example.org>', 'ada@example.org (Ada Author)', '"Author, Ada" <ada@example.org>'),
  words(
    ...'Ada| |"a, \\"b"|\\|(c (d) \\))|)|<|>|@|ada@example.org| <ada@example.org>|<ada>|\t|\n |\v|,'.split(
      '|',
    ),
    'x'.repeat(58),
  ),
);
const date = pick('Mon, 5 Jan 2026 10:00:00 +0100', ' 5  Jan 2026\n\t10:00 (CET) ', '');
const field = fc.oneof(
  fc.tuple(pick('Subject: ', 'subject:', 'SUBJECT:\t'), subject),
  fc.tuple(pick('From: ', 'from:'), from),
  fc.tuple(pick('Date: ', 'Date :'), date),
);
const header = fc.oneof(
  { arbitrary: field.map((parts) => parts.join('')), weight: 5 },
  pick('Message-ID: <1@example.org>', 'message-id:\n <2@example.org> ', 'X-Other: y', '>From me', 'From x'),
);

export const scissorsLike = joined(
  pick('-', '--', '-----', ' ', ' ', '>8', '8<', '>%', '%<', 'cut', '>', '<'),
  9,
);

const bodyLine = fc.oneof(
  header,
  scissorsLike,
  pick(
    '',
    '',
    '',
    ' ',
    'Some prose.',
    'soft break ',
    ' stuffed',
    '  twice ',
    '-- ',
    '\tindented',
    'a=b',
    'cr\r',
  ),
  pick('---', '--- ', '--- a/f', '---  x', '----', '---\r', 'diff --git a/f b/f', 'Index: f', '+caf\xc3\xa9'),
  pick(
    '[PATCH] in the body',
    '[PATCH]',
    `>From ${'a1'.repeat(20)} Mon Sep 17 00:00:00 2001`,
    '-- >8 --',
    ' -- >8 --',
    'caf\xe9',
    '',
  ),
);

const quotedPrintable = (text, width) =>
  text
    .replace(/[=\r\x80-\xff]| (?=\n)/g, (c) => `=${c.charCodeAt(0).toString(16).padStart(2, '0')}`)
    .replace(new RegExp(`(?:=..|[^=\n]){${width}}`, 'g'), '$&=\n');
const base64 = (text, width) => btoa(text).replace(new RegExp(`.{1,${width}}`, 'g'), '$&\n');
const ENCODERS = { base64, 'Quoted-Printable': quotedPrintable, '8bit': (text) => text };

const leaf = fc
  .record({
    text: joined(bodyLine, 12, '\n'),
    end: pick('\n', '\n', ''),
    encoding: pick(...Object.keys(ENCODERS), '8bit'),
    width: pick(8, 76, 76, 10),
    charset: pick(
      '',
      '',
      '; charset=UTF-8',
      '; charset="iso-8859-1"',
      ';charset=latin1',
      '; charset=us-ascii',
    ),
    format: pick('', '', '; format=flowed', '; Format="Flowed"; DelSp=yes'),
    typed: pick(true, true, false),
  })
  .map(({ text, end, encoding, width, charset, format, typed }) =>
    [
      typed ? `Content-Type: text/plain${charset}${format}\n` : '',
      `Content-Transfer-Encoding: ${encoding}\n\n`,
      ENCODERS[encoding](text + end, width),
    ].join(''),
  );

function entity(depth) {
  if (depth === 3) return leaf;
  const boundary = `b${depth}`;
  const multipart = fc
    .tuple(
      fc.array(entity(depth + 1), { minLength: 1, maxLength: 3 }),
      pick('', '\n', 'A preamble.\n'),
      pick(`--${boundary}--\n`, `--${boundary}--\nAn epilogue.\n`, ''),
    )
    .map(([parts, preamble, end]) =>
      [
        `Content-Type: multipart/mixed;\n boundary="${boundary}"\n\n${preamble}`,
        ...parts.map((part) => `--${boundary}\n${part}\n`),
        end,
      ].join(''),
    );
  return fc.oneof({ arbitrary: leaf, weight: 2 }, multipart);
}

export const generatedMail = fc
  .tuple(fc.array(header, { maxLength: 5 }), entity(0), pick('\n', '\n', '\n', '\n', '\r\n'))
  .map(([headers, body, lineEnd]) => [...headers, body].join('\n').replaceAll('\n', lineEnd));

/** The text with a few stretches cut out or replaced. */
export function damaged(text) {
  const wound = fc.tuple(
    fc.nat(),
    pick(0, 1, 1, 5, 40, 9999),
    pick('', '', '\n', '=', '?', ' ', '\r', '\xff', '--'),
  );
  return fc.tuple(text, fc.array(wound, { minLength: 1, maxLength: 3 })).map(([whole, wounds]) =>
    wounds.reduce((bytes, [place, length, filling]) => {
      const at = place % (bytes.length + 1);
      return bytes.slice(0, at) + filling + bytes.slice(at + length);
    }, whole),
  );
}
