import { constants } from 'node:os';
import { fileInput, streamInput } from '../../service/apply/inputs';
import { runApply } from '../../service/apply/run';
import { Site } from '../../service/apply/site';
import { applyOptions, chosenApplyOptions } from '../apply-options';
import type { Command } from '../command';
import { parseArguments } from '../options';
import { printBytes, printErrorBytes } from '../terminal';

export const command: Command = {
  usage: ['apply [options] [<patch>...]'],
  options: applyOptions,
  standsInForGit: true,
  async run(argv) {
    const args = parseArguments(applyOptions, argv);
    const options = chosenApplyOptions(args);
    // An orderly exit gives the lock on the index back.
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
      process.once(signal, () => process.exit(128 + constants.signals[signal]));
    const site = await Site.at(process.cwd());
    const inputs = (args.operands.length > 0 ? args.operands : ['-']).map((operand) =>
      operand === '-' ? streamInput(process.stdin) : fileInput(operand, process.cwd(), site.prefix),
    );
    return runApply(site, inputs, options, { stdout: printBytes, stderr: printErrorBytes });
  },
};
