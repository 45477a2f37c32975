import type { Command } from '../command';
import { parseArguments, UsageError, type OptionTable } from '../options';
import { serveUntilInterrupted } from '../serve/serve';
import { startSources } from '../start-sources';

const options = {
  port: { value: 'number', help: 'listen on this loopback port; by default, on any free one' },
  open: { help: 'open the address in the default browser' },
} satisfies OptionTable;

export const command: Command = {
  usage: ['serve [--port <number>] [--open] [SOURCE...]'],
  options,
  async run(argv) {
    const args = parseArguments(options, argv);
    const port = args.value('port') ?? '0';
    if (!/^\d+$/.test(port) || Number(port) > 65535) throw new UsageError(`'${port}' is not a port number`);
    return serveUntilInterrupted({
      port: Number(port),
      sources: await startSources(args.operands),
      openBrowser: args.flag('open') ?? false,
    });
  },
};
