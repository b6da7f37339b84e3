import { describeGremlin } from '../support/stores.js';
import { eventually, useDeployment } from './deployed.js';

describeGremlin('an experiment in the stack', () => {
  const aws = useDeployment();

  it('counts visitors of both arms by way of the queue, once however often a message comes', async () => {
    await aws.ok('PUT', '/v1/experiments/test', { share: 0.5, against: 'none' });
    const arms = [];
    for (const visitor of ['a', 'b', 'c', 'd', 'e', 'f'])
      arms.push((await aws.ok('GET', `/v1/recommendations/popular?visitor=${visitor}`)).experiment.arm);
    const counted = async () => (await aws.ok('GET', '/v1/experiments/test')).arms.map(({ visitors }) => visitors);
    expect(await counted()).toEqual([0, 0]);

    const expected = ['treatment', 'control'].map((arm) => arms.filter((each) => each === arm).length);
    expect(expected).not.toContain(0);
    await eventually(async () => {
      const records = await aws.queues.Shown.receive();
      if (records.length) for (let times = 0; times < 2; times++) await aws.queues.Shown.invoke(records);
      return (await counted()).reduce((a, b) => a + b) >= arms.length;
    });
    expect(await counted()).toEqual(expected);
  });
});
