// An emulator that poly65 has started. It never outlives poly65, and its files go when it has gone.

import { type ChildProcess, spawn } from "node:child_process";
import { constants } from "node:os";
import { reasonOf } from "../../system/command-error.js";
import type { Installed } from "./choice.js";

/** An emulator gets this long to close its disks before it is killed. */
const GRACE_MS = 2000;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const OUTPUT_KEPT = 2000;
const LINES_QUOTED = 5;

export interface Ending {
  readonly isFailure: boolean;
  readonly explanation: string;
}

export class EmulatorProcess {
  readonly ended: Promise<Ending>;
  private readonly child: ChildProcess;
  private output = "";
  private wasStopped = false;

  /** An emulator without the terminal has its last words quoted if it fails. */
  constructor(
    { emulator, program, folder }: Installed,
    args: readonly string[],
    hasTerminal: boolean,
    cleanUp: () => void,
  ) {
    // The handlers come first, or a signal just after the start would end poly65 and leave the emulator running.
    const onSignal = (signal: (typeof SIGNALS)[number]): void =>
      void this.stop().then(() => process.exit(128 + constants.signals[signal]));
    for (const signal of SIGNALS) process.on(signal, onSignal);
    const child = spawn(program, args, { cwd: folder, stdio: hasTerminal ? "inherit" : ["ignore", "pipe", "pipe"] });
    this.child = child;
    for (const stream of [child.stdout, child.stderr]) {
      stream?.on("data", (chunk) => {
        this.output = (this.output + chunk).slice(-OUTPUT_KEPT);
      });
    }
    const onExit = (): void => {
      child.kill("SIGKILL");
      cleanUp();
    };
    process.on("exit", onExit);
    this.ended = new Promise<Ending>((resolve) => {
      child.on("error", (error) =>
        resolve({ isFailure: true, explanation: `cannot start ${program}: ${reasonOf(error)}` }),
      );
      // The turn that is waited lets the last output come in.
      child.on("exit", (status, signal) => setImmediate(() => resolve(this.endingOf(emulator.title, status, signal))));
    }).finally(() => {
      process.off("exit", onExit);
      for (const signal of SIGNALS) process.off(signal, onSignal);
      for (const stream of [child.stdout, child.stderr]) stream?.destroy();
      cleanUp();
    });
  }

  async stop(): Promise<void> {
    this.wasStopped = true;
    this.child.kill();
    const timer = setTimeout(() => this.child.kill("SIGKILL"), GRACE_MS);
    await this.ended;
    clearTimeout(timer);
  }

  private endingOf(title: string, status: number | null, signal: string | null): Ending {
    if (status === 0 || this.wasStopped) return { isFailure: false, explanation: `${title} was closed` };
    const lastLines = this.output
      .split(/\r?\n/)
      .filter((line) => line.trim() !== "")
      .slice(-LINES_QUOTED);
    const how = signal === null ? `ended with status ${status}` : `was ended by ${signal}`;
    return { isFailure: true, explanation: [`${title} ${how}`, ...lastLines].join("\n  ") };
  }
}
