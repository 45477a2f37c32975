// A made-up C project and a run of commits on it, shaped like real work. The same sizes give the same history.
import fs from 'node:fs';
import path from 'node:path';
import { TestRepository } from './repository';

const WORDS =
  'buffer queue device state count flags entry lock table page node timer port event cache index'.split(' ');

export function randomNumbers(seed) {
  return (below) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * below);
  };
}

export function sourceLines(random, count) {
  const name = () => `${WORDS[random(WORDS.length)]}_${WORDS[random(WORDS.length)]}`;
  const shapes = [
    () => `\t${name()} = ${name()}(${name()}, ${random(4096)});`,
    () => `\tif (${name()}->${name()} > ${random(256)}) {`,
    () => `\t\treturn ${name()}(&${name()});`,
    () => `\t/* The ${name()} must outlive the ${name()}. */`,
    () => `static int ${name()}(struct ${name()} *${name()})`,
    () => '\t}',
    () => '',
  ];
  return Array.from({ length: count }, () => shapes[random(shapes.length)]());
}

/** About fifteen files to a folder, up to three deep, and a twentieth in folders of a thousand or so. */
export function filePaths(random, count) {
  const folders = Array.from({ length: Math.ceil(count / 15) }, () =>
    [`part${random(20)}`, `area${random(40)}`, `unit${random(60)}`].slice(0, 2 + random(2)).join('/'),
  );
  const folder = () =>
    random(20) === 0 ? `include/set${random(Math.ceil(count / 20000))}` : folders[random(folders.length)];
  return Array.from({ length: count }, (_, index) => `${folder()}/${WORDS[index % WORDS.length]}${index}.c`);
}

export const data = (text) => `data ${text.length}\n${text}\n`;
export const fileCommand = (name, lines) => `M 100644 inline ${name}\n${data(`${lines.join('\n')}\nEOF\n`)}`;
const commitCommand = (number, message) =>
  `commit refs/heads/main\ncommitter Ada Author <ada@example.org> ${1767600000 + number * 60} +0100\n${data(message)}`;

function nextCommit(random, working, number) {
  const names = [...working.keys()];
  const chosen = new Set(Array.from({ length: 1 + random(6) }, () => names[random(names.length)]));
  const changes = [...chosen].map((name) => {
    const lines = working.get(name);
    for (let hunks = 1 + random(8); hunks > 0; hunks--) {
      lines.splice(random(lines.length), random(12), ...sourceLines(random, 1 + random(18)));
    }
    return fileCommand(name, lines);
  });
  if (random(6) === 0) {
    const name = `${path.posix.dirname([...chosen][0])}/added${number}.c`;
    working.set(name, sourceLines(random, 120));
    changes.push(fileCommand(name, working.get(name)));
  }
  const body = 'The old order let a reader see a half-made entry.\nTake the lock first.\n';
  const message = `area: rework step ${number}\n\n${body}\nSigned-off-by: Ada Author <ada@example.org>\n`;
  return commitCommand(number, message) + changes.join('');
}

export function fastImport(repository, commands) {
  const { code, stderr } = repository.runGit(['fast-import', '--quiet'], { input: commands.join('') });
  if (code !== 0) throw new Error(stderr);
}

function borrowing(lender, commit) {
  const repository = TestRepository.create();
  repository.write({ '.git/objects/info/alternates': `${path.join(lender.root, '.git', 'objects')}\n` });
  repository.git('update-ref', 'HEAD', commit);
  return repository;
}

/**
 * A checkout of `files` files, and an mbox of `patches` patches for it, of about 12 KB and a few files
 * each. Files that no patch touches are short, to spare the disk. `rewind` forgets all that was applied.
 */
export function generateHistory({ files, patches }) {
  const random = randomNumbers(files + patches);
  const names = filePaths(random, files);
  const working = new Map(
    names.slice(0, patches * 2).map((name) => [name, sourceLines(random, 150 + random(900))]),
  );
  const origin = TestRepository.create();
  fastImport(origin, [
    commitCommand(0, 'Start\n'),
    ...names.map((name) => fileCommand(name, working.get(name) ?? [`/* ${name} */`])),
  ]);
  const base = origin.head();

  const author = borrowing(origin, base);
  const commits = Array.from({ length: patches }, (_, index) => nextCommit(random, working, index + 1));
  fastImport(author, [`reset refs/heads/main\nfrom ${base}\n`, ...commits]);
  const mbox = path.join(author.root, 'series.mbox');
  fs.writeFileSync(mbox, author.formatPatch(base), 'latin1');

  const repository = borrowing(origin, base);
  // A gc left running by one timed command would slow the next.
  repository.git('config', 'gc.auto', '0');
  function rewind() {
    repository.git('reset', '-q', '--hard', base);
    const objects = path.join(repository.root, '.git', 'objects');
    for (const name of fs.readdirSync(objects).filter((one) => one !== 'info')) {
      fs.rmSync(path.join(objects, name), { recursive: true });
    }
    repository.write({ '.git/logs': null, '.git/ORIG_HEAD': null });
  }
  rewind();
  return { repository, author, base, mbox, rewind };
}
