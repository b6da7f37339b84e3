import { fork } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { nodeFor } from '../../../scripts/servers/node.mjs';

// Lambda turns these two features of Node off.
const LAMBDA_FLAGS = ['--no-warnings', '--no-experimental-require-module', '--no-experimental-detect-module'];
const RUNTIME = fileURLToPath(new URL('runtime.mjs', import.meta.url));

/** A function as Lambda runs it: in processes that get only `env`, are kept warm, and take one event at a time. */
export function lambdaFunction({ folder, env, timeoutMs, runtime }) {
  const execPath = nodeFor(runtime);
  const children = [];
  const idle = [];

  async function reply(child) {
    const settled = new AbortController();
    const ended = once(child, 'close', settled).then(() => Promise.reject(new Error(`It crashed:\n${fn.log}`)));
    return (await Promise.race([once(child, 'message', settled), ended]).finally(() => settled.abort()))[0];
  }

  async function coldStart() {
    const child = fork(RUNTIME, { cwd: folder, env, execPath, execArgv: LAMBDA_FLAGS, silent: true });
    children.push(child);
    for (const stream of [child.stdout, child.stderr])
      stream.setEncoding('utf8').on('data', (text) => {
        fn.log += text;
      });
    fn.nodeVersion = await reply(child);
    return child;
  }

  const fn = {
    /** A change holds from the next cold start. */
    env,
    log: '',
    clockAheadMs: 0,
    /** The complete lines of the log, each of which must be JSON. */
    lines: () =>
      fn.log
        .split('\n')
        .slice(0, -1)
        .map((line) => JSON.parse(line)),
    async invoke(event, remainingMs = timeoutMs) {
      const child = idle.pop() ?? (await coldStart());
      child.send({ event, timeoutMs: remainingMs, clockAheadMs: fn.clockAheadMs });
      const { result, error } = await reply(child);
      idle.push(child);
      if (error) throw new Error(error);
      return result;
    },
    /** As running out of memory does. */
    kill() {
      for (const child of children.splice(0)) child.kill('SIGKILL');
      idle.length = 0;
    },
    /** Ends its processes, so that the next event meets a cold start. */
    recycle() {
      for (const child of children.splice(0)) child.kill();
      idle.length = 0;
      fn.clockAheadMs = 0;
    },
  };
  return fn;
}
