import { Env, Nested, t } from 'nestjs-envconfig';
import { DatabaseConfig } from './database.config.js';

export class AppConfig {
  // Not HOST, which some shells set to the machine's name.
  @Env({ type: t.host(), description: 'The address to listen on.' })
  listenHost = '127.0.0.1';

  @Env({ type: t.port(), description: 'The port to listen on; 0 picks a free one.' })
  port = 3000;

  @Env({
    default: (app) => `http://localhost:${app.port}`,
    description: 'The address that customers reach.',
  })
  publicUrl!: URL;

  @Env({ description: 'Whether GET /debug/config exists.' })
  debugRoute = true;

  @Env({ sensitive: true, minLength: 16, description: 'The bearer token of GET /debug/config.' })
  debugToken!: string;

  @Nested(DatabaseConfig, { prefix: 'DB_' })
  database!: DatabaseConfig;
}
