import type { Command } from '../command';
import { hasDisplay, runElectron } from '../electron-launch';
import { parseArguments } from '../options';
import { startSources } from '../start-sources';
import { printErrorLine } from '../terminal';

export const command: Command = {
  usage: ['[open] [SOURCE...]'],
  options: {},
  async run(argv) {
    const sources = await startSources(parseArguments({}, argv).operands);
    const ended = await runElectron(sources);
    if (ended.ok) return ended.value;
    printErrorLine(`${ended.failure}, so the same interface is served to your browser instead.`);
    const { serveUntilInterrupted } = await import('../serve/serve');
    return serveUntilInterrupted({ port: 0, sources, openBrowser: hasDisplay() });
  },
};
