// `git apply` from end to end, for the command of that name and for `am`.
import { NO_PATCHES, parseFailureText, Transcript } from '../../../shared/apply/git-wording';
import { hasRejects, isFailure } from '../../../shared/apply/outcome';
import { isSelected } from '../../../shared/apply/select';
import { whitespaceErrorsIn } from '../../../shared/apply/whitespace';
import type { WhitespaceRule } from '../../../shared/apply/whitespace-rule';
import type { ByteString } from '../../../shared/bytes';
import { withoutCrlf } from '../../../shared/mail/saved-file';
import { formatNumstat, formatStat, formatSummary } from '../../../shared/patch/diffstat';
import { readPatch, type ParseOptions, type Reading } from '../../../shared/patch/parse';
import { reverseFile } from '../../../shared/patch/reverse';
import { pathOf, sourcePathOf, type FilePatch } from '../../../shared/patch/types';
import type { Attributes } from '../../git/attributes';
import { checkOutPaths } from '../../git/index-entries';
import { IndexLock } from '../../git/index-lock';
import { codecs } from '../../platform/codecs';
import { ancestorEntries, listAncestor, writeAncestor } from './ancestor';
import { checkFiles, type Checked, type Run, type Selection } from './check';
import { IndexDestination } from './index-destination';
import { readSavedPatch, type PatchInput } from './inputs';
import { ApplyError, settle, whitespaceRules, type ApplyOptions, type Settings } from './settings';
import type { Site } from './site';
import { writeOut } from './write';

export interface ApplyOutput {
  stdout: (bytes: ByteString) => void;
  stderr: (bytes: ByteString) => void;
}

/** The patch does not apply, and the transcript has said why. */
const FAILED = new ApplyError([], 1);

function transcriptFor(settings: Settings, write: (bytes: ByteString) => void): Transcript {
  return new Transcript(write, { ...settings, action: settings.whitespace });
}

class Application {
  private readonly run: Run;
  private readonly ruleOf: (attributes: Attributes | undefined) => WhitespaceRule;
  /** Git carries its line count, a guessed `-p` and the widths of `--stat` from one input to the next. */
  private carried: Pick<ParseOptions, 'firstLine' | 'strip'>;
  private readonly seen: FilePatch[] = [];
  private lock: IndexLock | null = null;
  private conflicted = false;

  constructor(
    site: Site,
    settings: Settings,
    transcript: Transcript,
    private readonly output: ApplyOutput,
  ) {
    this.run = { site, settings, transcript, repository: site.repository };
    this.ruleOf = whitespaceRules(site.config, (message) => output.stderr(`warning: ${message}\n`));
    this.carried = { firstLine: 1, strip: settings.strip };
  }

  async applyAll(inputs: readonly PatchInput[]): Promise<number> {
    const { site, settings, transcript } = this.run;
    const release = (): void => this.lock?.release();
    process.once('exit', release);
    try {
      for (const input of inputs) await this.applyOne(input);
      transcript.whitespaceTotals(settings.apply ?? false);
      if (this.refusesWhitespace) return 128;
      this.lock?.commit();
    } finally {
      process.off('exit', release);
      release();
    }
    if (this.conflicted && !settings.cached && site.repository)
      transcript.relay((await site.repository.run(['rerere'])).stderr);
    return this.conflicted ? 1 : 0;
  }

  private get refusesWhitespace(): boolean {
    return this.run.transcript.whitespaceErrors > 0 && this.run.settings.whitespace.startsWith('error');
  }

  private async applyOne(input: PatchInput): Promise<void> {
    const { settings, transcript } = this.run;
    const reading = await this.parse(await input.read(), input);
    this.carried = { firstLine: reading.nextLine, strip: reading.strip };
    transcript.input = input.name;
    for (const line of reading.uncounted) transcript.warning(`recount: unexpected line: ${line}`);
    const selection = await this.select(reading, transcript);
    if (reading.failure) {
      // Git stops reading at damaged binary data, and then finds no patch.
      const unread = reading.failure.kind.endsWith('-binary') && reading.files.length === 0;
      throw new ApplyError([parseFailureText(reading.failure), ...(unread ? [NO_PATCHES] : [])]);
    }
    if (reading.files.length === 0 && !settings.allowEmpty) throw new ApplyError([NO_PATCHES]);
    if (reading.files.length === 0) return;
    const applies = settings.apply && !this.refusesWhitespace;
    const checked = applies || settings.check ? await this.apply(selection) : null;
    if (checked?.conflicts.length && settings.apply) return;
    await this.report(checked?.outcomes.map(({ patch }) => patch) ?? selection.files);
  }

  /** A patch with CRLF on every line is taken without them if it applies only so. */
  private async parse(saved: ByteString, { name, keepsCr }: PatchInput): Promise<Reading> {
    const { site, settings } = this.run;
    const tries = settings.apply || settings.check;
    const options: ParseOptions = {
      ...this.carried,
      directory: settings.directory,
      recount: settings.recount,
      prefix: site.prefix,
      allowNoChange: !tries,
      countAsGit: true,
      inflate: codecs.inflate,
    };
    const reading = readSavedPatch(saved, name, options);
    const plain = keepsCr ? null : withoutCrlf(reading.text);
    if (plain === null || (await this.wouldWork(reading))) return reading;
    const second = readPatch(plain, options);
    return (await this.wouldWork(second)) ? second : reading;
  }

  private async wouldWork(reading: Reading): Promise<boolean> {
    const { settings } = this.run;
    if (reading.failure || reading.files.length === 0) return false;
    if (!settings.apply && !settings.check) return true;
    const transcript = transcriptFor(settings, () => undefined);
    const { outcomes } = await checkFiles(
      { ...this.run, transcript },
      await this.select(reading, transcript),
    );
    return !outcomes.some((outcome) => isFailure(outcome) || hasRejects(outcome));
  }

  /** Turns the files round if asked, leaves out the excluded, and reports whitespace errors in the rest. */
  private async select({ files, broken }: Reading, transcript: Transcript): Promise<Selection> {
    const { site, settings } = this.run;
    const { whitespace, reverse, filters = [] } = settings;
    const read = broken ? [...files, broken] : files;
    const minded = whitespace !== 'nowarn' || settings.apply || settings.check;
    const attributes = await site.attributes(
      minded ? read.flatMap((file) => [pathOf(file), sourcePathOf(file)]) : [],
    );
    const chosen: [FilePatch, WhitespaceRule][] = [];
    for (const original of read) {
      const file = reverse ? reverseFile(original) : original;
      if (!isSelected(file, filters, site.prefix)) {
        if (original !== broken) transcript.detail(`Skipped patch '${transcript.name(file)}'.`);
        continue;
      }
      const rule = this.ruleOf(attributes.get(pathOf(original)));
      const errors = whitespace === 'nowarn' ? [] : whitespaceErrorsIn(file, rule, whitespace === 'fix');
      for (const error of errors) transcript.whitespace(error);
      chosen.push([file, rule]);
    }
    if (reverse) chosen.reverse();
    return { files: chosen.map(([file]) => file), rules: new Map(chosen), attributes };
  }

  private async apply(selection: Selection): Promise<Checked> {
    const { run } = this;
    const { site, settings } = run;
    if (settings.apply && (settings.index || settings.intentToAdd) && site.repository && !this.lock) {
      const lock = new IndexLock(site.repository);
      run.repository = lock.take();
      this.lock = lock;
    }
    const checked = await checkFiles(run, selection);
    const { outcomes, destination } = checked;
    if (destination instanceof IndexDestination && run.repository)
      await checkOutPaths(run.repository, [...destination.toRestore], 'files-only');
    if (outcomes.at(-1)?.cause?.kind === 'unsafe-path') throw new ApplyError([]);
    if (outcomes.some(isFailure) && !settings.reject) throw FAILED;
    if (!settings.apply || this.refusesWhitespace) return checked;
    await writeOut(run, checked, selection.attributes);
    // As in git, the index stays as it was when anything is rejected.
    if (outcomes.some((outcome) => isFailure(outcome) || hasRejects(outcome))) throw FAILED;
    this.conflicted ||= checked.conflicts.length > 0;
    return checked;
  }

  private async report(files: FilePatch[]): Promise<void> {
    const { site, settings, repository } = this.run;
    const { stdout } = this.output;
    if (settings.fakeAncestor || settings.indexInfo) {
      const entries = await ancestorEntries(repository, files);
      if (settings.fakeAncestor) await writeAncestor(await site.plumbing(), entries, settings.fakeAncestor);
      if (settings.indexInfo) stdout(listAncestor(entries, settings));
    }
    for (const file of files) this.seen.push(file);
    if (settings.verbosity === 'quiet') return;
    if (settings.stat) stdout(formatStat(files, settings.quoteHighBytes, this.seen));
    if (settings.numstat) stdout(formatNumstat(files, settings));
    if (settings.summary) stdout(formatSummary(files));
  }
}

/** Applies the inputs one after another, each whole or not at all. Resolves to git's exit code. */
export async function runApply(
  site: Site,
  inputs: readonly PatchInput[],
  options: ApplyOptions,
  output: ApplyOutput,
): Promise<number> {
  let transcript = new Transcript(output.stderr, { verbosity: 'normal', action: 'nowarn' });
  try {
    const settings = settle(options, site.config, site.repository !== null);
    transcript = transcriptFor(settings, output.stderr);
    return await new Application(site, settings, transcript, output).applyAll(inputs);
  } catch (error) {
    if (!(error instanceof ApplyError)) throw error;
    for (const line of error.lines) transcript.error(line);
    return error.code;
  } finally {
    site.close();
  }
}
