import { DatabaseModule } from '@app/database';
import { Module } from '@nestjs/common';
// The check writes this file from the manual's recipe.
import { envConfig } from './env-config';

@Module({ imports: [envConfig, DatabaseModule] })
export class AppModule {}
