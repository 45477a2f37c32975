// What the user can change about a series before it lands.
import { useState, type ReactNode } from 'react';
import type { SeriesPatch } from '../../shared/api/inbox';
import { Button } from '../controls/button';
import { FormDialog, showDialog, useCloseDialog } from '../controls/dialog';
import { Checkbox, TextArea } from '../controls/fields';
import { attempt } from '../controls/toasts';
import { useOpenSeries, type OpenSeries } from './open-series';

export function toggleSkipped({ series, choose }: OpenSeries, { id }: SeriesPatch): void {
  const { skipped } = series.choices;
  attempt(
    choose({ skipped: skipped.includes(id) ? skipped.filter((other) => other !== id) : [...skipped, id] }),
  );
}

export function IncludeBox({ patch, children }: { patch: SeriesPatch; children?: ReactNode }): ReactNode {
  const open = useOpenSeries();
  return (
    <Checkbox
      aria-label={`Include patch ${patch.number}`}
      checked={!open.series.choices.skipped.includes(patch.id)}
      onChange={() => toggleSkipped(open, patch)}
    >
      {children}
    </Checkbox>
  );
}

function MessageDialog({
  open: { series, choose },
  patch,
}: {
  open: OpenSeries;
  patch: SeriesPatch;
}): ReactNode {
  const { [patch.id]: edited, ...others } = series.choices.messages;
  const [message, setMessage] = useState(patch.message);
  const close = useCloseDialog();
  const save = (): Promise<void> | void =>
    message === patch.message ? undefined : choose({ messages: { ...others, [patch.id]: message } });
  return (
    <FormDialog
      title={`Commit message of patch ${patch.number}`}
      size="wide"
      submitLabel="Save message"
      canSubmit={message.trim() !== ''}
      onSubmit={save}
      aside={
        edited !== undefined && (
          <Button onPress={() => attempt(choose({ messages: others }).then(close))}>
            Restore the author’s message
          </Button>
        )
      }
    >
      <TextArea
        autoFocus
        rows={18}
        label="Message"
        hint="The repository’s own trailers are added below it. The mail is not changed."
        value={message}
        onChange={setMessage}
      />
    </FormDialog>
  );
}

export function editMessage(open: OpenSeries, patch: SeriesPatch): void {
  showDialog(<MessageDialog open={open} patch={patch} />);
}
