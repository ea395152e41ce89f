import { bareLogin, dsnLogin, pairValues, urlLogin, type TextKind } from './connection-strings.js';
import { isSecretName } from './secret-name.js';
import type { Span } from './span.js';

/** A way in which a credential stands in a text, whatever the variable's name. */
interface Shape {
  readonly name: string;
  /** An invented text, with what must be masked in «marks». The tests try each one. */
  readonly example: string;
  readonly find: (text: string, kind?: TextKind) => Iterable<Span>;
}

const decoded = (base64: string): string => Buffer.from(base64, 'base64').toString('latin1');

export const SHAPES: readonly Shape[] = [
  {
    name: 'the login of a URL',
    example: 'postgres://«app:ki/te»@db/shop',
    find: urlLogin,
  },
  {
    name: 'a pair whose name is a credential',
    example: 'Server=db;Password=«ki&te=42»;User Id=sa',
    find: pairValues,
  },
  {
    name: 'a login with no scheme',
    example: 'app:«kite42»@db',
    find: bareLogin,
  },
  {
    name: "the login of Go's DSN",
    example: 'app:«ki te»@tcp(db:3306)/shop',
    find: dsnLogin,
  },
  {
    name: "Oracle's login",
    example: 'app/«kite42»@db:1521/shop',
    find: matching(
      /(?<=^|[\s=,"'[]|(?:thin|oci):)[\w$#]+\/([^]{1,128})(?=@(?:\/\/|\(|(?!sha\d+:)[\w.-]+:\d|(?!feature|release|refs|fix)[a-z][\w.-]*\/[a-z]))/gi,
    ),
  },
  {
    name: 'a header as an object',
    example: '{"name":"Authorization","value":"«kite42»"}',
    find: matching(
      /"(?:name|key)"\s*:\s*"([\w-]+)"[^{}]{1,200}?"value"\s*:\s*"([^"\\]*(?:\\.[^"\\]*)*)/g,
      ([, name]) => isSecretName(name!),
    ),
  },
  {
    name: 'a header as an object, the value first',
    example: '{"value":"«kite42»","name":"X-Api-Key"}',
    find: matching(
      /"value"\s*:\s*"(?=[^{}]{1,4096}?"(?:name|key)"\s*:\s*"([\w-]+)")([^"\\]*(?:\\.[^"\\]*)*)/g,
      ([, name]) => isSecretName(name!),
    ),
  },
  {
    name: 'the argument of a flag',
    example: 'migrate --password «kite42» --verbose',
    find: matching(
      /(?<!\S)--?(?!no-)([a-z][\w-]+)\s+(?!--)("[^"]*"|'[^']*'|\S+)/gi,
      ([, flag, value]) => isSecretName(flag!) || (flag === 'user' && value!.includes(':')),
    ),
  },
  {
    name: 'a bearer token',
    example: 'Bearer «kite42kite42»',
    find: matching(/\bBearer ([\w.~+/=-]{8,})/g),
  },
  {
    name: 'basic authentication',
    example: 'Basic «YXBwOmtpdGU0Mg==»',
    find: matching(/\bBasic(?: |%20)([A-Za-z\d+/]{4,}=*)/gi, ([, login]) =>
      /^[ -9;-~]*:[ -~\x80-\xff]*$/.test(decoded(login!)),
    ),
  },
  {
    name: 'a raw key after Basic',
    example: 'Basic «kite42-kite42»',
    find: matching(/\bBasic(?: |%20)(?=[\w.~+/=:-]*(?:\d|[a-z][A-Z]))([\w.~+/=:-]{8,})/g),
  },
  {
    name: 'a key in a query, under a plain name',
    example: 'https://shop.azurewebsites.net/api/run?code=«kite42kite42==»',
    find: matching(/[?&](?:code|appid|app_id)=(?=[^&\s]*[a-z])([^&\s"'#]{8,})/gi),
  },
  {
    name: 'a JSON Web Token',
    example: '«eyJhbGciOiJub25lIn0.eyJraXRlIjo0Mn0.a2l0ZTQy»',
    find: matching(/(?<![\w-])eyJ[\w-]{8,}(?:\.[\w-]*){2,4}/g),
  },
  {
    name: 'a token whose prefix tells its issuer',
    example: '«whsec_kite42kite42»',
    find: matching(
      /(?<![\w-])(?:[sr]k_(?:live|test|prod)_|whsec_|gh[pousr]_|github_pat_|gl(?:pat|ptt|rt|dt|cbt)-|xox[abcdeprs][.-]|xapp-\d|sk-(?:proj|ant|svcacct|admin|or)-|pypi-AgE|hv[sbr]\.(?=[\w-]{20})|do[opr]_v1_|shp(?:at|ss|ca|pa)_|sq0(?:atp|csp)-|ya29\.|GOCSPX-|dckr_pat_|lin_api_|sntry[su]_|glsa_|dp\.(?:st|pt|sa|ct)\.|AGE-SECRET-KEY-|x(?:key|smtp)sib-|sb_secret_|NRAK-|PMAK-|ATATT3|SG\.(?=[\w-]{16})|AIza(?=[\w-]{30}))[\w.=-]{6,}/g,
    ),
  },
  {
    name: 'a long token after a short prefix',
    example: '«npm_kite42kite42kite42kite42»',
    find: matching(
      /(?<![\w-])(?:(?:sk|key|xai|pplx)-|(?:sk|npm|hf|gsk|r8|sbp|ntn|secret|glc|re_[A-Za-z\d]{8})_|dapi(?=[\da-f]{32}))[A-Za-z\d]{20}[\w-]*/g,
    ),
  },
  {
    name: "a Telegram bot's token",
    example: 'https://api.telegram.org/bot«4242424:kite42kite42kite42kite42kite42»/getMe',
    find: matching(/(?<=telegram\.org\/(?:file\/)?bot)[\w:-]+|(?<!\d)\d{6,12}:AA[\w-]{30,}/g),
  },
  {
    name: 'the path of a webhook',
    example: 'https://hooks.slack.com/services/«T42/B42/kite42»',
    find: matching(
      /(?:hooks\.slack\.com\/\w+|discord(?:app)?\.com\/api\/(?:v\d+\/)?webhooks|office(?:365)?\.com\/webhook(?:b2)?|hooks\.zapier\.com\/hooks|hook\.\w+\.make\.com|ifttt\.com\/[\w/-]{1,80}\/key|\/bot\/v2\/hook|hc-ping\.com|\/hooks(?=\/[a-z]{0,20}\d\w{5}\w{12}))\/([^\s,;"']+)/gi,
    ),
  },
  {
    name: 'an RPC URL that ends in a key',
    example: 'https://mainnet.infura.io/v3/«kite42kite42kite42kite42»',
    find: matching(
      /:\/\/([\w.:-]+)\/(?:[\w-]{1,19}\/){0,3}(?!0x)(?=[\w-]*\d)([\w-]{20,})(?=\/?(?:$|[\s,;"'?]))/g,
      ([, host]) =>
        /infura|alchemy|quiknode|ankr|chainstack|p2pify|getblock|blastapi|nodereal|tenderly|moralis|rpc|mainnet|sepolia/.test(
          host!,
        ),
    ),
  },
  {
    name: 'a private key',
    example: '«-----BEGIN EC PRIVATE KEY-----\nkite42»',
    find: matching(/-----BEGIN [A-Z\d ]{0,40}PRIVATE KEY[^]*/g),
  },
  {
    name: 'a private key in base64, alone or in JSON',
    example: '«LS0tLS1CRUdJTiBQUklWQVRFIEtFWS0tLS0tCmtpdGU0Mg==»',
    find: matching(/(?:LS0tLS1CRUdJT|eyJ|ewog|ew0K)[\w+/\r\n-]{20,}=*/g, ([digits]) =>
      decoded(digits).includes('PRIVATE KEY'),
    ),
  },
];

/** Finds the matches of a pattern that pass `test`. If it ends in a group, only that is masked. */
function matching(pattern: RegExp, test?: (match: RegExpExecArray) => boolean): Shape['find'] {
  return (text) => {
    const spans: Span[] = [];
    pattern.lastIndex = 0;
    for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
      if (test && !test(match)) continue;
      const masked = match.at(-1)!;
      const unquoted = /^(["'])(.*)\1$/.exec(masked)?.[2];
      spans.push([pattern.lastIndex - masked.length, pattern.lastIndex, unquoted]);
    }
    return spans;
  };
}
