// The two ways in which a stranger's words reach the page.
import { Fragment, type MouseEvent, type ReactNode } from 'react';
import { attempt } from '../controls/toasts';
import { isNative } from '../service/bridge';
import { call } from '../service/calls';
import { nameOfInvisible, splitAtInvisible } from './invisible';
import { splitAtLinks } from './links';
import './text.css';

/** For what will be recorded: each invisible character is replaced by its name, and so loses its effect. */
export function Exact({ text }: { text: string }): ReactNode {
  const parts = splitAtInvisible(text);
  if (parts.length === 1) return text;
  return parts.map((part, index) =>
    index % 2 === 0 ? (
      part
    ) : (
      <span
        key={index}
        className="invisible"
        data-tone={'\r\f'.includes(part) ? 'neutral' : 'caution'}
        title="A character that is otherwise invisible"
      >
        {nameOfInvisible(part)}
      </span>
    ),
  );
}

function openOutside(event: MouseEvent, url: string): void {
  if (!isNative) return;
  event.preventDefault();
  attempt(call('openLink', { url }));
}

/** Text whose links open outside the app. */
export function Linked({ text, exact = false }: { text: string; exact?: boolean }): ReactNode {
  return splitAtLinks(text).map((part, index) => {
    const shown = exact ? <Exact text={part} /> : part;
    if (index % 2 === 0) return <Fragment key={index}>{shown}</Fragment>;
    return (
      <a
        key={index}
        href={part}
        target="_blank"
        rel="noreferrer noopener"
        onClick={(event) => openOutside(event, part)}
      >
        {shown}
      </a>
    );
  });
}
