// The embedded store against the least that the same job could cost.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import autocannon from 'autocannon';
import { alsoBought, ask, HEADERS, measureNode, median, ratio, script, withServer } from './measure.mjs';
import { measureImport } from './shops.mjs';

const ROUNDS = 3;

export async function importRows({ history, folder }) {
  const files = await history();
  const [imports, parses] = [[], []];
  // In turns, so that a machine whose speed drifts slows both alike.
  for (let round = 0; round < ROUNDS; round++) {
    imports.push((await measureImport(files, ['--data', join(folder, `import-${round}`)])).seconds);
    parses.push((await measureNode([script('helpers/parse-csv.mjs'), files.eventsFile])).seconds);
  }
  return [ratio('Import and ranking, against parsing the CSV', median(imports), median(parses), 's', { most: 15 })];
}

async function requestsPerSecond(url, paths, amount) {
  // The rate is taken from the responses, since autocannon itself ends only on the tick of a whole second.
  let [first, last] = [];
  const run = autocannon({ url, headers: HEADERS, requests: paths.map((path) => ({ path })), connections: 10, amount });
  run.on('response', () => {
    last = performance.now();
    first ??= last;
  });
  const { errors, non2xx } = await run;
  if (errors || non2xx) throw new Error(`${errors + non2xx} requests to ${url} failed.`);
  return (1000 * amount) / (last - first);
}

export async function httpRows({ imported, requests }) {
  const { data, items } = await imported();
  return withServer(['--data', data], async (server) => {
    const answers = [];
    for (const question of items.slice(0, 20).map(alsoBought))
      answers.push([`/v1/recommendations/${question}`, await ask(server, question)]);
    const bare = fork(script('helpers/bare-server.mjs'));
    try {
      bare.send(answers);
      const [port] = await once(bare, 'message');
      const paths = answers.map(([path]) => path);
      const rates = [[], []];
      for (let round = 0; round <= ROUNDS; round++)
        for (const [side, url] of [server.url, `http://127.0.0.1:${port}`].entries())
          rates[side].push(await requestsPerSecond(url, paths, 20 * requests));
      // The first round warms both up.
      const [ours, theirs] = rates.map((rate) => median(rate.slice(1)));
      return [ratio('Embedded also-bought, against bare node:http', ours, theirs, 'requests/s', { least: 0.3 })];
    } finally {
      bare.kill();
    }
  });
}
