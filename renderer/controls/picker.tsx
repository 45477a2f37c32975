import { Search } from 'lucide-react';
import { Fragment, useId, useState, type KeyboardEvent, type ReactNode } from 'react';
import { DialogFrame, useCloseDialog } from './dialog';
import { reveal } from './reveal';

export interface Choice {
  id: string;
  label: string;
  /** Heads a run of choices, until something is typed. */
  group?: string;
  /** Other words that find it. */
  also?: string;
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
const PAGE_STEP = 10;

/** Those that hold every word: first where the label starts with the text, last where it needs its other words. */
function matching(choices: Choice[], text: string): Choice[] {
  const wanted = text.toLowerCase().trim();
  const words = wanted.split(/\s+/);
  const holdsAll = (name: string): boolean => words.every((word) => name.toLowerCase().includes(word));
  const rank = ({ label }: Choice): number =>
    Number(label.toLowerCase().startsWith(wanted)) + Number(holdsAll(label));
  return choices
    .filter(({ label, also = '' }) => holdsAll(`${label} ${also}`))
    .sort((a, b) => rank(b) - rank(a));
}

/** Lets the dialog hand the focus back first, since the choice may move it or open another dialog. */
export function afterClosing(action: () => void): void {
  requestAnimationFrame(() => requestAnimationFrame(action));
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
    const page = { PageDown: PAGE_STEP, PageUp: -PAGE_STEP }[event.key];
    if (step) setCursor((active + step + shown.length) % (shown.length || 1));
    else if (page) setCursor(Math.max(0, active + page));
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
          <Fragment key={choice.id}>
            {typed === '' && choice.group !== shown[index - 1]?.group && (
              <div className="picker-group caption" aria-hidden>
                {choice.group}
              </div>
            )}
            <div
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
          </Fragment>
        ))}
      </div>
      {active < 0 && <p className="picker-empty faint">Nothing matches. Try fewer words.</p>}
    </DialogFrame>
  );
}
