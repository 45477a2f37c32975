// The part of composing a series that runs git, and so is not done again for each keystroke.
import type { CommitMarks, Recipient, SeriesText } from '../../../shared/api/compose';
import { MAX_SERIES_LENGTH } from '../../../shared/limits';
import { layOutSeries } from '../../../shared/mail/write/series';
import type { OutgoingCommit } from '../../../shared/mail/write/types';
import { Refusal } from '../../../shared/problem';
import { toText } from '../../../shared/utf8';
import type { Repository } from '../../git/repository';
import { mergeBases } from '../../git/revisions';
import { mapInTurns } from '../../platform/turns';
import { gatherSeries, type GatheredSeries } from '../format/gather';
import type { FormatSettings, SeriesRequest } from '../format/request';
import { commitNamed, digestOf } from './composition';
import { askRecipientCommands, type CommandAnswers } from './recipient-commands';
import { commitRecipients, settleRecipients } from './recipients';
import { countPatches, rangeOf, resolveEnds, type Ends } from './series-range';

export interface SeriesSource {
  content: GatheredSeries;
  marks: CommitMarks[];
  /** From the commit that it grows from, which stays put when the base branch moves on. */
  range: string;
  asked: CommandAnswers;
  /** Those whom the commits name. */
  named: Recipient[];
}

const REMEMBERED = 4;
const RETRY_AFTER_MS = 5000;

/** Remembers the latest few answers. A failure is forgotten, and an answer with a warning soon is. */
function recent<Value>(
  hasWarning: (value: Value) => boolean,
): (key: unknown, find: () => Promise<Value>) => Promise<Value> {
  const known = new Map<string, Promise<Value>>();
  return (key, find) => {
    const digest = digestOf(key);
    const forget = (): void => void known.delete(digest);
    let answer = known.get(digest);
    if (!answer) {
      answer = find();
      answer.then((value) => hasWarning(value) && setTimeout(forget, RETRY_AFTER_MS).unref(), forget);
    }
    known.delete(digest);
    known.set(digest, answer);
    for (const old of [...known.keys()].slice(0, -REMEMBERED)) known.delete(old);
    return answer;
  };
}

const sources = recent<SeriesSource>(({ asked }) => asked.warnings.length > 0);
const commandAnswers = recent<CommandAnswers>(({ warnings }) => warnings.length > 0);

function marksOf(commits: OutgoingCommit[]): Promise<CommitMarks[]> {
  const stampOf = ({ author }: OutgoingCommit): string => digestOf([author?.email, author?.seconds]);
  const uses = new Map<string, number>();
  for (const stamp of commits.map(stampOf)) uses.set(stamp, (uses.get(stamp) ?? 0) + 1);
  return mapInTurns(commits, (commit) => ({
    commit: commit.id,
    title: toText(commit.firstLine).slice(0, 1000),
    change: digestOf(commit.diff?.match(/^[-+].*/gm) ?? commit.id),
    authored: uses.get(stampOf(commit)) === 1 ? stampOf(commit) : null,
  }));
}

async function checkLength(repository: Repository, ends: Ends, { base, tip }: SeriesText): Promise<number> {
  const length = await countPatches(repository, ends, MAX_SERIES_LENGTH + 1);
  if (length > 0 && length <= MAX_SERIES_LENGTH) return length;
  const beyond = ends.base === null ? '' : ` that ${base} lacks`;
  throw new Refusal({
    code: length === 0 ? 'no-commits' : 'series-too-long',
    message: `${tip} has ${length === 0 ? 'no' : `more than ${MAX_SERIES_LENGTH}`} commits${beyond}.`,
    next: 'Name the commit that the series grows from as its base.',
  });
}

async function previousRevision(repository: Repository, { compareWith }: SeriesText): Promise<string | null> {
  if (compareWith.trim() === '') return null;
  const ends = compareWith.split('..', 2).map((end) => commitNamed(repository, end, 'previous revision'));
  return (await Promise.all(ends)).join('..');
}

export async function readSource(
  repository: Repository,
  text: SeriesText,
  settings: FormatSettings,
): Promise<SeriesSource> {
  const ends = await resolveEnds(repository, text);
  const { base, tip } = ends;
  const previous = await previousRevision(repository, text);
  const config = await repository.config();
  const site = [repository.layout.gitDir, config.entries, base, tip];
  return sources([site, previous, text.coverLetter, text.recordBase], async () => {
    const length = await checkLength(repository, ends, text);
    const [fork = base] = base === null ? [] : await mergeBases(repository.place, [base, tip]);
    const request: SeriesRequest = {
      ...settings.request,
      revisions: [rangeOf(ends)],
      root: true,
      paths: [],
      coverLetter: text.coverLetter,
      base: text.recordBase && fork !== null ? { revision: fork } : null,
      // It has a place only in a cover letter, or in a lone patch.
      rangeDiff: text.coverLetter || length === 1 ? previous : null,
    };
    const content = await gatherSeries(repository, request);
    const asked = await commandAnswers(site, () =>
      askRecipientCommands(
        repository,
        layOutSeries({ ...content, cover: null, rangeDiff: null }, { ...settings.mail, from: null }),
      ),
    );
    const marks = await marksOf(content.commits);
    const named = await mapInTurns(content.commits, (commit) => commitRecipients(config, commit));
    return {
      content,
      marks,
      range: rangeOf({ base: fork, tip }),
      asked,
      named: settleRecipients(named.flat(), []),
    };
  });
}
