import { InvalidInputException } from '@aws-sdk/client-personalize-events';
import { HttpError } from '../../../src/api/problem.js';
import { defaultSettings } from '../../../src/model/settings.js';
import { PUBLISHABLE, SECRET, startApi } from '../../support/api.js';
import { onEachStore } from '../../support/stores.js';
import { failure, personalizeAt } from './clients.js';

const event = (eventType, itemId, more) => ({ eventType, itemId, ...more });
const ann = { userId: 'ann', sessionId: 's1' };

onEachStore(({ open }) => {
  let api;
  let client;
  beforeEach(async () => {
    api = await startApi(await open(), {
      settings: { ...defaultSettings, eventNames: { RATING: 'like', Scroll: 'skip' } },
    });
    client = personalizeAt(api.url, SECRET);
  });
  const eventsOf = async (person) => (await api.ok('GET', `/v1/people/${person}/events`)).items;
  const history = async (person) => (await eventsOf(person)).map(({ type, item }) => `${type} ${item}`).sort();
  const skipped = async () => (await api.ok('GET', '/v1/stats')).skipped.map(({ event, count }) => `${event} ${count}`);

  it('reads types as the importer does, and counts those that it cannot', async () => {
    await client.putEvents(ann, [
      event('Click', 'A'),
      event('AddToCart', undefined, { properties: { itemId: 'B' } }),
      event('rating', 'C'),
      event('Scroll', 'D'),
      event('Share', 'E'),
      event('Refund', undefined, { properties: { orderId: 'o1' } }),
    ]);
    expect(await history('ann')).toEqual(['cart B', 'like C', 'view A']);
    expect(await skipped()).toEqual(['Share 1', 'Refund 1']);
  });

  it("keeps a purchase's time, price and quantity, and counts a repeat once", async () => {
    const sentAt = new Date('2025-03-01T10:00:00.250Z');
    const purchase = event('Purchase', 'A', { sentAt, eventValue: 5, properties: '{"price":"4.50","quantity":2}' });
    await client.putEvents(ann, [purchase, event('View', 'A', { eventId: 'e1' })]);
    await client.putEvents(ann, [purchase, event('View', 'B', { eventId: 'e1' })]);
    expect(await eventsOf('ann')).toMatchObject([
      { type: 'view', item: 'A' },
      { type: 'purchase', at: sentAt.toISOString(), price: 4.5, quantity: 2, properties: { eventValue: 5 } },
    ]);
  });

  it('fails a call that holds nothing usable, unless the settings skip it', async () => {
    const error = await client.putEvents(ann, [event('Share', 'A')]).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InvalidInputException);
    expect(error.message).toMatch(/"Share".*eventNames/);
    await client.putEvents(ann, [event('Scroll', 'A')]);
  });

  it('joins a session to its first user, and still counts the events of a second', async () => {
    await client.putEvents({ sessionId: 's1' }, [event('View', 'A')]);
    await client.putEvents(ann, [event('View', 'B')]);
    await client.putEvents({ ...ann, userId: 'bob' }, [event('View', 'C')]);
    expect([await history('ann'), await history('bob')]).toEqual([['view A', 'view B'], ['view C']]);
  });

  it('does not take user 7 for session 7', async () => {
    await api.send([{ type: 'purchase', person: '7', item: 'A' }]);
    await client.putEvents({ userId: '8', sessionId: '7' }, [event('View', 'B')]);
    expect([await history('7'), await history('8'), await skipped()]).toEqual([
      ['purchase A'],
      ['view B'],
      ['sessionId 1'],
    ]);
  });

  it('lets the publishable key send only views and carts, within their limit, and join nobody', async () => {
    await client.putEvents({ sessionId: 's1' }, [event('Purchase', 'A')]);
    const page = personalizeAt(api.url, PUBLISHABLE);
    await page.putEvents(ann, [event('View', 'A'), event('View', 'made-up'), event('Purchase', 'A')]);
    expect([await history('ann'), await history('s1')]).toEqual([['view A'], ['purchase A']]);
    for (const call of [
      () => page.putEvents(ann, [event('Purchase', 'A')]),
      () => page.putItems({ A: {} }),
      () => page.putUsers({ ann: {} }),
    ])
      await expect(call()).rejects.toMatchObject(failure('AccessDeniedException', /key/));

    const admitPageEvents = () => {
      throw new HttpError(429, 'Too many.');
    };
    const limited = await startApi(api.store, { admitPageEvents });
    const body = { trackingId: 't', ...ann, eventList: [event('View', 'A', { sentAt: 1.7e9 })] };
    expect((await limited.call('POST', '/personalize/events', body, PUBLISHABLE)).body.__type).toBe(
      'ThrottlingException',
    );
  });

  it("replaces an item's tags and price, and leaves what the merchant added", async () => {
    const properties = {
      title: 'Heat',
      price: 5,
      genres: 'Crime|Drama',
      ageGroup: 'Adult',
      categoryL1: 'Film',
      year: 1995,
      productDescription: 'Long.',
    };
    await client.putItems({ A: properties });
    expect(await api.ok('GET', '/v1/items/A')).toMatchObject({
      title: 'Heat',
      price: 5,
      tags: ['age group:adult', 'category:film', 'genre:crime', 'genre:drama'],
      detail: properties,
    });
    await api.ok('PATCH', '/v1/items/A', { hidden: true });
    await client.putItems({ A: { genres: 'Action', inStock: 'no' } });
    const item = await api.ok('GET', '/v1/items/A');
    expect([item.price, item]).toMatchObject([
      undefined,
      { title: 'Heat', hidden: true, available: false, tags: ['genre:action'] },
    ]);
  });

  it('makes tags of a private or numeric field only if a filter tests it', async () => {
    const properties = { supplier: 'Acme', year: 1995, comment: 'Late again' };
    await client.putItems({ A: properties });
    await api.putItems([{ id: 'imported', tags: ['supplier:other', 'year:2001'] }]);
    const expression = 'EXCLUDE ItemID WHERE Items.SUPPLIER IN ($S) OR Items.YEAR IN ($Y)';
    await api.ok('PUT', '/v1/personalize-filters/f', { expression });
    await client.putItems({ B: properties });
    const tagsOf = async (id) => (await api.ok('GET', `/v1/items/${id}`)).tags;
    expect([await tagsOf('A'), await tagsOf('B')]).toEqual([[], ['supplier:acme', 'year:1995']]);
  });

  it('stores no item of a call in which one is invalid', async () => {
    await expect(client.putItems({ A: {}, B: { price: 'cheap' } })).rejects.toMatchObject(
      failure('InvalidInputException', /^items.1: price/),
    );
    await expect(client.putItems({ A: '{"price":' })).rejects.toMatchObject(
      failure('InvalidInputException', /^items.0.properties: must be a JSON object/),
    );
    await expect(client.putItems({ A: { title: { en: 'Heat' } } })).rejects.toMatchObject(
      failure('InvalidInputException', /^items.0: title/),
    );
    expect((await api.ok('GET', '/v1/items')).items).toEqual([]);
  });

  it("replaces a user's profile", async () => {
    await client.putUsers({ ann: { age: 30, tier: 'gold' } });
    await client.putUsers({ ann: { age: 31 } });
    expect((await api.ok('GET', '/v1/people/ann')).properties).toEqual({ age: 31 });
  });
});
