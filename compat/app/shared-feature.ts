// Two modules import one dynamic module that imports forFeature. Nest 10 must build it once.
import { Module, type DynamicModule } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { EnvConfigModule } from 'nestjs-envconfig';
import { MailConfig } from './config.js';

let built = 0;

@Module({})
class MailModule {
  static register(): DynamicModule {
    const providers = [{ provide: 'mailer', useFactory: () => ++built }];
    return { module: MailModule, imports: [EnvConfigModule.forFeature([MailConfig])], providers };
  }
}

@Module({ imports: [MailModule.register()] })
class OrdersModule {}

@Module({ imports: [EnvConfigModule.forRoot([]), OrdersModule, MailModule.register()] })
class AppModule {}

void NestFactory.createApplicationContext(AppModule, { logger: false }).then(() =>
  console.log(built),
);
