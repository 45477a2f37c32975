// sendemail.toCmd and ccCmd: the user's own commands, which name the recipients of a patch file.
import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import type { Recipient } from '../../../shared/api/compose';
import type { PendingMail } from '../../../shared/mail/write/types';
import type { Problem } from '../../../shared/problem';
import { toText } from '../../../shared/utf8';
import type { Repository } from '../../git/repository';
import { GitFailure } from '../../git/run';
import { addressInLine } from './addresses';
import { foundIn, isWanted } from './recipients';
import { sendValue } from './send-config';

const TIMEOUT_MS = 60_000;

/**
 * As an alias, the command runs in git's own shell on every system. The file's name is ours, and
 * reaches it as an argument, so nothing from a commit becomes part of a command line.
 */
async function linesFrom(repository: Repository, command: string, file: string): Promise<string[]> {
  let timer: NodeJS.Timeout | undefined;
  const alias = 'applique-recipients';
  const output = await new Promise<string>((resolve, reject) => {
    const onStart = (pid: number): void => {
      timer = setTimeout(() => {
        reject(new Error('it did not finish'));
        try {
          process.kill(pid);
        } catch {
          // Git has ended, and only a child of the command holds on.
        }
      }, TIMEOUT_MS);
    };
    repository.ask(['-c', `alias.${alias}=!${command}`, alias, file], { onStart }).then(resolve, reject);
  }).finally(() => clearTimeout(timer));
  return toText(output).split(/\r?\n/);
}

function failure(setting: string, error: unknown): Problem {
  const cause =
    error instanceof GitFailure
      ? toText(error.output.stderr).trim().slice(-300) || `exit code ${error.output.code}`
      : (error as Error).message;
  return {
    code: 'recipient-command-failed',
    message: `${setting} failed (${cause}), so recipients may be missing.`,
    next: 'Correct the command, or add them by hand.',
  };
}

export interface CommandAnswers {
  recipients: Recipient[];
  warnings: Problem[];
}

export async function askRecipientCommands(
  repository: Repository,
  patches: PendingMail[],
): Promise<CommandAnswers> {
  const config = await repository.config();
  const answers: CommandAnswers = { recipients: [], warnings: [] };
  const fields = (['to', 'cc'] as const).filter(
    (field) => sendValue(config, `${field}Cmd`) !== '' && (field === 'to' || isWanted(config, 'cccmd')),
  );
  if (fields.length === 0) return answers;

  const folder = await fs.mkdtemp(path.join(os.tmpdir(), 'applique-'));
  const file = path.join(folder, 'mail.patch');
  for (const field of fields) {
    const setting = `sendemail.${field}Cmd`;
    try {
      for (const { envelope, write } of patches) {
        await fs.writeFile(file, envelope + write(), 'latin1');
        const lines = await linesFrom(repository, sendValue(config, `${field}Cmd`), file);
        answers.recipients.push(
          ...foundIn(
            setting,
            field,
            lines.flatMap((line) => addressInLine(line) ?? []),
          ),
        );
      }
    } catch (error) {
      answers.warnings.push(failure(setting, error));
    }
  }
  await fs.rm(folder, { recursive: true, force: true });
  return answers;
}
