// The layout of docs/files.md, as CommonJS has it.
import { join } from 'node:path';
import { Module } from '@nestjs/common';
import { Env, EnvConfigModule, t } from 'nestjs-envconfig';
import { configFile } from 'nestjs-envconfig/files';

export class AppConfig {
  @Env({ type: t.string() }) region: string = 'none';
  @Env({ type: t.int() }) workers = 0;
}

const directory = join(__dirname, '../config');

@Module({
  imports: [
    EnvConfigModule.forRoot([AppConfig], {
      files: [
        configFile(join(directory, '${NODE_ENV:-development}.yaml')),
        configFile(join(directory, 'default.yaml'), { required: true }),
      ],
    }),
  ],
})
export class AppModule {}
