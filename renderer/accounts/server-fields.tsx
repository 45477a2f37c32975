import type { ReactNode } from 'react';
import type { ServerSettings } from '../../shared/api/accounts';
import { FieldRow, SelectField, TextField } from '../controls/fields';

type Security = ServerSettings['security'];

interface Props {
  server: ServerSettings;
  onChange: (server: ServerSettings) => void;
  /** The port that goes with each kind of security, for this protocol. */
  usualPorts: Record<Security, number>;
  password: string;
  onPasswordChange: (password: string) => void;
  passwordHint: string;
  /** A relay may take mail without a login. */
  loginOptional?: boolean;
}

export function ServerFields({
  server,
  onChange,
  usualPorts,
  password,
  onPasswordChange,
  passwordHint,
  loginOptional,
}: Props): ReactNode {
  const change = (part: Partial<ServerSettings>): void => onChange({ ...server, ...part });
  const portFor = (security: Security): number =>
    server.port === usualPorts[server.security] ? usualPorts[security] : server.port;
  return (
    <>
      <FieldRow columns="1fr 76px 150px">
        <TextField
          autoFocus
          required
          label="Server"
          placeholder="mail.example.org"
          value={server.host}
          onChange={(host) => change({ host: host.trim(), fingerprint: null })}
        />
        <TextField
          required
          label="Port"
          type="number"
          min={1}
          max={65535}
          value={server.port ? String(server.port) : ''}
          onChange={(port) => change({ port: Number(port) })}
        />
        <SelectField
          label="Security"
          value={server.security}
          options={[
            ['tls', 'TLS'],
            ['starttls', 'STARTTLS'],
            ['none', 'None (localhost)'],
          ]}
          onChange={(security) => change({ security, port: portFor(security) })}
        />
      </FieldRow>
      <FieldRow columns="1fr 238px">
        <TextField
          required={!loginOptional}
          placeholder={loginOptional ? 'Empty for no login' : undefined}
          label="User name"
          value={server.user}
          onChange={(user) => change({ user })}
        />
        <SelectField
          label="Log in with"
          value={server.login}
          options={[
            ['password', 'A password'],
            ['password-command', 'A password command'],
            ['xoauth2', 'A token command (XOAUTH2)'],
          ]}
          onChange={(login) => change({ login })}
        />
      </FieldRow>
      {server.login === 'password' ? (
        <TextField
          label="Password"
          type="password"
          hint={passwordHint}
          value={password}
          onChange={onPasswordChange}
        />
      ) : (
        <TextField
          required
          label="Command"
          hint={`Run whenever the ${server.login === 'xoauth2' ? 'token' : 'password'} is needed, and must print it.`}
          value={server.command}
          onChange={(command) => change({ command })}
        />
      )}
    </>
  );
}
