import type { Destination } from '../../../shared/apply/destination';
import type { Transcript } from '../../../shared/apply/git-wording';
import type { FileOutcome } from '../../../shared/apply/outcome';
import { Planner } from '../../../shared/apply/planner';
import { needsOf } from '../../../shared/apply/tree-view';
import type { WhitespaceRule } from '../../../shared/apply/whitespace-rule';
import type { ByteString } from '../../../shared/bytes';
import { pathOf, type FilePatch } from '../../../shared/patch/types';
import type { Attributes } from '../../git/attributes';
import type { Repository } from '../../git/repository';
import { IndexDestination } from './index-destination';
import type { Settings } from './settings';
import type { Site } from './site';
import { ThreeWay, type Stages } from './three-way';
import { workTreeDestination } from './work-tree-destination';

/** What the steps of one run share. */
export interface Run {
  site: Site;
  settings: Settings;
  transcript: Transcript;
  /** The site's repository; once its index is locked, with the copy that is being edited. */
  repository: Repository | null;
}

/** The files of one input that are to be applied, in order. */
export interface Selection {
  files: FilePatch[];
  /** For each of `files`, in their order. */
  rules: Map<FilePatch, WhitespaceRule>;
  attributes: Map<ByteString, Attributes>;
}

export interface Checked {
  outcomes: FileOutcome[];
  destination: Destination;
  conflicts: [ByteString, Stages][];
}

async function readDestination(
  { site, settings, repository }: Run,
  { files, attributes }: Selection,
): Promise<Destination> {
  const needs = needsOf(files);
  if (!settings.index || !repository) return workTreeDestination(site, needs, attributes);
  return IndexDestination.read(site, repository, needs, settings.cached ?? false);
}

/** Plans each file and says what git would. An unsafe path ends the list, since git gives up there. */
export async function checkFiles(run: Run, selection: Selection): Promise<Checked> {
  const { site, settings, transcript, repository } = run;
  const destination = await readDestination(run, selection);
  const planner = new Planner(selection.files, destination, {
    ...settings,
    ...site.hashing,
    mergesAdditions: settings.threeWay,
  });
  const threeWay =
    settings.threeWay && repository ? new ThreeWay(repository, planner, destination, transcript) : null;
  const outcomes: FileOutcome[] = [];
  for (const [file, rule] of selection.rules) {
    transcript.checking(file);
    const opened = planner.open(file);
    const { outcome, collides } = opened;
    outcomes.push(outcome);
    transcript.unexpectedMode(outcome);
    const action = settings.whitespace;
    const policy = { action, rule, fixesLines: action === 'fix' && transcript.whitespaceErrors > 0 };
    if (
      !outcome.cause &&
      !(await threeWay?.merge(opened, policy, selection.attributes.get(pathOf(file)) ?? {}))
    ) {
      if (threeWay && !collides) transcript.say('Falling back to direct application...');
      if (collides) outcome.cause = { kind: 'hunk' };
      else planner.patch(outcome, policy);
      transcript.hunks(outcome);
    }
    if (!outcome.cause) planner.close(outcome);
    transcript.cause(outcome);
    if (outcome.cause?.kind === 'unsafe-path') break;
  }
  return { outcomes, destination, conflicts: threeWay?.conflicts ?? [] };
}
