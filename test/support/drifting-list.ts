// A made-up year of a project and its list: series are posted while the files under them keep changing.
import fs from 'node:fs';
import path from 'node:path';
import { data, fastImport, fileCommand, filePaths, randomNumbers, sourceLines } from './history';
import { TestRepository } from './repository';

const START = 1735689600;
const COMMITS = 1500;
const SECONDS_APART = 6 * 3600;
const BUSY_FILES = 400;

/** Shares of the series, in percent. The rest were made on a commit of the branch, and do not say which. */
const KINDS = { declared: 12, 'private changes': 15, 'on merged groundwork': 5, 'on unmerged groundwork': 3 };
const MERGED_PERCENT = 55;

const commitCommand = (ref, time, message) =>
  `commit ${ref}\ncommitter Ada Author <ada@example.org> ${time} +0000\n${data(`${message}\n`)}`;

class Project {
  constructor(files) {
    this.random = randomNumbers(files);
    this.names = filePaths(this.random, files);
    const busy = this.names.slice(0, BUSY_FILES);
    this.tree = new Map(busy.map((name) => [name, sourceLines(this.random, 150 + this.random(600))]));
  }

  /** A few files get most of the changes. */
  someFiles(most) {
    const one = () => this.names[this.random(1 + this.random(BUSY_FILES))];
    return [...new Set(Array.from({ length: 1 + this.random(most) }, one))];
  }

  /** Edits the files in `tree`, and gives the commands that record that. */
  edit(tree, names) {
    const commands = names.map((name) => {
      const lines = [...tree.get(name)];
      for (let hunks = 1 + this.random(4); hunks > 0; hunks--)
        lines.splice(
          this.random(lines.length),
          this.random(8),
          ...sourceLines(this.random, 1 + this.random(12)),
        );
      tree.set(name, lines);
      return fileCommand(name, lines);
    });
    return commands.join('');
  }

  kindOfSeries() {
    let roll = this.random(100);
    return Object.entries(KINDS).find(([, share]) => (roll -= share) < 0)?.[0] ?? 'plain';
  }
}

/** The author's commits for one series, and those that the branch gets for it at once. */
function makeSeries(project, number, { at, time }) {
  const kind = project.kindOfSeries();
  const ref = `refs/series/${number}`;
  const tree = new Map(project.tree);
  const names = project.someFiles(5);
  const length = [1, 1, 1, 2, 2, 3, 4, 6, 10][project.random(9)];
  const beneath = {
    'private changes': names.slice(0, 1),
    'on merged groundwork': names,
    'on unmerged groundwork': [...names, ...names, ...names],
  }[kind];
  const prerequisite = beneath && project.edit(tree, beneath);
  const patches = Array.from({ length }, (_, index) => ({
    subject: `area: step ${index + 1} of topic ${number}`,
    changes: project.edit(tree, [...new Set([0, 1].map(() => names[project.random(names.length)]))]),
  }));
  const own = [
    ...(prerequisite ? [{ subject: `Groundwork ${number}`, changes: prerequisite }] : []),
    ...patches,
  ];
  const merged = !beneath && project.random(100) < MERGED_PERCENT;
  const landing = kind === 'on merged groundwork' || merged ? own : [];
  if (landing.length > 0) for (const name of names) project.tree.set(name, tree.get(name));
  // What is merged is merged at once. The other authors last pulled three days before they post.
  const posted = time + (landing.length > 0 ? 3600 : 3 * 86_400);
  const commands = own.map(({ subject, changes }) => commitCommand(ref, posted, subject) + changes).join('');
  return { kind, ref, length, at, commands, landing, id: `topic${number}@example.org` };
}

/**
 * A repository with no checkout, and an mbox of `count` series posted in the first three quarters of its
 * year. The repository has none of the objects of a series that was not merged.
 */
export function generateDriftingList({ files, count }) {
  const project = new Project(files);
  const first = project.names.map((name) => fileCommand(name, project.tree.get(name) ?? [name]));
  const main = [commitCommand('refs/heads/main', START, 'Start') + first.join('')];
  const series = [];
  for (let step = 1; step < COMMITS; step++) {
    const time = START + step * SECONDS_APART;
    main.push(
      commitCommand('refs/heads/main', time, `Change ${step}`) +
        project.edit(project.tree, project.someFiles(3)),
    );
    if (series.length >= count || (series.length * COMMITS * 0.75) / count > step) continue;
    const made = makeSeries(project, series.length, { at: main.length - 1, time });
    series.push(made);
    for (const { subject, changes } of made.landing)
      main.push(commitCommand('refs/heads/main', time + 7200, subject) + changes);
  }
  const repository = TestRepository.create(undefined, ['--bare']);
  fastImport(repository, main);
  const commits = repository.git('rev-list', '--reverse', 'main').split('\n');

  const author = TestRepository.create();
  author.write({ '.git/objects/info/alternates': `${path.join(repository.root, 'objects')}\n` });
  fastImport(
    author,
    series.map(({ ref, at, commands }) => `reset ${ref}\nfrom ${commits[at]}\n${commands}`),
  );
  const mails = series.map(({ kind, ref, length, at, id }) => {
    const mail = author.formatPatch(
      `-${length}`,
      '--thread',
      ref,
      ...(kind === 'declared' ? [`--base=${commits[at]}`] : []),
    );
    return mail.replaceAll(/^Message-Id: <(.*)>$/im.exec(mail)[1], id);
  });
  const mbox = path.join(author.root, 'list.mbox');
  fs.writeFileSync(mbox, mails.join(''), 'latin1');
  return {
    repository,
    mbox,
    series: series.map(({ id, kind, length, at }) => ({ id, kind, length, base: commits[at] })),
  };
}
