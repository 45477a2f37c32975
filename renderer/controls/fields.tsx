import { useId, type ComponentProps, type ReactNode } from 'react';
import './fields.css';

interface Labelled {
  label: string;
  hint?: ReactNode;
}

interface Edited<Value> {
  value: Value;
  onChange: (value: Value) => void;
}

type Rest<Tag extends 'input' | 'textarea'> = Omit<ComponentProps<Tag>, 'value' | 'onChange'>;

function Field({
  label,
  hint,
  children,
}: Labelled & { children: (link: { id: string; 'aria-describedby'?: string }) => ReactNode }): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <div className="row">{children({ id, 'aria-describedby': hint ? `${id}-hint` : undefined })}</div>
      {hint && (
        <p id={`${id}-hint`} className="field-hint">
          {hint}
        </p>
      )}
    </div>
  );
}

/** Children, such as a Browse button, stand beside the input. */
export function TextField({
  label,
  hint,
  onChange,
  children,
  ...input
}: Labelled & Edited<string> & Rest<'input'>): ReactNode {
  return (
    <Field label={label} hint={hint}>
      {(link) => (
        <>
          <input
            className="input"
            spellCheck={false}
            autoComplete="off"
            {...link}
            {...input}
            onChange={({ target }) => onChange(target.value)}
          />
          {children}
        </>
      )}
    </Field>
  );
}

export function TextArea({
  label,
  hint,
  onChange,
  ...area
}: Labelled & Edited<string> & Rest<'textarea'>): ReactNode {
  return (
    <Field label={label} hint={hint}>
      {(link) => (
        <textarea
          className="input code"
          spellCheck={false}
          {...link}
          {...area}
          onChange={({ target }) => onChange(target.value)}
        />
      )}
    </Field>
  );
}

type SelectProps<Value> = Labelled &
  Edited<Value> & { options: [value: Value, label: string][]; autoFocus?: boolean };

export function SelectField<Value extends string>({
  label,
  hint,
  options,
  onChange,
  ...select
}: SelectProps<Value>): ReactNode {
  return (
    <Field label={label} hint={hint}>
      {(link) => (
        <select
          className="input"
          {...link}
          {...select}
          onChange={({ target }) => onChange(target.value as Value)}
        >
          {options.map(([value, text]) => (
            <option key={value} value={value}>
              {text}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

interface CheckboxProps extends Omit<Rest<'input'>, 'checked'> {
  checked: boolean;
  onChange: (checked: boolean) => void;
}

export function Checkbox({ children, onChange, ...input }: CheckboxProps): ReactNode {
  return (
    <label className="checkbox">
      <input type="checkbox" {...input} onChange={({ target }) => onChange(target.checked)} />
      {children}
    </label>
  );
}

export function FieldGroup({ label, hint, children }: Labelled & { children: ReactNode }): ReactNode {
  return (
    <fieldset className="field">
      <legend>{label}</legend>
      {children}
      {hint && <p className="field-hint">{hint}</p>}
    </fieldset>
  );
}

/** Fields side by side. `columns` is a CSS grid template. */
export function FieldRow({
  columns = '1fr 1fr',
  children,
}: {
  columns?: string;
  children: ReactNode;
}): ReactNode {
  return (
    <div className="field-row" style={{ gridTemplateColumns: columns }}>
      {children}
    </div>
  );
}
