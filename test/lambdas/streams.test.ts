import { arn, failure, itemIds, personalizeAt } from '../channels/personalize/clients.js';
import { byRudderStack, bySegment, track } from '../channels/segment/clients.js';
import { describeGremlin } from '../support/stores.js';
import { useDeployment } from './deployed.js';

describeGremlin("vendors' clients against the deployed functions", () => {
  const aws = useDeployment({ preset: 'dev' });
  const bought = async (person) => (await aws.store.edgesFrom([person], ['buys'])).map(({ to }) => to).sort();
  const routesOf = (name) => [...new Set(aws.functions[name].lines().flatMap(({ route }) => route ?? []))].sort();

  afterEach(() => expect(aws.aws.calls.filter(({ refused }) => refused)).toEqual([]));

  test("Segment's and RudderStack's need only the queue, and the writer does the rest", async () => {
    await aws.ok('PUT', '/v1/items/tee', { aliases: ['sku:TEE-S'] });
    const queriesBefore = aws.neptune.queries.length;
    const errors = [
      ...(await bySegment(aws.url, aws.secretKey.value, [
        track('Order Refunded', { order_id: 'o2' }),
        track('Order Completed', { order_id: 'o1', products: [{ sku: 'TEE-S' }] }, { anonymousId: 'v1' }),
      ])),
      ...(await byRudderStack(aws.url, aws.secretKey.value, [
        track('Order Completed', { order_id: 'o2', products: [{ product_id: 'cap' }] }),
        ['identify', { anonymousId: 'v1', userId: 'ann' }],
      ])),
      ...(await bySegment(aws.url, aws.publishableKey.value, [
        track('Order Completed', { order_id: 'o3', products: [{ product_id: 'cap' }] }),
      ])),
    ];
    expect([errors, aws.neptune.queries.length - queriesBefore]).toEqual([[], 0]);

    await aws.queues.Events.drain();
    expect(await bought('ann')).toEqual(['tee']);
    expect((await aws.ok('GET', '/v1/stats')).skipped).toMatchObject([{ event: 'Order Completed', count: 1 }]);
    expect(routesOf('events')).toEqual(['POST /v1/batch']);
  });

  test("Personalize's put through the queue, and ask the function that may only read", async () => {
    const client = personalizeAt(aws.url, aws.secretKey.value);
    await client.putItems({ heat: { genres: 'Crime' }, big: { genres: 'Comedy' }, fargo: { genres: 'Crime' } });
    await client.putUsers({ ann: { age: 30 } });
    await client.putEvents({ sessionId: 's1' }, [{ eventType: 'Purchase', itemId: 'heat' }]);
    await client.putEvents(
      { sessionId: 's1', userId: 'ann' },
      ['big', 'fargo'].map((itemId) => ({ eventType: 'Purchase', itemId })),
    );
    expect(await bought('ann')).toEqual([]);
    await aws.queues.Events.drain();
    expect(await bought('ann')).toEqual(['big', 'fargo', 'heat']);

    await aws.ok('PUT', '/v1/personalize-filters/crime', {
      expression: 'INCLUDE ItemID WHERE Items.GENRES IN ("Crime")',
    });
    await aws.ok('POST', '/v1/refresh');
    expect(itemIds(await client.recommend({ itemId: 'heat', filterArn: arn('filter/crime') }))).toEqual(['fargo']);
    expect(itemIds(await client.rank({ inputList: ['unknown', 'big'] }))).toEqual(['big', 'unknown']);
    await expect(client.recommend({ filterArn: arn('filter/other') })).rejects.toMatchObject(
      failure('ResourceNotFoundException', /"other"/),
    );
    expect(routesOf('recommend')).toEqual([
      'POST /personalize/personalize-ranking',
      'POST /personalize/recommendations',
    ]);
    expect(await aws.queues.Shown.size()).toBeGreaterThan(0);
  });
});
