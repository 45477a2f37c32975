import { absoluteSource } from '../platform/source-arguments';
import { withContext } from '../service/context';
import { readSources } from '../service/sync/read-sources';

/** The operands of `open` and `serve`, for the window to read. It cannot read our standard input, so we do. */
export async function startSources(operands: string[]): Promise<string[]> {
  if (operands.includes('-')) await withContext({}, (context) => readSources(context, ['-']));
  return operands.filter((source) => source !== '-').map((source) => absoluteSource(source, process.cwd()));
}
