import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button as AriaButton, Tooltip, TooltipTrigger, type ButtonProps } from 'react-aria-components';
import { runCommand } from '../commands/registry';
import { Shortcut } from '../commands/shortcut';
import { commands, type CommandId } from '../commands/table';
import './button.css';

interface Props extends Omit<ButtonProps, 'children' | 'className'> {
  variant?: 'plain' | 'primary' | 'quiet' | 'danger' | 'link';
  icon?: LucideIcon;
  /** Runs this command, and shows its keys in a tooltip. */
  command?: CommandId;
  children?: ReactNode;
}

/** React Aria's own pending state leaves an announcement behind that points at the button after it has gone. */
const WHILE_PENDING = { 'aria-disabled': true, onPress: undefined, type: 'button' } as const;

export function Spinner(): ReactNode {
  return <span className="spinner" />;
}

function Hint(props: { label: string; command?: CommandId; children: ReactNode }): ReactNode {
  return (
    <TooltipTrigger delay={500} closeDelay={0}>
      {props.children}
      <Tooltip className="tooltip" offset={6} placement="bottom">
        {props.label}
        {props.command && <Shortcut command={props.command} />}
      </Tooltip>
    </TooltipTrigger>
  );
}

export function Button({
  variant = 'plain',
  icon: Icon,
  command,
  isPending,
  children,
  ...rest
}: Props): ReactNode {
  const button = (
    <AriaButton
      className="button"
      data-variant={variant}
      onPress={command && (() => runCommand(command))}
      {...rest}
      {...(isPending && WHILE_PENDING)}
    >
      {isPending ? <Spinner /> : Icon && <Icon aria-hidden />}
      {children}
    </AriaButton>
  );
  if (!command || !commands[command].keys) return button;
  return (
    <Hint label={commands[command].title} command={command}>
      {button}
    </Hint>
  );
}

/** A button whose label is spoken, and shown only as a tooltip. */
export function IconButton({
  label,
  icon: Icon,
  command,
  variant = 'quiet',
  ...rest
}: Props & { label: string; icon: LucideIcon }): ReactNode {
  return (
    <Hint label={label} command={command}>
      <AriaButton
        className="button icon-button"
        data-variant={variant}
        aria-label={label}
        onPress={command && (() => runCommand(command))}
        {...rest}
      >
        <Icon aria-hidden />
      </AriaButton>
    </Hint>
  );
}
