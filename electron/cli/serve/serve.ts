import { withContext } from '../../service/context';
import { openService } from '../../service/service';
import { printErrorLine, printLine } from '../terminal';
import { openInBrowser } from './browser';
import { startServer } from './server';

export interface Serving {
  port: number;
  sources: string[];
  openBrowser: boolean;
}

function interruption(): Promise<unknown> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, resolve);
  });
}

export function serveUntilInterrupted({ port, sources, openBrowser }: Serving): Promise<number> {
  return withContext({}, async (context) => {
    const interrupted = interruption();
    const service = openService(context, { native: null, takeStartSources: () => sources.splice(0) });
    const url = await startServer(context, service, port);
    printErrorLine('Appliqué is at this address until you press Ctrl-C. Whoever has it can act as you.');
    printLine(url);
    if (openBrowser) await openInBrowser(context, url);
    await interrupted;
    return 0;
  });
}
