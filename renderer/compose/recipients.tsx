import { X } from 'lucide-react';
import { useRef, useState, type ReactNode } from 'react';
import { Button as AriaButton } from 'react-aria-components';
import type { Draft, Recipient, RecipientChoice } from '../../shared/api/compose';
import { Menu, MenuItem, MenuSeparator } from '../controls/menu';
import { addressOf } from '../format/words';
import { Exact } from '../text/text';
import { edit, textOf } from './edits';
import { FIELD_NAMES } from './wording';

type Field = Recipient['field'];
const FIELDS = Object.keys(FIELD_NAMES) as Field[];

function choose(draft: Draft, choice: RecipientChoice): void {
  edit(draft, { recipients: [...textOf(draft).recipients, choice] });
}

function Chip({
  draft,
  recipient,
  onLeave,
}: {
  draft: Draft;
  recipient: Recipient;
  onLeave: () => void;
}): ReactNode {
  const label = (
    <>
      <span className="clip" title={addressOf(recipient)}>
        <Exact text={recipient.email} />
      </span>
      <span className="clip faint" title={recipient.sources.join(', ')}>
        {recipient.sources.join(', ')}
      </span>
    </>
  );
  if (draft.status !== 'editing') return <span className="recipient">{label}</span>;
  const move = (field: RecipientChoice['field']) => () => {
    choose(draft, { address: recipient.email, field });
    onLeave();
  };
  return (
    <Menu trigger={<AriaButton className="recipient">{label}</AriaButton>}>
      {FIELDS.filter((field) => field !== recipient.field).map((field) => (
        <MenuItem key={field} label={`Move to ${FIELD_NAMES[field]}`} onAction={move(field)} />
      ))}
      <MenuSeparator />
      <MenuItem label="Take off" icon={X} onAction={move('none')} />
    </Menu>
  );
}

function FieldLine({
  draft,
  field,
  recipients,
}: {
  draft: Draft;
  field: Field;
  recipients: Recipient[];
}): ReactNode {
  const [address, setAddress] = useState('');
  const input = useRef<HTMLInputElement>(null);
  function add(): void {
    if (address.trim() !== '') choose(draft, { address: address.trim(), field });
    setAddress('');
  }
  return (
    <div className="header-line" role="group" aria-label={FIELD_NAMES[field]}>
      <span className="header-name">{FIELD_NAMES[field]}</span>
      <div className="recipients">
        {recipients.map((recipient) => (
          <Chip
            key={recipient.email}
            draft={draft}
            recipient={recipient}
            onLeave={() => input.current?.focus()}
          />
        ))}
        {draft.status === 'editing' && (
          <input
            ref={input}
            className="bare-input"
            aria-label={`Add to ${FIELD_NAMES[field]}`}
            placeholder="Add…"
            spellCheck={false}
            value={address}
            onChange={({ target }) => setAddress(target.value)}
            onBlur={add}
            onKeyDown={({ key, nativeEvent }) => key === 'Enter' && !nativeEvent.isComposing && add()}
          />
        )}
      </div>
    </div>
  );
}

export function Recipients({ draft, recipients }: { draft: Draft; recipients: Recipient[] }): ReactNode {
  return FIELDS.map((field) => {
    const here = recipients.filter((one) => one.field === field);
    const shown = here.length > 0 || (field !== 'bcc' && draft.status === 'editing');
    return shown && <FieldLine key={field} draft={draft} field={field} recipients={here} />;
  });
}
