import { Env } from 'nestjs-envconfig';

export class AppConfig {
  @Env() port!: number;
}
