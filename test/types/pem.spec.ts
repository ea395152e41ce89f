import { createPrivateKey, generateKeyPairSync } from 'node:crypto';
import { t } from 'nestjs-envconfig';
import { read, refusal } from '../support/load.js';

const { privateKey, publicKey } = generateKeyPairSync('rsa', { modulusLength: 1024 });
const KEY = privateKey.export({ type: 'pkcs8', format: 'pem' });
const PUBLIC = publicKey.export({ type: 'spki', format: 'pem' });
const lines = KEY.split('\n');

it.each([
  ['real line breaks', KEY],
  ['CRLF', KEY.replaceAll('\n', '\r\n')],
  ['\\n', KEY.replaceAll('\n', '\\n')],
  ['\\\\r\\\\n', KEY.replaceAll('\n', '\\\\r\\\\n')],
  ['spaces', KEY.replaceAll('\n', ' ')],
  ['no line breaks', KEY.replaceAll('\n', '')],
  ['base64', btoa(KEY)],
])('gives a sound PEM from %s', (_form, text) => {
  expect(read(t.pem(), text)).toBe(KEY);
});

it('keeps a chain, and the headers of an encrypted key', () => {
  expect(read(t.pem(), `# a bundle\n${PUBLIC}subject=x\n${PUBLIC}`)).toBe(PUBLIC + PUBLIC);
  const passphrase = 'kite42';
  const encrypted = privateKey.export({
    type: 'pkcs1',
    format: 'pem',
    cipher: 'aes-128-cbc',
    passphrase,
  });
  const key = read(t.pem(), encrypted.replaceAll('\n', ' '));
  expect(createPrivateKey({ key, passphrase }).equals(privateKey)).toBe(true);
});

it.each([
  ['its first line', lines[0]],
  ['no last line', lines.slice(0, -2).join('\n')],
  ['no first line', lines.slice(1).join('\n')],
  ['a line lost', lines.toSpliced(3, 1).join('\n')],
  ['a letter lost', KEY.slice(0, 100) + KEY.slice(101)],
  ['a second block cut', PUBLIC + KEY.slice(0, 15)],
  ['base64 that is cut', btoa(KEY).slice(0, 400)],
])('refuses one with %s, and echoes none of it', (_form, text) => {
  expect(refusal(t.pem(), text)).toMatch(/: value is PEM that is cut short or damaged for VALUE/);
});

it('refuses a path', () => {
  expect(refusal(t.pem(), '/etc/ssl/key.pem')).toContain('is not PEM');
});
