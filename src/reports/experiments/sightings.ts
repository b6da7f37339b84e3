import type { Sighting } from '../../model/experiment.js';

/** While the store is down, visitors beyond these are counted when they next ask. */
const MOST_HELD = 100_000;

/** Holds sightings in memory and hands them on in bulk, so that a read never waits for a write. */
export class SightingBuffer {
  readonly #sink: (sightings: Sighting[]) => Promise<void>;
  readonly #held = new Map<string, Sighting>();
  #flushing: Promise<unknown> = Promise.resolve();

  constructor(sink: (sightings: Sighting[]) => Promise<void>) {
    this.#sink = sink;
  }

  add(sighting: Sighting): void {
    const key = JSON.stringify([sighting.experiment, sighting.id]);
    if (!this.#held.has(key) && this.#held.size < MOST_HELD) this.#held.set(key, sighting);
  }

  async #handOn(): Promise<void> {
    const sent = new Map(this.#held);
    if (sent.size) await this.#sink([...sent.values()]);
    for (const key of sent.keys()) this.#held.delete(key);
  }

  /** Resolves once all that was added so far is handed on. After a failure it is still held. */
  flush(): Promise<void> {
    const flushed = this.#flushing.then(() => this.#handOn());
    this.#flushing = flushed.catch(() => {});
    return flushed;
  }
}
