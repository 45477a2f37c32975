// A busy mailing list, made up: series in several revisions, reviews that quote them, and plain talk.
import { addMails } from '../../electron/service/inbox/ingest';

const SYLLABLES = 'ba ce di fo gu ha je ki lo mu na pe ri so tu va wi xo yu za'.split(' ');
const START = Date.UTC(2020, 0, 1);

export function randomSource(seed) {
  let state = seed;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/** The word of a rank: the first is in nearly every mail, and the 50,000th in almost none. */
export function listWord(rank) {
  let word = '';
  for (let rest = rank + 20; rest > 0; rest = Math.floor(rest / 20)) word += SYLLABLES[rest % 20];
  return word;
}

class ListWriter {
  words = Array.from({ length: 50_000 }, (_, rank) => listWord(rank));
  serial = 0;
  time = START;

  constructor(seed, bulk) {
    this.random = randomSource(seed);
    this.seed = seed;
    this.bulk = bulk;
    this.prose = Array.from({ length: 40_000 }, () => this.phrase(9));
    this.code = Array.from(
      { length: 40_000 },
      () => `\t${this.word()} = ${this.word()}_${this.word()}(${this.word()}, ${this.below(999)});`,
    );
  }

  below = (limit) => Math.floor(this.random() * limit);
  /** Small numbers far more often than large ones, as with words, authors and files. */
  skewed = (limit) => Math.floor(limit ** this.random()) - 1;
  word = () => this.words[this.skewed(this.words.length)];
  phrase = (length) => Array.from({ length }, this.word).join(' ');
  lines = (pool, count, mark = '') =>
    Array.from({ length: Math.ceil(count) }, () => `${mark}${pool[this.below(pool.length)]}\n`).join('');

  person() {
    const name = listWord(this.below(3) === 0 ? this.below(800) : this.skewed(800));
    return `${name[0].toUpperCase()}${name.slice(1)} Example <${name}@example.org>`;
  }

  diff() {
    const paths = new Set(
      Array.from(
        { length: 1 + this.skewed(4) },
        () => `src/${listWord(this.skewed(40))}/${listWord(this.below(400))}.c`,
      ),
    );
    const files = [...paths].map((path) => {
      const added = Math.ceil((4 + this.below(270)) * this.bulk);
      const hunk =
        this.lines(this.code, 3, ' ') +
        this.lines(this.code, 2, '-') +
        this.lines(this.code, added, '+') +
        this.lines(this.code, 3, ' ');
      return `diff --git a/${path} b/${path}\nindex 1234567..89abcde 100644\n--- a/${path}\n+++ b/${path}\n@@ -10,8 +10,${added + 6} @@\n${hunk}`;
    });
    return files.join('');
  }

  mail(from, subject, body, parent = null) {
    const id = `${this.seed}.${++this.serial}.${this.below(1e9).toString(36)}@example.org`;
    const date = new Date((this.time += 1000 + this.below(parent?.posting ? 1000 : 600_000))).toUTCString();
    const references = parent ? [...parent.references, `<${parent.id}>`] : [];
    const hop = `Received: from relay.example.org (relay.example.org [192.0.2.1])\n\tby mx.example.org with ESMTPS id ${this.serial}\n\tfor <list@lists.example.org>; ${date}\n`;
    const headers = [
      `${hop.repeat(Math.ceil(14 * this.bulk))}From: ${from}`,
      'To: list@lists.example.org',
      `Subject: ${subject}`,
      `Date: ${date}`,
      `Message-ID: <${id}>`,
      ...(parent ? [`In-Reply-To: <${parent.id}>`, `References: ${references.join('\n ')}`] : []),
      'List-Id: <list.lists.example.org>',
      'MIME-Version: 1.0',
      'Content-Type: text/plain; charset=UTF-8',
    ];
    return { id, references, subject, body, raw: `${headers.join('\n')}\n\n${body}` };
  }

  *replies(mails, count) {
    for (let left = count; left > 0; left--) {
      const parent = mails[this.below(mails.length)];
      const from = this.person();
      const quoted = parent.body
        .slice(0, parent.body.lastIndexOf('\n', 9000 * this.bulk))
        .replace(/^/gm, '> ');
      const review = this.below(4) === 0 ? `\nReviewed-by: ${from}\n` : '';
      const body = `${quoted}\n\n${this.lines(this.prose, 1 + this.below(14))}${review}`;
      mails.push(this.mail(from, parent.subject.replace(/^(?:Re: )?/, 'Re: '), body, parent));
      yield mails.at(-1);
    }
  }

  *series() {
    const from = this.person();
    const title = this.phrase(5);
    const total = this.below(2) === 0 ? 1 : 2 + this.skewed(12);
    const patches = Array.from({ length: total }, () => ({
      title: `${this.word()}: ${this.phrase(5)}`,
      body: `${this.lines(this.prose, 2 + this.below(12))}\nSigned-off-by: ${from}\n---\n${this.diff()}-- \n2.39.0\n`,
    }));
    for (let version = 1, last = 1 + this.skewed(5); version <= last; version++) {
      const prefix = (number) =>
        `[PATCH${version > 1 ? ` v${version}` : ''}${total > 1 ? ` ${number}/${total}` : ''}]`;
      const mails = total > 1 ? [this.mail(from, `${prefix(0)} ${title}`, this.lines(this.prose, 20))] : [];
      const cover = mails[0] && { ...mails[0], posting: true };
      for (const [index, patch] of patches.entries())
        mails.push(this.mail(from, `${prefix(index + 1)} ${patch.title}`, patch.body, cover));
      yield* mails;
      yield* this.replies(mails, this.below(2 + 2 * total));
    }
  }

  *talk() {
    const question = this.mail(this.person(), this.phrase(6), this.lines(this.prose, 30));
    yield question;
    yield* this.replies([question], this.below(6));
  }
}

/** `count` mails, oldest first, as byte strings. They average about 10.5 KB; a `bulk` under 1 shortens diffs, quotes and headers. */
export function* listMail(count, { seed = 1, bulk = 1 } = {}) {
  const writer = new ListWriter(seed, bulk);
  for (let made = 0; ;) {
    for (const { raw } of writer.below(10) === 0 ? writer.talk() : writer.series()) {
      if (made++ === count) return;
      yield raw;
    }
  }
}

export const origin = { key: 'generated', name: 'generated' };

/** Stores the next `count` of these mails as a sync would, and gives their size in bytes. */
export async function fillStore(context, mails, count) {
  const underWay = [];
  let bytes = 0;
  for (let done = 0; done < count;) {
    const batch = Array.from({ length: Math.min(400, count - done) }, () => ({
      raw: mails.next().value,
      uid: ++done,
    }));
    for (const { raw } of batch) bytes += raw.length;
    if (underWay.push(addMails(context, origin, batch)) > 2) await underWay.shift();
  }
  await Promise.all(underWay);
  return bytes;
}
