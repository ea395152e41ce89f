import { describeConfig, dump, Env, Nested, Secret, t } from 'nestjs-envconfig';
import { z } from 'zod';
import { configOf, issuesOf, load, reportOf, warningsOf } from '../support/load.js';

const MASK = '[*****]';
const keysOf = (issues) => issues.map(({ key }) => key);

describe('a computed default', () => {
  class App {
    @Env({ default: (app) => `http://localhost:${app.port}` }) publicUrl!: URL;
    @Env({ type: t.port() }) port = 3000;
    @Env({ type: t.port(), default: (app) => app.port + 1, min: 1024 }) adminPort!: number;
  }

  it('sees fields in any order, and its text is parsed', () => {
    expect({ ...load(App, { PORT: '8080' }) }).toEqual({
      publicUrl: new URL('http://localhost:8080'),
      port: 8080,
      adminPort: 8081,
    });
  });

  it('is asked only when the variable is unset', () => {
    const Config = configOf({ A: { type: t.string(), default: () => JSON.parse('{') } });
    expect(load(Config, { A: 'set' }).A).toBe('set');
    expect(reportOf(Config)).toContain('Config.A: its default threw');
  });

  it('is checked by its rules and its type', () => {
    expect(issuesOf(App, { PORT: '80' })).toMatchObject([
      { code: 'rule', key: 'ADMIN_PORT', source: 'default' },
    ]);
    expect(reportOf(App, { PORT: '65535' })).toContain('exceeds max=65535 for ADMIN_PORT');
  });

  it('adds no line to a field that failed', () => {
    expect(keysOf(issuesOf(App, { PORT: 'x' }))).toEqual(['PORT']);
  });

  it('may give none', () => {
    const Config = configOf({
      A: { type: t.string(), default: (config) => config.B },
      B: { type: t.string(), default: (config) => config.A, required: false },
    });
    expect(issuesOf(Config)).toMatchObject([{ code: 'missing', key: 'A' }]);
    expect([load(Config, { A: 'a' }).B, load(Config, { B: 'b' }).A]).toEqual(['a', 'b']);
  });

  it('serves as devDefault', () => {
    const Config = configOf({
      A: { default: 1 },
      B: { type: t.int(), devDefault: ({ A }) => A + 1 },
    });
    expect(load(Config, { NODE_ENV: 'test' }).B).toBe(2);
    expect(keysOf(issuesOf(Config))).toEqual(['B']);
  });

  it('must not be async', () => {
    expect(reportOf(configOf({ A: { type: t.string(), default: async () => 'a' } }))).toContain(
      'its default returns a promise',
    );
  });

  it('is (computed) in generated docs', () => {
    expect(describeConfig(App)[0]).toMatchObject({ default: '(computed)', required: false });
  });

  it('sees a conditional group, and conditions see it', () => {
    class Smtp {
      @Env() host: string = 'smtp.test';
    }
    class Mail {
      @Env({ default: (mail) => `ops@${mail.smtp?.host}` }) sender!: string;
      @Nested(Smtp, { when: (mail) => mail.enabled }) smtp?: Smtp;
      @Env({ default: (mail) => mail.driver === 'smtp' }) enabled!: boolean;
      @Env() driver: string = 'smtp';
      @Env({ required: (mail) => !mail.enabled }) reason?: string;
    }
    expect(load(Mail).sender).toBe('ops@smtp.test');
    expect(keysOf(issuesOf(Mail, { DRIVER: 'log' }))).toEqual(['REASON']);
  });
});

describe('a default that is computed from a secret', () => {
  class Database {
    @Env() password: string = 'kite42';
    @Env() host: string = 'db';
    @Env() url: string = 'pg://app:kite%2F43@db/shop';
  }
  const shown = (compute) => {
    class App {
      #salt = 'x';
      @Nested(Database) database!: Database;
      @Env({ default: compute }) value!: string;
      arrow = () => this.database.password;
      get viaGetter() {
        return this.database.password;
      }
      get viaPrivate() {
        return this.#salt + this.database.password;
      }
    }
    return dump(load(App)).value;
  };

  it.each([
    (app) => btoa(app.database.password),
    (app) => app.viaGetter.slice(1),
    (app) => app.viaPrivate.slice(2),
    (app) => app.arrow().slice(1),
    (app) => decodeURIComponent(new URL(app.database.url).password),
  ])('is a secret (%#)', (compute) => {
    expect(shown(compute)).toBe(MASK);
  });

  it('leaves one from a plain field, or from the host of a URL, visible', () => {
    expect([
      shown((app) => app.database.host),
      shown((app) => new URL(app.database.url).host),
    ]).toEqual(['db', 'db']);
  });

  it('is refused where a Secret became its mask', () => {
    const Config = configOf({
      A: { default: new Secret('kite') },
      B: { type: t.string(), default: ({ A }) => `x${A}` },
    });
    expect(reportOf(Config)).toContain('call its reveal()');
  });
});

describe('a function as the default of a field with a parser of its own', () => {
  const type = t.custom('mapper', (text) => () => text);
  const trim = (text) => text.trim();
  const none = () => 'none';

  it('is the value where the field holds a function', () => {
    class App {
      @Env({ type, default: none }) mapper!: () => string;
    }
    expect(load(App).mapper).toBe(none);
    const config = load(configOf({ A: { type, default: trim }, B: { type, default: none } }));
    expect([config.A, config.B]).toEqual([trim, none]);
  });

  it('gets a warning where only a guess keeps it, and each way out ends that', () => {
    interface Retry {
      times: number;
    }
    const retry = z.object({ times: z.number() });
    const retryFor = ({ port }) => ({ times: port });
    class Doubtful {
      @Env() port = 1;
      @Env({ type: retry, default: (c) => retryFor(c) }) retry!: Retry;
    }
    class Sure {
      @Env() port = 1;
      @Env({ type: retry, default: (c) => retryFor({ port: c.port }) }) retry!: Retry;
      @Env({ type, default: none }) annotated!: () => string;
      @Env({ type }) initialized: unknown = none;
    }
    expect(warningsOf(Doubtful)).toEqual([
      expect.stringMatching(/^Doubtful.retry holds its default function itself/),
    ]);
    expect([warningsOf(Sure), load(Sure).retry]).toEqual([[], { times: 1 }]);
  });

  it('is computed where it does not', () => {
    const Config = configOf({
      A: { default: 1 },
      B: { type: t.custom('n', Number), default: (config) => config.A + 1 },
      C: { type: z.coerce.number(), default: () => 3 },
    });
    expect({ ...load(Config) }).toEqual({ A: 1, B: 2, C: 3 });
  });
});

describe('an initializer that reads another field', () => {
  class App {
    @Env() port = 3000;
    @Env() url = `http://localhost:${this.port}`;
    health = { path: this.describe() };
    describe() {
      return `:${this.port}/health`;
    }
  }

  it('warns where the load has made it stale', () => {
    expect(warningsOf(App, { PORT: '8080' })).toEqual([
      expect.stringMatching(/^App.url is built from this.port .*computed default.*getter/),
      expect.stringMatching(/^App.health is built from this.port/),
    ]);
  });

  it('is found among quotes', () => {
    class Quoted {
      @Env() port = 3000;
      note = `it's ${this.port}, isn't it`;
      link = 'see // note = ' + this.port + '/';
    }
    expect(warningsOf(Quoted, { PORT: '8080' })).toEqual([
      expect.stringMatching(/^Quoted.note /),
      expect.stringMatching(/^Quoted.link /),
    ]);
  });

  it('is left alone while it is right, or is not used', () => {
    expect(warningsOf(App)).toEqual([]);
    expect(warningsOf(App, { PORT: '8080', URL: 'x' })).toHaveLength(1);
  });

  it('is not a method, a getter, an arrow function, a comment or a text', () => {
    class Sound {
      @Env() port = 3000;
      name = 'shop'; // not this.port
      link = () => `:${this.port}`;
      hooks = { onStart: () => this.port };
      label = 'x';
      help = ['http://this.port.test', "it's this.port", `this.port`];
      static describe() {
        return this.port;
      }
      #hidden() {
        return this.port;
      }
      get url() {
        return `:${this.port}${this.#hidden()}`;
      }
      method() {
        const name = this.port;
        return name;
      }
    }
    expect(warningsOf(Sound, { PORT: '8080' })).toEqual([]);
  });
});
