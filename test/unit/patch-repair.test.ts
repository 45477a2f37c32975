import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { codecs } from '../../electron/platform/codecs';
import { blobId } from '../../shared/apply/apply-binary';
import { planPatch } from '../../shared/apply/plan';
import { describeDamage, describeRepair } from '../../shared/apply/repair/describe';
import { headersOf, repairPatch } from '../../shared/apply/repair/repair';
import { parsePatch } from '../../shared/patch/parse';
import { plainFolder, viewOfFiles } from '../support/apply';

const hashing = { algorithm: 'sha1', codecs };
const LONG = 'report("the value is out of range, and so it was left out", value, lowest, highest);';
const BEFORE = `#include <x.h>\n\nint check(int value)\n{\n\tif (value < 0) {\n\t\t${LONG}\n\t\treturn 1;\n\t}\n\n\treturn 0;\n}\n\n/* end */\n`;
const INDENTED = BEFORE.replace('\t\treturn 1;\n', `\t\t${LONG.replace('report', 'log')}\n\t\treturn 2;\n`);
const FLUSH = BEFORE.replace('\t\treturn 1;\n', '#undef_all\n');

function diff(before, after, name = 'f.c') {
  const folder = plainFolder({ [`a/${name}`]: before, [`b/${name}`]: after });
  return `---\n ${name} | 2 +-\n\n${folder.runGit(['diff', '--no-index', '--no-prefix', `a/${name}`, `b/${name}`]).stdout}-- \n2.39.5\n`;
}

const wrap = (patch) => patch.replace(/^(.{40,72}) (?=.{12,})/gm, '$1\n');
const expand = (patch) =>
  patch.replace(/^.*$/gm, (line) =>
    [...line].reduce((done, byte) => done + (byte === '\t' ? ' '.repeat(8 - (done.length % 8)) : byte), ''),
  );
const MAILERS = {
  'lost-space': (patch) => patch.replace(/^ /gm, ''),
  'gained-space': (patch) => patch.replace(/^ /gm, '  '),
  'no-break-space': (patch) => patch.replace(/^ /gm, '\xc2\xa0'),
  wrapped: wrap,
  'tabs-to-spaces': expand,
  'lost-blank-line': (patch) => patch.replace(/^ \n/gm, ''),
};

/** What the repaired patch makes of the file. */
function repaired(patch, content, name = 'f.c') {
  const view = viewOfFiles(content === null ? {} : { [name]: content });
  const result = repairPatch(patch, view, hashing);
  if (result.kind !== 'repaired') return result;
  const plan = planPatch(parsePatch(result.patch).value, view, hashing);
  return { ...result, after: plan.changes[0]?.entry.content };
}

describe.each(Object.entries(MAILERS))('%s', (harm, mail) => {
  test('is repaired where the blob id proves the result', () => {
    const { after, repairs } = repaired(mail(diff(BEFORE, INDENTED)), BEFORE);
    expect(after).toBe(INDENTED);
    expect(repairs).toEqual([{ path: 'f.c', harms: expect.arrayContaining([harm]), proof: 'blob-id' }]);
  });

  test('is repaired in a file that has moved on, where no added line is in doubt', () => {
    const { after, repairs } = repaired(mail(diff(BEFORE, FLUSH)), `/* new */\n${BEFORE}`);
    expect([after, repairs[0].proof]).toEqual([`/* new */\n${FLUSH}`, 'one-match']);
  });

  test('is only named where the hunk fits twice', () => {
    expect(repaired(mail(diff(BEFORE, FLUSH)), BEFORE + BEFORE).damage.obstacle).toBe('several-matches');
  });
});

test.each(['wrapped', 'tabs-to-spaces'])('added lines that are %s are never guessed', (harm) => {
  const { damage } = repaired(MAILERS[harm](diff(BEFORE, INDENTED)), `/* new */\n${BEFORE}`);
  expect(damage).toEqual({ path: 'f.c', harms: [harm], obstacle: 'added-lines-in-doubt' });
  expect(describeDamage(damage)).toMatch(/f\.c seems damaged.*not repaired/);
});

test('a web mailer that does several things at once is undone', () => {
  const mailed = wrap(diff(BEFORE, INDENTED)).replaceAll('\t', '\xc2\xa0 \xc2\xa0 ').replace(/^ $/gm, '');
  const { after, repairs } = repaired(mailed, BEFORE);
  expect(after).toBe(INDENTED);
  expect(describeRepair(repairs[0])).toMatch(/no-break spaces.*blob id/);
});

test('a new file gets its tabs back from its blob id alone', () => {
  const lines = BEFORE.split('\n').slice(0, -1);
  const patch = `diff --git a/f.c b/f.c\nnew file mode 100644\nindex 0000000..${blobId(BEFORE, hashing).slice(0, 9)}\n--- /dev/null\n+++ b/f.c\n@@ -0,0 +1,${lines.length} @@\n+${lines.join('\n+')}\n`;
  expect(repaired(expand(patch), null).after).toBe(BEFORE);
});

test('wrapped headers are joined', () => {
  const name = `${'long/'.repeat(8)}f.c`;
  const mailed = diff(BEFORE, FLUSH, name).replace(/ (?=[ab]\/long)/g, '\n');
  expect(headersOf(mailed, {}).map(({ oldPath }) => oldPath)).toEqual([name]);
  expect(repaired(mailed, BEFORE, name).after).toBe(FLUSH);
});

test('a header is found below any amount of prose', () => {
  const mailed = `${'Some words.\n'.repeat(300_000)}${diff(BEFORE, FLUSH)}`;
  expect(headersOf(mailed, {}).map(({ oldPath }) => oldPath)).toEqual(['f.c']);
});

test('a CRLF file keeps its CRs, unless its line ends are mixed and nothing proves the new one', () => {
  const crlf = (text) => text.replaceAll('\n', '\r\n');
  const mailed = diff(crlf(BEFORE), crlf(FLUSH)).replaceAll('\r', '');
  expect(repaired(mailed, crlf(`//\n${BEFORE}`)).after).toBe(crlf(`//\n${FLUSH}`));
  expect(repaired(mailed, crlf(BEFORE).replace('\t}\r', '\t}')).damage.harms).toEqual(['lost-cr']);
});

test.each([
  ['is sound', BEFORE],
  ['conflicts', BEFORE.replace('return 1', 'return 9')],
  ['meets a file that was indented anew', BEFORE.replaceAll('\t', '\t\t')],
  ['meets a file that gained a blank line', BEFORE.replace('return 1;\n', 'return 1;\n\n')],
])('a patch that %s is left alone', (_, content) => {
  expect(repaired(diff(BEFORE, FLUSH), content)).toEqual({ kind: 'none' });
});

test('whatever whitespace is changed, a repair by blob id gives the very file', () => {
  const sound = diff(BEFORE, INDENTED);
  const slip = fc.tuple(fc.nat(sound.length), fc.constantFrom('', ' ', '\n', '\t', '\xc2\xa0'));
  let proven = 0;
  fc.assert(
    fc.property(fc.array(slip, { maxLength: 4 }), (slips) => {
      const mailed = slips.reduce(
        (text, [at, put]) => text.slice(0, at) + text.slice(at).replace(/[ \t\n]/, put),
        sound,
      );
      const { repairs, after } = repaired(mailed, BEFORE);
      if (repairs?.[0].proof !== 'blob-id') return;
      proven++;
      expect(after).toBe(INDENTED);
    }),
    { numRuns: 400 },
  );
  expect(proven).toBeGreaterThan(20);
});

test('a single space before a tab stop may have been a tab', () => {
  const after = BEFORE.replace('\t\treturn 1;\n', '#error\tno\n');
  const mailed = expand(diff(BEFORE, after));
  expect(repaired(mailed, BEFORE).after).toBe(after);
  expect(repaired(mailed, `//\n${BEFORE}`).damage.obstacle).toBe('added-lines-in-doubt');
});
