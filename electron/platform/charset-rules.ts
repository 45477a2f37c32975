// Where iconv-lite, which follows the web's tables, differs from the GNU iconv that git is built with.

export interface CharsetRule {
  /** Matches each character that the charset proper has; the web's version has a vendor's additions too. */
  character?: RegExp;
  /** Characters as iconv-lite reads them, and in the same order as iconv does. */
  readings?: [string, string];
}

const JIS_READINGS: [string, string] = [
  '\uff5e\u2225\uff0d\uffe0\uffe1\uffe2',
  '\u301c\u2016\u2212\u00a2\u00a3\u00ac',
];

export const CHARSET_RULES: Record<string, CharsetRule> = {
  eucjp: {
    character: /[\0-\x7f]|\x8e[\xa1-\xdf]|\x8f[\xa1-\xfe]{2}|[\xa1-\xa8\xb0-\xf4][\xa1-\xfe]/g,
    readings: JIS_READINGS,
  },
  shiftjis: {
    character: /[\0-\x7f\xa1-\xdf]|[\x81-\x84\x88-\x9f\xe0-\xea][\x40-\xfc]/g,
    readings: [`\\~${JIS_READINGS[0]}`, `\u00a5\u203e${JIS_READINGS[1]}`],
  },
  gb2312: { character: /[\0-\x7f]|[\xa1-\xf7][\xa1-\xfe]/g, readings: ['\u00b7\u2014', '\u30fb\u2015'] },
  euckr: { character: /[\0-\x7f]|[\xa1-\xfe]{2}/g },
  big5: { character: /[\0-\x7f]|[\xa1-\xf9][\x40-\xfe]/g },
  macintosh: { readings: ['\u2126\u2206\u00a4', '\u03a9\u0394\u20ac'] },
};

const ALIASES: Record<string, string> = {
  utf8: 'isoir193',
  latin1: 'iso88591 88591 l1 cp819 ibm819 csisolatin1 isoir100',
  iso88592: '88592 cp912 ibm912',
  iso88593: '88593',
  iso88594: '88594',
  iso88595: '88595 cp915 ibm915',
  iso88596: '88596 cp1089 ibm1089',
  iso88597: '88597 cp813 ibm813',
  iso88598: '88598 cp916 ibm916',
  iso88599: '88599 cp920 ibm920 ecma128 ts5881',
  iso885913: 'baltic cp921 ibm921',
  cp874: 'ibm874',
  macintosh: 'mac csmacintosh',
  eucjp: 'ujis cseucpkdfmtjapanese',
  shiftjis: 'sjis mskanji csshiftjis',
  cp932: 'cswindows31j sjisopen sjiswin',
  iso2022jp: 'csiso2022jp iso2022jp2 csiso2022jp2 iso2022jp3',
  gb2312: 'csgb2312 euccn cngb',
  gbk: 'gb13000',
  euckr: 'cseuckr',
  cp949: 'uhc mscp949',
  big5: 'bigfive cnbig5',
  utf16le: 'ucs2le unicodelittle',
  utf16be: 'ucs2be unicodebig',
};

const BY_ALIAS = new Map(
  Object.entries(ALIASES).flatMap(([name, aliases]) => aliases.split(' ').map((alias) => [alias, name])),
);

/** iconv-lite takes these for charsets, which they are not. */
const NOT_A_CHARSET = /^(?:base64|hex|binary|cesu8|internal|[sd]bcs|constructor)?$/;

/** One spelling for each charset, less any `//TRANSLIT`. Null for a name that cannot be one. */
export function canonicalCharset(name: string): string | null {
  const bare = name.toLowerCase().replace(/\/\/.*|:\d{4}$|[^a-z0-9]/g, '');
  return NOT_A_CHARSET.test(bare) ? null : (BY_ALIAS.get(bare) ?? bare);
}
