import { Module } from '@nestjs/common';
import { Env, EnvConfigModule, EnvPrefix } from 'nestjs-envconfig';
import { Column, Entity, PrimaryColumn } from 'typeorm';

// TypeORM throws while this is imported unless the compiler has emitted the columns' types.
@Entity()
export class Order {
  @PrimaryColumn() id!: number;
  @Column() placedAt!: Date;
}

@EnvPrefix('DB_')
class DatabaseConfig {
  @Env() host!: string;
}

@Module({ imports: [EnvConfigModule.forFeature([DatabaseConfig])] })
export class DatabaseModule {}
