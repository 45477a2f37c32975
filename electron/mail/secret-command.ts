import { exec } from 'node:child_process';
import { Refusal } from '../../shared/problem';

/** Long enough to type a passphrase or touch a key. */
const TIMEOUT_MS = 120_000;

/** Runs the user's own command line, in the system's shell. The first line that it prints is the secret. */
export function runSecretCommand(command: string, signal?: AbortSignal): Promise<string> {
  return new Promise((resolve, reject) => {
    const refuse = (fault: string): void =>
      reject(
        new Refusal({
          code: 'password-command-failed',
          message: `The command \`${command}\` ${fault}.`,
          next: 'Run it in a terminal: its first line must be the password or the token.',
        }),
      );
    if (!command.trim()) return refuse('is empty');
    const child = exec(
      command,
      { timeout: TIMEOUT_MS, windowsHide: true, signal },
      (error, stdout, stderr) => {
        const [secret] = stdout.split(/\r?\n/, 1);
        const said = stderr.trim().slice(-300);
        if (error?.killed) refuse('did not finish');
        else if (error) refuse(`failed${said ? `: ${said}` : ` with exit code ${error.code}`}`);
        else if (secret) resolve(secret);
        else refuse('printed nothing');
      },
    );
    child.stdin?.end();
  });
}
