import { Search } from 'lucide-react';
import { useId, useState, type KeyboardEvent, type ReactNode } from 'react';
import { DialogFrame, useCloseDialog } from './dialog';

export interface Choice {
  id: string;
  label: string;
  icon?: ReactNode;
  detail?: ReactNode;
  choose: () => void;
}

interface Props {
  title: string;
  placeholder: string;
  choices: Choice[];
  /** For a caller that does the searching itself. */
  search?: { text: string; onChange: (text: string) => void };
}

const MAX_SHOWN = 200;

/** Those that hold every word, with the ones that start with the text first. */
function matching(choices: Choice[], text: string): Choice[] {
  const wanted = text.toLowerCase().trim();
  const words = wanted.split(/\s+/);
  const leads = ({ label }: Choice): number => Number(label.toLowerCase().startsWith(wanted));
  return choices
    .filter(({ label }) => words.every((word) => label.toLowerCase().includes(word)))
    .sort((a, b) => leads(b) - leads(a));
}

/** Lets the dialog hand the focus back first, since the choice may move it or open another dialog. */
export function afterClosing(action: () => void): void {
  requestAnimationFrame(() => requestAnimationFrame(action));
}

function reveal(option: HTMLElement | null): void {
  option?.scrollIntoView({ block: 'nearest' });
}

/** A dialog in which one types a few letters and presses Enter. */
export function Picker({ title, placeholder, choices, search }: Props): ReactNode {
  const [typed, setTyped] = useState('');
  const [cursor, setCursor] = useState(0);
  const close = useCloseDialog();
  const id = useId();
  const shown = (search ? choices : matching(choices, typed)).slice(0, MAX_SHOWN);
  const active = Math.min(cursor, shown.length - 1);

  function choose(choice: Choice | undefined): void {
    if (!choice) return;
    close();
    afterClosing(choice.choose);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) setCursor((active + step + shown.length) % (shown.length || 1));
    else if (event.key === 'Enter' && !event.nativeEvent.isComposing) choose(shown[active]);
    else return;
    event.preventDefault();
  }

  return (
    <DialogFrame title={title} size="picker">
      <div className="picker-search row">
        <Search aria-hidden className="faint" />
        <input
          autoFocus
          className="grow"
          role="combobox"
          aria-label={title}
          aria-expanded={shown.length > 0}
          aria-controls={id}
          aria-activedescendant={active < 0 ? undefined : `${id}-${active}`}
          placeholder={placeholder}
          spellCheck={false}
          value={search?.text ?? typed}
          onChange={({ target }) => {
            (search?.onChange ?? setTyped)(target.value);
            setCursor(0);
          }}
          onKeyDown={onKeyDown}
        />
      </div>
      <div id={id} className="picker-choices" role="listbox" aria-label={title} hidden={active < 0}>
        {shown.map((choice, index) => (
          <div
            key={choice.id}
            id={`${id}-${index}`}
            ref={index === active ? reveal : undefined}
            className="menu-item"
            role="option"
            aria-selected={index === active}
            onPointerMove={() => setCursor(index)}
            onClick={() => choose(choice)}
          >
            {choice.icon}
            <span className="grow clip">{choice.label}</span>
            <span className="row faint">{choice.detail}</span>
          </div>
        ))}
      </div>
      {active < 0 && <p className="picker-empty faint">Nothing matches. Try fewer words.</p>}
    </DialogFrame>
  );
}
