import { setImmediate as nextTurn } from 'node:timers/promises';

/** Like `map`, but lets the thread see to other things between the items. */
export async function mapInTurns<Item, Output>(
  items: readonly Item[],
  change: (item: Item) => Output,
): Promise<Output[]> {
  const outputs: Output[] = [];
  for (const item of items) {
    outputs.push(change(item));
    await nextTurn();
  }
  return outputs;
}
