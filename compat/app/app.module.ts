import {
  ClassSerializerInterceptor,
  Controller,
  Get,
  Inject,
  Module,
  UseInterceptors,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { EnvConfigModule } from 'nestjs-envconfig';
import { configFile } from 'nestjs-envconfig/files';
import { AppConfig, MailConfig } from './config.js';

@Controller()
export class ConfigController {
  constructor(
    @Inject(AppConfig) private readonly app: AppConfig,
    @Inject(MailConfig) private readonly mail: MailConfig,
  ) {}

  @Get()
  @UseInterceptors(new ClassSerializerInterceptor(new Reflector()))
  show(): object {
    return { app: this.app, mail: this.mail, passwordLength: this.app.database.password.length };
  }
}

@Module({
  imports: [
    // No file is there: `/files` must import, and bundle, with no yaml package.
    EnvConfigModule.forRoot([AppConfig], { files: [configFile('absent.json')] }),
    EnvConfigModule.forFeature([MailConfig]),
  ],
  controllers: [ConfigController],
})
export class AppModule {}
