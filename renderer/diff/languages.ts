import type { StreamParser } from '@codemirror/language';

type Load = () => Promise<StreamParser<unknown>>;

const clike =
  (name: 'c' | 'cpp' | 'java' | 'kotlin' | 'csharp'): Load =>
  async () =>
    (await import('@codemirror/legacy-modes/mode/clike'))[name];

/** By file name; the first match decides. Each is fetched when a file first needs it. */
const LANGUAGES: [RegExp, Load][] = [
  [/\.(c|h|dtsi?|cocci)$/, clike('c')],
  [/\.(cc|cpp|cxx|hh|hpp)$/, clike('cpp')],
  [/\.java$/, clike('java')],
  [/\.kts?$/, clike('kotlin')],
  [/\.cs$/, clike('csharp')],
  [
    /\.(sh|bash|zsh|ac|bb|bbappend|bbclass)$/,
    async () => (await import('@codemirror/legacy-modes/mode/shell')).shell,
  ],
  [/^(GNUmakefile|[Mm]akefile|Kbuild)|\.(mk|mak|am)$/, async () => (await import('./grammars')).make],
  [/[^\d]\.([0-9][a-z]*|man|roff|tmac)$|\d\.[1-8]$/, async () => (await import('./grammars')).troff],
  [/\.py$|^meson\.build$/, async () => (await import('@codemirror/legacy-modes/mode/python')).python],
  [/\.(pl|pm|perl)$/, async () => (await import('@codemirror/legacy-modes/mode/perl')).perl],
  [/\.rs$/, async () => (await import('@codemirror/legacy-modes/mode/rust')).rust],
  [/\.go$/, async () => (await import('@codemirror/legacy-modes/mode/go')).go],
  [/\.rb$/, async () => (await import('@codemirror/legacy-modes/mode/ruby')).ruby],
  [/\.lua$/, async () => (await import('@codemirror/legacy-modes/mode/lua')).lua],
  [/\.(el|lisp|scm)$/, async () => (await import('@codemirror/legacy-modes/mode/commonlisp')).commonLisp],
  [
    /\.([cm]?[jt]sx?|json)$/,
    async () => (await import('@codemirror/legacy-modes/mode/javascript')).typescript,
  ],
  [/\.css$/, async () => (await import('@codemirror/legacy-modes/mode/css')).css],
  [/\.(xml|html|svg)$/, async () => (await import('@codemirror/legacy-modes/mode/xml')).xml],
  [/\.ya?ml$/, async () => (await import('@codemirror/legacy-modes/mode/yaml')).yaml],
  [/\.toml$/, async () => (await import('@codemirror/legacy-modes/mode/toml')).toml],
  [/\.cmake$|^CMakeLists\.txt$/, async () => (await import('@codemirror/legacy-modes/mode/cmake')).cmake],
  [/\.[sS]$/, async () => (await import('@codemirror/legacy-modes/mode/gas')).gas],
];

export function languageOf(path: string): Load | undefined {
  const name = path.slice(path.lastIndexOf('/') + 1).replace(/\.in$/, '');
  return LANGUAGES.find(([pattern]) => pattern.test(name))?.[1];
}
