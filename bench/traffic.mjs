// Counts what passes between stores and a Gremlin Server.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { GremlinStore } from '../dist/src/graph/gremlin/gremlin-store.js';

const EDGE_READS = ['edgesFrom', 'edgesInto', 'latestEdgesInto'];
const WRITING_STEPS = ['property', 'mergeV'];

/** The ids and values that a traversal writes as text. Neptune keeps each in its dictionary for good. */
function* stringsWritten({ stepInstructions }) {
  for (const [step, ...args] of stepInstructions) {
    for (const arg of args.flatMap((each) => (each instanceof Map ? [...each.values()] : each))) {
      const child = arg?.bytecode ?? arg;
      if (child?.stepInstructions) yield* stringsWritten(child);
      else if (typeof arg === 'string' && WRITING_STEPS.includes(step)) yield arg;
    }
  }
}

export class Traffic {
  totals = { edges: 0, bytesFrom: 0, bytesTo: 0, newStrings: 0 };
  #written = new Set();

  countStrings(bytecode) {
    for (const text of stringsWritten(bytecode)) {
      if (!this.#written.has(text)) this.totals.newStrings += Buffer.byteLength(text);
      this.#written.add(text);
    }
  }

  countEdges(store) {
    for (const name of EDGE_READS) {
      const read = store[name].bind(store);
      store[name] = async (...args) => {
        const edges = await read(...args);
        this.totals.edges += edges.length;
        return edges;
      };
    }
    return store;
  }

  /** Runs `work`, and adds what it caused to `account`. */
  async charge(account, work) {
    const before = { ...this.totals };
    await work();
    for (const name of Object.keys(before)) account[name] = (account[name] ?? 0) + this.totals[name] - before[name];
  }

  /** Gives `work` a function that opens a store, whose bytes go through a counting proxy. */
  async through(url, work) {
    const { hostname, port, pathname } = new URL(url);
    const proxy = createServer({ noDelay: true }, (client) => {
      const server = connect({ host: hostname, port, noDelay: true });
      for (const [from, to, name] of [
        [client, server, 'bytesTo'],
        [server, client, 'bytesFrom'],
      ]) {
        from.on('data', ({ length }) => {
          this.totals[name] += length;
        });
        from.on('error', () => to.destroy()).pipe(to);
      }
    }).listen(0, '127.0.0.1');
    await once(proxy, 'listening');
    const options = {
      url: `ws://127.0.0.1:${proxy.address().port}${pathname}`,
      deadlineMs: 600_000,
      onTraversal: (bytecode) => this.countStrings(bytecode),
    };
    return work(() => this.countEdges(new GremlinStore(options))).finally(() => proxy.close());
  }
}
