import { Plus, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { LandingOptions } from '../../shared/api/landing';
import { Button, IconButton } from '../controls/button';
import { FormDialog } from '../controls/dialog';
import { FieldRow, SelectField, TextField } from '../controls/fields';
import { setLandingOptions, useLandingOptions } from './options';

type PathRules = NonNullable<LandingOptions['paths']>;

const AS_CONFIGURED: ['', string] = ['', 'As configured'];
/** Git must not take a name for an option, and allows no spaces in one. */
const REVISION_PATTERN = '[^\\-\\s]\\S*';

function Switch({
  label,
  value,
  onChange,
}: {
  label: string;
  value: boolean | undefined;
  onChange: (value: boolean | undefined) => void;
}): ReactNode {
  return (
    <SelectField
      label={label}
      value={value === undefined ? '' : value ? 'on' : 'off'}
      options={[AS_CONFIGURED, ['on', 'Yes'], ['off', 'No']]}
      onChange={(chosen) => onChange(chosen === '' ? undefined : chosen === 'on')}
    />
  );
}

function PathRuleFields({
  rules,
  onChange,
}: {
  rules: PathRules;
  onChange: (rules: PathRules) => void;
}): ReactNode {
  return (
    <>
      {rules.map((rule, index) => (
        <FieldRow key={index} columns="120px 1fr">
          <SelectField
            label={`Rule ${index + 1}`}
            value={rule.include ? 'include' : 'exclude'}
            options={[
              ['exclude', 'Exclude'],
              ['include', 'Include'],
            ]}
            onChange={(kind) => onChange(rules.with(index, { ...rule, include: kind === 'include' }))}
          />
          <TextField
            autoFocus={rule.pattern === ''}
            required
            label="Paths matching"
            placeholder="doc/*"
            value={rule.pattern}
            onChange={(pattern) => onChange(rules.with(index, { ...rule, pattern }))}
          >
            <IconButton
              label={`Remove rule ${index + 1}`}
              icon={X}
              onPress={() => onChange(rules.toSpliced(index, 1))}
            />
          </TextField>
        </FieldRow>
      ))}
      <div className="row">
        <Button icon={Plus} onPress={() => onChange([...rules, { include: false, pattern: '' }])}>
          Include or exclude paths
        </Button>
        {rules.length > 0 && <p className="field-hint">The first rule that matches a path decides.</p>}
      </div>
    </>
  );
}

interface Props {
  seriesId: string;
  target: string;
  suggestedBranch: string;
}

export function OptionsDialog({ seriesId, target, suggestedBranch }: Props): ReactNode {
  const [options, setOptions] = useState(useLandingOptions(seriesId));
  const change = (part: LandingOptions): void => setOptions({ ...options, ...part });
  const { newBranch, base, threeWay, whitespace, ignoreWhitespace, directory, paths, sign } = options;
  const baseKind = base === undefined ? 'tip' : base === 'auto' ? 'auto' : 'given';
  return (
    <FormDialog
      title="Landing options"
      submitLabel="Use these options"
      onSubmit={() => setLandingOptions(seriesId, options)}
      aside={<Button onPress={() => setOptions({})}>Reset</Button>}
    >
      <FieldRow>
        <SelectField
          autoFocus
          label="Land on"
          value={newBranch === undefined ? 'target' : 'new'}
          options={[
            ['target', target],
            ['new', 'A new branch'],
          ]}
          onChange={(kind) =>
            change(
              kind === 'new' ? { newBranch: suggestedBranch } : { newBranch: undefined, base: undefined },
            )
          }
        />
        {newBranch !== undefined && (
          <TextField
            required
            pattern={REVISION_PATTERN}
            label="Branch name"
            value={newBranch}
            onChange={(name) => change({ newBranch: name })}
          />
        )}
      </FieldRow>
      {newBranch !== undefined && (
        <FieldRow>
          <SelectField
            label="Starting from"
            hint="Your checkout is left alone."
            value={baseKind}
            options={[
              ['tip', `The tip of ${target}`],
              ['auto', 'The base it was written on'],
              ['given', 'A commit that I name'],
            ]}
            onChange={(kind) => change({ base: { tip: undefined, auto: 'auto', given: '' }[kind] })}
          />
          {baseKind === 'given' && (
            <TextField
              required
              pattern={REVISION_PATTERN}
              label="Commit, tag or branch"
              value={base ?? ''}
              onChange={(name) => change({ base: name })}
            />
          )}
        </FieldRow>
      )}
      <FieldRow columns="1fr 1fr 1fr">
        <Switch label="Three-way merge" value={threeWay} onChange={(on) => change({ threeWay: on })} />
        <SelectField
          label="Whitespace errors"
          value={whitespace ?? ''}
          options={[
            AS_CONFIGURED,
            ['nowarn', 'Keep'],
            ['warn', 'Keep, and warn'],
            ['fix', 'Fix'],
            ['error', 'Refuse'],
          ]}
          onChange={(action) => change({ whitespace: action || undefined })}
        />
        <Switch label="Sign commits" value={sign} onChange={(on) => change({ sign: on })} />
      </FieldRow>
      <FieldRow>
        <Switch
          label="Ignore whitespace in context"
          value={ignoreWhitespace}
          onChange={(on) => change({ ignoreWhitespace: on })}
        />
        <TextField
          label="Directory"
          placeholder="To put before every path"
          value={directory ?? ''}
          onChange={(path) => change({ directory: path || undefined })}
        />
      </FieldRow>
      <PathRuleFields
        rules={paths ?? []}
        onChange={(rules) => change({ paths: rules.length > 0 ? rules : undefined })}
      />
    </FormDialog>
  );
}
