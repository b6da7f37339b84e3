import { recordEvents } from '../../src/ledger/events.js';
import { sum } from '../../src/model/collections.js';
import { catchUp } from '../../src/ranker/ranker.js';
import { report } from '../faults/support.js';
import { named, START, seeded } from '../support/random.mjs';
import { storedRankings } from '../support/rankings.mjs';
import { describeGremlin, openSqlite } from '../support/stores.js';
import { useDeployment } from './deployed.js';

const ITEMS = named('item', 400);

describeGremlin('ranking on four workers', () => {
  const aws = useDeployment({ rankerBatchSize: '50' });

  test('is shared, survives a kill, repeats nothing that was stored, and ends as on one ranker', async () => {
    const { Ranking, RankingDeadLetters } = aws.queues;
    const worker = Ranking.consumer;
    const random = seeded(4);
    const events = [...ITEMS, ...ITEMS].map((item) => {
      const [person, at] = [`p${random.below(150)}`, START + random.below(1e9)];
      return { type: 'purchase', person, item, at };
    });
    await aws.scheduled.invoke({});
    await recordEvents(aws.store, events);
    await aws.scheduled.invoke({});
    await aws.scheduled.invoke({});
    expect([await Ranking.size(), Ranking.concurrency]).toEqual([8, 4]);

    // One dies when it has stored the first of its two tasks, and starts to read for the second.
    const [doomed] = await Ranking.receive();
    aws.neptune.queries = [];
    aws.neptune.fault = () => {
      if (aws.neptune.queries.some(({ writes }) => writes)) worker.kill();
    };
    await expect(Ranking.invoke([doomed])).rejects.toThrow('It crashed');
    aws.neptune.fault = undefined;
    expect((await aws.store.rankedItems(ITEMS)).filter(({ stats }) => stats)).toHaveLength(25);
    await Ranking.release(doomed);

    async function poll(records) {
      let ranked = 0;
      for (; records.length; records = await Ranking.receive()) {
        ranked += (await worker.invoke({ Records: records })).itemsRanked;
        await Ranking.remove(records[0]);
      }
      return ranked;
    }
    const shares = await Promise.all((await Ranking.receive(4)).map((record) => poll([record])));
    report({ shares });
    expect([shares.filter(Boolean).length, sum(shares)]).toEqual([4, ITEMS.length - 25]);
    expect(await aws.scheduled.invoke({})).toMatchObject({ pending: 0, itemsRanked: 0 });
    expect([await Ranking.size(), await RankingDeadLetters.size()]).toEqual([0, 0]);

    const alone = await openSqlite();
    await recordEvents(alone, events);
    await catchUp(alone);
    expect(await storedRankings(aws.store)).toEqual(await storedRankings(alone));
  }, 180_000);

  test('dead-letters a message that always fails', async () => {
    const { Ranking, RankingDeadLetters } = aws.queues;
    await Ranking.send('{}');
    for (let records = await Ranking.receive(); records.length; records = await Ranking.receive()) {
      await expect(Ranking.invoke(records)).rejects.toThrow('tasks');
      await Ranking.release(records[0]);
    }
    expect([await Ranking.size(), await RankingDeadLetters.size()]).toEqual([0, 1]);
  });
});
