// A command without a process of its own, whose start would take a third of a test's time.
import { Readable } from 'node:stream';
import { vi } from 'vitest';
import { runCommand } from '../../electron/cli/run-command';

/** Like `runApplique`, but it misses what the command's children print for themselves, such as hooks. */
export async function runInProcess(command, args, { cwd, env = {}, input = '' }) {
  const printed = { stdout: '', stderr: '' };
  const spies = [
    vi.spyOn(process, 'stdin', 'get').mockReturnValue(Readable.from([Buffer.from(input, 'latin1')])),
    ...Object.keys(printed).map((stream) =>
      vi.spyOn(process[stream], 'write').mockImplementation((chunk) => {
        printed[stream] += Buffer.from(chunk).toString('latin1');
        return true;
      }),
    ),
  ];
  const before = process.cwd();
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  process.chdir(cwd);
  try {
    return { code: await runCommand(command, '', args), ...printed };
  } finally {
    process.chdir(before);
    vi.unstubAllEnvs();
    for (const spy of spies) spy.mockRestore();
  }
}
