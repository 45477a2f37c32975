// A mail that has only HTML, as the plain text that its sender's mailer could have made of it.

const TAG = /<(?:!--|[!?]|(\/?)([a-z][a-z\d:-]{0,30})(?=[\s/>]))/gi;
const UNSEEN = new Set(['script', 'style', 'title']);
const BLOCK = /^(?:blockquote|d[dt]|div|h[1-6r]|li|[ou]l|p|pre|table|tr)$/;
const DEEPEST_QUOTE = 20;
/** As Outlook writes the rule above a mail that it cites. */
const RULE = '_'.repeat(32);

const LATIN_1 =
  'Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ' +
  'ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig ' +
  'agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml ' +
  'eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml';
const ENTITIES = new Map([
  ...LATIN_1.split(' ').map((name, index) => [name, String.fromCharCode(0xc0 + index)] as const),
  ...Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: ' ', copy: '©', hellip: '…' }),
  ...Object.entries({ lsquo: '‘', rsquo: '’', ldquo: '“', rdquo: '”', ndash: '–', mdash: '—' }),
]);

function decodeEntities(text: string): string {
  return text.replace(/&(#\d{1,7}|#x[\da-f]{1,6}|[a-z]{2,8});/gi, (whole, name: string) => {
    if (!name.startsWith('#')) return ENTITIES.get(name) ?? whole;
    const code = Number(`0${name.slice(1)}`);
    return code > 0 && code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });
}

class Page {
  readonly #lines: string[] = [];
  #line = '';
  #lastWords = '';
  #link = '';
  #quotes = 0;
  #preformatted = false;

  words(html: string): void {
    const isAfterSpace = this.#line === '' || this.#lastWords.endsWith(' ');
    const flowing = (): string => html.replace(/[ \t\r\n]+/g, ' ').replace(isAfterSpace ? /^ / : /^$/, '');
    const [first = '', ...others] = decodeEntities(this.#preformatted ? html : flowing()).split('\n');
    this.#add(first);
    for (const line of others) {
      this.#endLine();
      this.#add(line);
    }
  }

  tag(name: string, opens: boolean, attributes: string): void {
    if (name === 'br' || (BLOCK.test(name) && this.#line !== '')) this.#endLine();
    if (name === 'blockquote') this.#quotes = Math.max(this.#quotes + (opens ? 1 : -1), 0);
    else if (name === 'pre') this.#preformatted = opens;
    else if (name === 'hr') this.#lines.push(RULE);
    else if (name === 'li' && opens) this.#add('* ');
    else if (name === 'td' && !opens) this.words(' ');
    else if (name === 'p' && !opens && this.#lines.at(-1) !== '') this.#endLine();
    else if (name === 'a') this.#anchor(attributes);
  }

  text(): string {
    this.#endLine();
    return `${this.#lines.join('\n').replaceAll('\u00a0', ' ').trim()}\n`;
  }

  /** Where a link leads is told after its words, unless they say so. */
  #anchor(attributes: string): void {
    if (!this.#link.includes(this.#lastWords.trim())) this.#add(this.#link && ` <${this.#link}>`);
    this.#link = decodeEntities(/\shref=["']?(https?:[^"'\s]+)/i.exec(attributes)?.[1] ?? '');
  }

  #add(words: string): void {
    this.#line += words;
    this.#lastWords = words.slice(-200) || this.#lastWords;
  }

  #endLine(): void {
    this.#lines.push('> '.repeat(Math.min(this.#quotes, DEEPEST_QUOTE)) + this.#line);
    this.#line = '';
  }
}

function endOf(closing: RegExp, html: string, from: number): number {
  closing.lastIndex = from;
  return closing.test(html) ? closing.lastIndex : html.length;
}

/** What a `blockquote` holds is marked with `>`. Nothing is fetched or run. */
export function htmlText(html: string): string {
  const page = new Page();
  let position = 0;
  for (let tag; (TAG.lastIndex = position), (tag = TAG.exec(html));) {
    page.words(html.slice(position, tag.index));
    const name = tag[2]?.toLowerCase() ?? '';
    const opens = tag[1] === '';
    position = endOf(tag[0] === '<!--' ? /-->/g : />/g, html, tag.index);
    if (opens && UNSEEN.has(name)) position = endOf(new RegExp(`</${name} ?>`, 'gi'), html, position);
    else page.tag(name, opens, html.slice(tag.index, position));
  }
  page.words(html.slice(position));
  return page.text();
}
