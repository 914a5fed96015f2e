import type { ChildProcess } from 'node:child_process';
import { forkModule } from '../harness/fork-module.ts';
import type { Tape } from './tape.ts';
import type { TimedSwarm } from './timed-swarm.ts';

/** A `swarm()` of `ticks` frames after its first, and who watches it. */
export interface SceneSetup {
  ticks: number;
  clients: number;
  radius?: number;
}

/** Which side of which library a process plays. */
export type ContenderSetup = SceneSetup &
  ({ side: 'rallynet-clients' | 'colyseus-clients' | 'colyseus-server' } | { side: 'rallynet-server'; tape: Tape });

/** What a contender's process is asked. A number asks it to play that many ticks. */
export type ContenderRequest = ContenderSetup | number | 'verify' | 'tape';

/**
 * A contender in a process of its own. The engine compiles for the shapes that it has seen, so a library slows by a
 * third or more in a process that has already run another case.
 */
export class IsolatedSwarm implements TimedSwarm {
  readonly #child: ChildProcess = forkModule(new URL('contender-process.ts', import.meta.url));

  async start(setup: ContenderSetup): Promise<this> {
    await this.#ask();
    await this.#ask(setup);
    return this;
  }

  run(ticks: number): Promise<number> {
    return this.#ask(ticks);
  }

  /** Rejects unless every client holds the last frame played. Gives how many units a client holds, on average. */
  verify(): Promise<number> {
    return this.#ask('verify');
  }

  /** What rallynet's server was given, while its clients were timed. */
  tape(): Promise<Tape> {
    return this.#ask('tape');
  }

  /** Lets the process end. It also ends if this one does. */
  close(): void {
    this.#child.disconnect();
  }

  #ask<Answer>(request?: ContenderRequest): Promise<Answer> {
    return new Promise((resolve, reject) => {
      const onExit = (code: number | null): void => reject(new Error(`A contender exited with code ${code}.`));
      this.#child.once('exit', onExit).once('message', (answer) => {
        this.#child.off('exit', onExit);
        resolve(answer as Answer);
      });
      if (request !== undefined) this.#child.send(request);
    });
  }
}
