// Each of our readers and writers as a function of any bytes, which throws if a promise is broken.
import assert from 'node:assert/strict';
import { codecs } from '../../electron/platform/codecs';
import { changedWords } from '../../renderer/diff/words';
import { placeHunks } from '../../renderer/diff/context';
import { readDiff } from '../../renderer/diff/model';
import { rowsOf } from '../../renderer/diff/rows';
import { cutIntoPieces } from '../../renderer/diff/spans';
import { whitespaceErrors } from '../../renderer/diff/whitespace';
import { isFurniture, passagesOf, splitCover } from '../../renderer/replies/passages';
import { placeReplies } from '../../renderer/replies/placing';
import { splitAtInvisible } from '../../renderer/text/invisible';
import { splitAtLinks } from '../../renderer/text/links';
import { describeFailure, describeParseFailure } from '../../shared/apply/describe';
import { mismatchesOf } from '../../shared/apply/nearest-match';
import { planPatch } from '../../shared/apply/plan';
import { repairPatch } from '../../shared/apply/repair/repair';
import { DEFAULT_RULE } from '../../shared/apply/whitespace-rule';
import { findConflicts, leftoverMarker, withMarkers } from '../../shared/conflict/markers';
import { freeMarkerSize, narrowed, sideOf } from '../../shared/conflict/regions';
import { parseAuthor } from '../../shared/mail/author';
import { commitMessage } from '../../shared/mail/commit-message';
import { parseDate } from '../../shared/mail/date';
import { headerText } from '../../shared/mail/encoded-words';
import { readHeaders } from '../../shared/mail/headers';
import { mailinfo } from '../../shared/mail/mailinfo';
import { MboxSplitter, splitMbox } from '../../shared/mail/mbox';
import { mimeParts, partContent, partFileName } from '../../shared/mail/mime';
import { detectFormat, hgToMail, stgitToMail } from '../../shared/mail/patch-formats';
import { readSavedFile } from '../../shared/mail/saved-file';
import { appendTrailer, listTrailers } from '../../shared/mail/trailers';
import { decodeQuotedPrintable } from '../../shared/mail/transfer-encoding';
import { encodeQuotedPrintable } from '../../shared/mail/write/body-encoding';
import { prose, quote } from '../../shared/mail/write/prose';
import { defaultMailOptions } from '../../shared/mail/write/series';
import { replySubject } from '../../shared/mail/write/stock-replies';
import { layOutForTransport, writeForTransport } from '../../shared/mail/write/transport';
import { applyDelta } from '../../shared/patch/delta';
import { formatStat } from '../../shared/patch/diffstat';
import { parsePatch } from '../../shared/patch/parse';
import { patchId } from '../../shared/patch/patch-id';
import { reversePatch } from '../../shared/patch/reverse';
import { assemble } from '../../shared/series/assemble';
import { seriesContent } from '../../shared/series/detail';
import { digestMail } from '../../shared/series/digest';
import { prepareSeries } from '../../shared/series/prepare';
import { parseQuery } from '../../shared/series/search-query';
import { parseSubject } from '../../shared/series/subject-prefix';
import { toText } from '../../shared/utf8';
import { viewOfFiles } from '../support/apply';
import { FILES, PATCH } from './seeds';

const hashing = { algorithm: 'sha1', codecs };

function mbox(input) {
  const splitter = new MboxSplitter({ mboxrd: true });
  const chunks = input.match(/[^]{1,61}/g) ?? [];
  const mails = [...chunks.flatMap((chunk) => splitter.push(chunk)), ...splitter.end()];
  assert.deepEqual(mails, splitMbox(input, { mboxrd: true }), 'the size of chunks changes the split');
}

function mail(input) {
  for (const options of [{}, { scissors: true, subject: 'patch-tags', quotedCr: 'strip' }]) {
    const info = mailinfo(input, options, codecs);
    if (info.ok) commitMessage(info.value);
  }
  for (const part of mimeParts(input)) {
    partFileName(part);
    assert(partContent(part).length <= input.length, 'a part is larger than its mail');
  }
}

function savedFile(input) {
  readSavedFile(input, codecs);
  detectFormat(input);
  stgitToMail(input);
  hgToMail(input);
}

function header(input) {
  parseAuthor(input);
  replySubject(parseSubject(headerText(input, codecs)).title ?? '');
  const date = parseDate(input, 1_800_000_000);
  assert(date === null || Number.isFinite(date.seconds + date.offset), 'a date is no number');
}

function trailers(input) {
  listTrailers(input);
  const line = 'Acked-by: Bo <bo@example.org>';
  assert(appendTrailer(input, line).includes(line), 'an added trailer is missing');
}

function diff(input) {
  applyDelta(FILES.f, input);
  const parsed = parsePatch(input, { inflate: codecs.inflate });
  parsePatch(input, { recount: true });
  if (!parsed.ok) return void describeParseFailure(parsed.failure);
  formatStat(parsed.value);
  patchId(parsed.value, 'sha1', codecs);
}

function plan(input, files = FILES) {
  const parsed = parsePatch(input);
  if (!parsed.ok) return;
  const view = viewOfFiles(files);
  const lenient = { ignoreWhitespace: true, whitespace: { action: 'fix', ruleFor: () => DEFAULT_RULE } };
  for (const [patch, options] of [[parsed.value], [parsed.value, lenient], [reversePatch(parsed.value)]]) {
    const { applies, changes, failures } = planPatch(patch, view, { ...hashing, ...options });
    assert(applies || changes.length === 0, 'a patch that fails changes something');
    for (const { path } of changes)
      assert.doesNotMatch(path, /(?:^|\/)(?:\.git|\.\.?|)(?:\/|$)|\0/i, 'a change leaves the work tree');
    failures.forEach(describeFailure);
    failures.forEach(mismatchesOf);
  }
}

function repair(input, files = FILES) {
  const result = repairPatch(input, viewOfFiles(files), hashing);
  if (result.kind === 'repaired') assert(parsePatch(result.patch).ok, 'a repaired patch cannot be read');
}

function series(input) {
  const raws = new Map();
  const mails = new Map();
  for (const entry of splitMbox(input)) {
    const raw = entry.replace(/^From .*\n/, '');
    const digest = digestMail(raw, codecs);
    if (!digest.ok) continue;
    const { facts } = digest.value;
    raws.set(facts.copy, raw);
    mails.set(facts.id, JSON.parse(JSON.stringify(facts)));
  }
  const byId = (one, other) => (one.id < other.id ? -1 : 1);
  const postings = assemble([...mails.values()]).sort(byId);
  assert.deepEqual(assemble([...mails.values()].reverse()).sort(byId), postings, 'order of arrival matters');
  const choices = { skipped: [], trailers: {}, messages: {} };
  for (const posting of postings) {
    const stored = {
      posting,
      earlier: [],
      choices,
      rawMail: ({ copy }) => raws.get(copy),
      htmlText: () => '',
      codecs,
    };
    const prepared = prepareSeries(stored, { stamp: '', prerequisites: [] }, {});
    assert.equal(prepared.value.patches.length, seriesContent(stored, () => false).patches.length);
  }
}

function markers(input) {
  const sides = { ours: input, base: '', theirs: `other\n${input.slice(input.length >> 1)}` };
  const size = freeMarkerSize([sides.ours, sides.theirs]);
  assert.equal(leftoverMarker(input, size), null, 'text is taken for a marker');
  assert.equal(findConflicts(withMarkers([sides], size), size).length, 1, 'a conflict is not found again');
  assert.equal(sideOf(narrowed(sides), 'ours'), input, 'narrowing changes a side');
  findConflicts(input, 7);
}

const OUR_HEADERS = /^(?:from|date|subject|message-id|mime-version|content-type|content-transfer-encoding)$/;

function writers(input) {
  const text = toText(input);
  quote(prose(text, true));
  assert.equal(
    decodeQuotedPrintable(encodeQuotedPrintable(`${input}\n`)),
    `${input}\n`,
    'encoding loses bytes',
  );
  // A commit's message has no NUL, and its author no angle bracket or newline.
  const message = input.replaceAll('\0', '');
  const [firstLine] = message.split('\n', 1);
  const author = { name: firstLine.replace(/[<>]/g, ''), email: 'a@example.org', seconds: 1e9, zone: 0 };
  const id = '1'.repeat(40);
  const commit = {
    id,
    parent: null,
    tree: id,
    author,
    message,
    firstLine,
    plain: false,
    notes: '',
    diff: `\n${PATCH}`,
  };
  const absent = { cover: null, base: null, interdiff: null, rangeDiff: null };
  const content = { commits: [commit], encoding: 'UTF-8', committer: author, stamp: 1, ...absent };
  const pending = layOutForTransport(content, defaultMailOptions(''));
  for (const written of pending.ok ? pending.value.map(writeForTransport) : []) {
    if (!written.ok) continue;
    const { raw } = written.value;
    const names = readHeaders(raw).headers.map(({ name }) => name);
    assert.equal(new Set(names).size, names.length, 'a header is written twice');
    for (const name of names) assert.match(name, OUR_HEADERS, 'text adds a header');
    assert.doesNotMatch(raw, /[\r\0]|(?:^|\n)[^\n]{999}/, 'a server would change this mail');
  }
}

function windowDiff(input, files = FILES) {
  for (const file of readDiff(input).files) {
    if (file.path === 'f') placeHunks(file, files.f);
    for (const hunk of file.hunks) {
      rowsOf(hunk, true);
      hunk.lines.forEach(({ text }, index) => {
        const pieces = cutIntoPieces(text, [changedWords(hunk, index), whitespaceErrors(text, DEFAULT_RULE)]);
        assert.equal(pieces.map((piece) => piece.text).join(''), text, 'a line is not shown as it is');
      });
    }
  }
}

function windowText(input) {
  const text = toText(input);
  for (const split of [splitAtLinks, splitAtInvisible])
    assert.equal(split(text).join(''), text, `${split.name} loses text`);
  splitCover(text);
  passagesOf(text).forEach(isFurniture);
  placeReplies(readDiff(PATCH), [{ messageId: 'b', parentId: 'a', text }]);
}

/** By name: the kind of seed that it starts from, and the function. */
export const TARGETS = {
  mbox: ['mailbox', mbox],
  mail: ['mail', mail],
  'saved-file': ['saved', savedFile],
  header: ['header', header],
  trailers: ['text', trailers],
  diff: ['patch', diff],
  plan: ['patch', plan],
  repair: ['patch', repair],
  series: ['mailbox', series],
  query: ['header', (input) => parseQuery(toText(input))],
  markers: ['text', markers],
  writers: ['text', writers],
  'window-diff': ['patch', windowDiff],
  'window-text': ['text', windowText],
};
