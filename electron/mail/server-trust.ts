// Whom a password may be sent to, over IMAP and SMTP alike.
import { isIPv4 } from 'node:net';
import type { TLSSocket } from 'node:tls';
import type { ServerSettings } from '../../shared/api/accounts';
import { Refusal } from '../../shared/problem';

export function isLoopback(host: string): boolean {
  return host.toLowerCase() === 'localhost' || host === '::1' || (isIPv4(host) && host.startsWith('127.'));
}

export function serverName({ host, port }: Pick<ServerSettings, 'host' | 'port'>): string {
  return `${host.includes(':') ? `[${host}]` : host}:${port}`;
}

export function refuseClearText({ host, security }: Pick<ServerSettings, 'host' | 'security'>): void {
  if (security !== 'none' || isLoopback(host)) return;
  throw new Refusal({
    code: 'clear-text',
    message: `The password for ${host} would cross the network unencrypted.`,
    next: 'Choose TLS or STARTTLS.',
  });
}

export interface CertificateFacts {
  fingerprint: string;
  subject: string;
  reason: string;
}

export class UntrustedCertificate extends Refusal {
  constructor(
    server: ServerSettings,
    readonly facts: CertificateFacts,
  ) {
    super({
      code: 'untrusted-certificate',
      message: `The certificate of ${serverName(server)} is not trusted: ${facts.reason}.`,
      next:
        `Its SHA-256 fingerprint is ${facts.fingerprint}. If the server's owner confirms that, ` +
        "trust it in the account's settings, or add ?fingerprint= with it to the URL.",
    });
  }
}

const REASONS: Record<string, string> = {
  DEPTH_ZERO_SELF_SIGNED_CERT: 'it is self-signed',
  SELF_SIGNED_CERT_IN_CHAIN: 'no known authority signed it',
  UNABLE_TO_VERIFY_LEAF_SIGNATURE: 'no known authority signed it',
  UNABLE_TO_GET_ISSUER_CERT_LOCALLY: 'no known authority signed it',
  CERT_HAS_EXPIRED: 'it has expired',
  CERT_NOT_YET_VALID: 'it is not valid yet',
  ERR_TLS_CERT_ALTNAME_INVALID: 'it is for another host',
};

const hexDigits = (fingerprint: string): string => fingerprint.replace(/[:\s]/g, '').toUpperCase();

/**
 * Node can verify a certificate but not pin one, so our sockets finish the handshake unverified,
 * and must pass this before anything secret is written to them.
 */
export function certificateObjection(socket: TLSSocket, server: ServerSettings): UntrustedCertificate | null {
  if (socket.authorized) return null;
  const certificate = socket.getPeerX509Certificate();
  const fingerprint = certificate?.fingerprint256 ?? '';
  if (fingerprint && hexDigits(fingerprint) === hexDigits(server.fingerprint ?? '')) return null;
  const code = String(socket.authorizationError);
  const reason = server.fingerprint ? 'it is not the one that you chose to trust' : (REASONS[code] ?? code);
  const subject = (certificate?.subject ?? '').replaceAll('\n', ', ');
  return new UntrustedCertificate(server, { fingerprint, subject, reason });
}
