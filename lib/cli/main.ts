#!/usr/bin/env node
import 'reflect-metadata';
import { run } from './run.js';

const { stdout, stderr, argv } = process;

// What the app prints while it is imported, such as dotenv's banner, must not end up in the output.
const print = stdout.write.bind(stdout);
stdout.write = stderr.write.bind(stderr) as typeof stdout.write;
// The reader may stop early, as `head` does.
stdout.on('error', () => {});

const outcome = await run(argv.slice(2));

// The app may have left a handle open, so the process is ended, once the pipes have drained.
await new Promise((resolve) => stderr.write(outcome.stderr ? `${outcome.stderr}\n` : '', resolve));
await new Promise((resolve) => print(outcome.stdout ?? '', resolve));
process.exit(outcome.code);
