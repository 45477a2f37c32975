import { X509Certificate } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { run } from './programs';
import { scratchFolder } from './scratch';

/** A new self-signed certificate, for loopback unless other names are given. */
export function makeCertificate(names = 'IP:127.0.0.1,DNS:localhost') {
  const folder = scratchFolder();
  const certFile = path.join(folder, 'cert.pem');
  const keyFile = path.join(folder, 'key.pem');
  const { code, stderr } = run('openssl', [
    ...'req -x509 -nodes -days 2 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1'.split(' '),
    ...['-subj', '/CN=mail.example.org', '-addext', `subjectAltName=${names}`],
    ...['-out', certFile, '-keyout', keyFile],
  ]);
  if (code !== 0) throw new Error(`openssl made no certificate: ${stderr}`);
  const cert = fs.readFileSync(certFile, 'utf8');
  const key = fs.readFileSync(keyFile, 'utf8');
  return { cert, key, certFile, keyFile, fingerprint: new X509Certificate(cert).fingerprint256 };
}
