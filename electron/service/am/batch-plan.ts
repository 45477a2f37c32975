// The fast path: as many mails as will go through without a question, made into commits in memory.
// It only ever declines. The mail that it stops at gets a step of its own, which says what git would.
import { binaryBudget } from '../../../shared/apply/apply-binary';
import { Transcript } from '../../../shared/apply/git-wording';
import { isSelected } from '../../../shared/apply/select';
import type { WhitespaceRule } from '../../../shared/apply/whitespace-rule';
import type { ByteString } from '../../../shared/bytes';
import { isSubmodule } from '../../../shared/patch/modes';
import { parsePatch } from '../../../shared/patch/parse';
import type { FilePatch } from '../../../shared/patch/types';
import { isSafePath } from '../../../shared/apply/safe-path';
import { isRefusal } from '../../../shared/problem';
import { readAttributes } from '../../git/attributes';
import { addCommit, firstLine } from '../../git/commit';
import { Draft } from '../../git/draft';
import { pathsOf, patchTree, prefetchFor } from '../../git/patch-tree';
import type { LoggedCommit } from '../../git/reflog';
import { Tree } from '../../git/tree';
import { codecs } from '../../platform/codecs';
import { ApplyError, settle, whitespaceRules, type Settings } from '../apply/settings';
import { firstTry, patchName } from './apply-patch';
import { commitFor, EMPTY_HISTORY_NOTE, encodingWarning, reflogReason, signingKey } from './commit';
import { hasWatchingHook } from './hooks';
import { pathsWithLocalWork } from './local-work';
import { isFolderData, mailWarnings, proposalOf, readMail, type Proposal } from './proposal';
import type { Session } from './session';
import { emptyPatchNote } from './step';

/** Bytes of mail in one batch. Memory grows with it, and time with the number of batches. */
const LARGEST_BATCH = 16 * 1024 * 1024;

export type Remark = ['print' | 'printError', ByteString];

export interface Batch {
  draft: Draft;
  commits: LoggedCommit[];
  /** How many mails it deals with. */
  count: number;
  /** What git would have printed for them, in order. */
  remarks: Remark[];
  /** It ends at its size limit, and not at a mail that needs a step. */
  full: boolean;
}

interface Candidate {
  /** Null for a mail that is passed over in silence. */
  proposal: Proposal | null;
  warnings: ByteString;
  files: FilePatch[];
}

/** Null where something must see, or change, each commit as it is made. */
function batchSettings(session: Session): Settings | null {
  const { choices, config, settings } = session;
  if (choices.interactive || signingKey(session) !== null || hasWatchingHook(session)) return null;
  if (config.flag('core.sparsecheckout')) return null;
  try {
    const settled = settle(
      { ...choices.readApplyWords(settings.applyWords), ...firstTry(session) },
      config,
      true,
    );
    return settled.reject ? null : settled;
  } catch (error) {
    if (isRefusal(error) || error instanceof ApplyError) return null;
    throw error;
  }
}

/** New attributes change how the files after them are checked and written. */
function isOrdinary(file: FilePatch): boolean {
  const isPlain = (path: ByteString): boolean =>
    isSafePath(path, null) && !/(?:^|\/)\.gitattributes$/i.test(path);
  return !isSubmodule(file.oldMode) && !isSubmodule(file.newMode) && pathsOf([file]).every(isPlain);
}

function candidateOf(session: Session, mail: ByteString, settings: Settings): Candidate | null {
  const info = readMail(session, mail);
  if (!info.ok) return null;
  const warnings = mailWarnings(info.value);
  if (isFolderData(info.value)) return { proposal: null, warnings, files: [] };
  const proposal = proposalOf(session, info.value);
  if (proposal.patch === '')
    return session.choices.empty === 'stop' ? null : { proposal, warnings, files: [] };
  const { strip, directory, filters = [] } = settings;
  const parsed = parsePatch(proposal.patch, { strip, directory, countAsGit: true, inflate: codecs.inflate });
  if (!parsed.ok || parsed.value.length === 0 || !parsed.value.every(isOrdinary)) return null;
  return { proposal, warnings, files: parsed.value.filter((file) => isSelected(file, filters)) };
}

function gather(
  session: Session,
  settings: Settings,
  most: number,
): { candidates: Candidate[]; full: boolean } {
  const candidates: Candidate[] = [];
  let size = 0;
  for (let number = session.next; number <= session.last; number++) {
    if (candidates.length >= most || size > LARGEST_BATCH) break;
    const mail = session.mail(number);
    const candidate = mail === null ? null : candidateOf(session, mail, settings);
    if (!candidate) return { candidates, full: false };
    candidates.push(candidate);
    size += mail?.length ?? 0;
  }
  return { candidates, full: true };
}

class BatchPlanner {
  private parent: string | null;
  private readonly budget = binaryBudget();

  constructor(
    private readonly session: Session,
    private readonly batch: Batch,
    private tree: Tree,
    private readonly settings: Settings,
    private readonly ruleFor: (path: ByteString) => WhitespaceRule,
  ) {
    this.parent = session.head;
  }

  /** False if the mail needs a step; the batch is then as it was. */
  async add({ proposal, warnings, files }: Candidate): Promise<boolean> {
    const { choices, settings } = this.session;
    const remarks: Remark[] = [['printError', warnings]];
    const say = (line: ByteString): unknown => settings.quiet || remarks.push(['print', `${line}\n`]);
    const action = proposal?.patch === '' && choices.empty !== 'stop' ? choices.empty : 'apply';
    if (proposal)
      say(action === 'apply' ? `Applying: ${firstLine(proposal.message)}` : emptyPatchNote(action, proposal));
    if (proposal && action !== 'drop') {
      const tree = this.patched(files, remarks);
      if (!tree || !(await this.commit(proposal, tree, remarks))) return false;
    }
    this.batch.remarks.push(...remarks);
    this.batch.count++;
    return true;
  }

  private patched(files: FilePatch[], remarks: Remark[]): Tree | null {
    const { settings, ruleFor, budget } = this;
    const action = settings.whitespace;
    const { plan, tree } = patchTree(this.tree, files, {
      ...settings,
      budget,
      whitespace: { action, ruleFor },
    });
    if (!plan.applies) return null;
    const transcript = new Transcript((text) => remarks.push(['printError', text]), { ...settings, action });
    transcript.input = patchName(this.session);
    for (const error of plan.whitespaceErrors) transcript.whitespace(error);
    for (const outcome of plan.files) transcript.file(outcome);
    transcript.whitespaceTotals(true);
    return tree;
  }

  private async commit(proposal: Proposal, tree: Tree, remarks: Remark[]): Promise<boolean> {
    const { session, batch, parent } = this;
    try {
      const commit = await commitFor(session, proposal, { tree: tree.id, parent });
      this.parent = addCommit(batch.draft, commit);
      if (parent === null && !session.settings.quiet) remarks.push(['printError', EMPTY_HISTORY_NOTE]);
      remarks.push(['printError', encodingWarning(commit)]);
    } catch (error) {
      if (isRefusal(error)) return false;
      throw error;
    }
    batch.commits.push({ id: this.parent, reason: reflogReason(proposal) });
    this.tree = tree;
    return true;
  }
}

/** Plans at most `most` mails from the one in hand. It changes nothing. */
export async function planBatch(session: Session, most: number): Promise<Batch> {
  const { repository, config } = session;
  const batch: Batch = { draft: new Draft(repository), commits: [], count: 0, remarks: [], full: false };
  const settings = batchSettings(session);
  if (!settings) return batch;
  const { candidates, full } = gather(session, settings, most);
  if (candidates.length === 0) return batch;

  const files = candidates.flatMap((candidate) => candidate.files);
  const paths = pathsOf(files);
  const [attributes, tree] = await Promise.all([
    readAttributes(repository, ['whitespace'], paths),
    Tree.ofCommit(batch.draft, session.head).then((base) => prefetchFor(base, files).then(() => base)),
  ]);
  const blocked = await pathsWithLocalWork(tree, paths);
  const ruleOf = whitespaceRules(config, (message) =>
    batch.remarks.push(['printError', `warning: ${message}\n`]),
  );
  const planner = new BatchPlanner(session, batch, tree, settings, (path) => ruleOf(attributes.get(path)));
  for (const candidate of candidates) {
    if (pathsOf(candidate.files).some((path) => blocked.has(path)) || !(await planner.add(candidate)))
      return batch;
  }
  return { ...batch, full };
}
