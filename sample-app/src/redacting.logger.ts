import { ConsoleLogger } from '@nestjs/common';
import type { EnvConfigService } from 'nestjs-envconfig';

/** Nest's own logger, with every loaded secret taken out of what it prints. */
export class RedactingLogger extends ConsoleLogger {
  constructor(private readonly config: EnvConfigService) {
    super();
  }

  protected override printMessages(...args: Parameters<ConsoleLogger['printMessages']>): void {
    super.printMessages(...this.config.redactData(args));
  }

  protected override printStackTrace(stack: string): void {
    super.printStackTrace(this.config.redact(stack));
  }
}
