import { createServer } from 'node:http';
import { ResourceNotFoundException } from '@aws-sdk/client-personalize-runtime';
import { sum } from '../../../src/model/collections.js';
import { baskets, ids, PUBLISHABLE, SECRET, startApi } from '../../support/api.js';
import { serveForTest } from '../../support/listen.js';
import { named } from '../../support/random.mjs';
import { onEachStore, openSqlite } from '../../support/stores.js';
import { arn, failure, itemIds, personalizeAt } from './clients.js';

let api;
let client;
let shown;

/** From `heat` to `up`, each film has one buyer fewer. `fresh` has none. */
async function openShop(store) {
  shown = [];
  api = await startApi(store, { shown: (template) => shown.push(template) });
  client = personalizeAt(api.url, SECRET);
  await client.putItems({
    heat: { genres: 'Crime|Drama', price: 10, title: 'Heat', studio: 'North' },
    fargo: { genres: 'Crime|Comedy', price: 20, studio: 'South' },
    big: { genres: 'Comedy', price: 30, studio: 'North' },
    up: { genres: 'Family', price: 40, studio: 'South' },
    fresh: { genres: 'New, "unseen"' },
  });
  await api.send(
    baskets({
      ann: ['heat'],
      bob: ['heat', 'fargo'],
      cat: ['heat', 'fargo', 'big'],
      dan: ['heat', 'fargo', 'big', 'up'],
    }),
  );
  await api.send(baskets({ ann: ['big'] }, 'view'));
  await api.refresh();
}

const putFilter = (expression, name = 'f') => api.call('PUT', `/v1/personalize-filters/${name}`, { expression });
const filterArn = arn('filter/f');
const ALL = ['heat', 'fargo', 'big', 'up', 'fresh'];

onEachStore(({ open }) => {
  beforeEach(async () => openShop(await open()));

  it('asks the template that the ARN ends in, or else the one that the ids call for', async () => {
    for (const [input, question] of [
      [{}, 'popular?'],
      [{ itemId: 'big', userId: 'bob' }, 'also-bought?item=big&person=bob'],
      [{ userId: 'ann' }, 'for-you?person=ann'],
      [{ campaignArn: arn('campaign/shop_Similar'), itemId: 'big' }, 'similar?item=big'],
      [
        { campaignArn: undefined, recommenderArn: arn('recommender/favorites'), userId: 'bob', itemId: 'up' },
        'favorites?person=bob',
      ],
      [{ campaignArn: arn('campaign/unpopular'), itemId: 'big' }, 'also-bought?item=big'],
    ]) {
      const answer = await client.recommend(input);
      expect(answer.recommendationId).toMatch(new RegExp(`^(?=.{1,40}$)${question.split('?')[0]}_`));
      expect(itemIds(answer)).toEqual(ids(await api.ask(`${question}&limit=25`)));
      expect(answer.itemList).not.toEqual([]);
    }
  });

  it('counts an answer as shown once, and credits it with the click and the purchase that name it', async () => {
    const { recommendationId } = await client.recommend({ itemId: 'heat' });
    await client.putEvents({ sessionId: 's' }, [
      { eventType: 'click', itemId: 'up', recommendationId, sentAt: new Date(Date.now() - 9) },
    ]);
    await client.putEvents({ sessionId: 's', userId: 'eve' }, [
      { eventType: 'Purchase', itemId: 'up', sentAt: new Date(), properties: { price: 40, quantity: 2 } },
    ]);
    expect(shown).toEqual(['also-bought']);
    expect((await api.ok('GET', '/v1/stats')).recommendations).toMatchObject([
      { template: 'also-bought', clicked: 1, purchased: 1, revenue: 80 },
    ]);
  });

  it('ranks up to 500 given items, the unknown ones last', async () => {
    const unknown = named('x', 497);
    const { personalizedRanking } = await client.rank({
      userId: 'nobody',
      inputList: [...unknown, 'up', 'heat', 'fargo'],
    });
    expect(itemIds({ personalizedRanking })).toEqual(['heat', 'fargo', 'up', ...unknown]);
    const scores = personalizedRanking.map(({ score }) => score);
    expect(scores).toEqual(scores.toSorted((a, b) => b - a));
    expect(sum(scores)).toBeCloseTo(1);
  });

  it('spreads a promotion over the list, around what is pinned', async () => {
    await putFilter('INCLUDE ItemID WHERE Items.GENRES IN ($GENRE)');
    await api.ok('PUT', '/v1/rules/first', { action: 'pin', item: 'big', position: 1 });
    const filterValues = { GENRE: '"Family","New, \\"unseen\\""' };
    const promotions = [{ name: 'spring', percentPromotedItems: 40, filterArn, filterValues }];
    const { itemList } = await client.recommend({ numResults: 5, promotions });
    expect(itemList.map(({ itemId, promotionName = '' }) => `${itemId} ${promotionName}`.trim())).toEqual([
      'big',
      'up spring',
      'heat',
      'fresh spring',
      'fargo',
    ]);
    expect(shown).toEqual(['popular']);
  });

  it('leaves out what a filter says that the user has met', async () => {
    await putFilter('EXCLUDE ItemID WHERE Interactions.EVENT_TYPE IN ($TYPES)');
    const left = async (TYPES) =>
      itemIds(await client.rank({ inputList: ALL, filterArn, filterValues: { TYPES } })).sort();
    expect(await left('"Click"')).toEqual(['fargo', 'fresh', 'heat', 'up']);
    expect(await left('"*"')).toEqual(['fargo', 'fresh', 'up']);
  });
});

describe('on any store', () => {
  beforeEach(async () => openShop(await openSqlite()));

  it.each([
    ['INCLUDE ItemID WHERE Items.GENRES IN ("Drama", "Family")', {}, 'heat up'],
    ['include itemId where items.genres not in ($G)', { G: '"Crime"' }, 'big up fresh unknown'],
    ['INCLUDE ItemID WHERE Items.GENRES IN ($G) AND Items.STUDIO IN ("North")', { G: 'Comedy, Family' }, 'big'],
    ['INCLUDE ItemID WHERE Items.GENRES IN ("Drama") OR Items.STUDIO IN ("South")', {}, 'heat fargo up'],
    ['EXCLUDE ItemID WHERE Items.GENRES IN ("Drama") OR Items.STUDIO IN ("South")', {}, 'big fresh unknown'],
    ['EXCLUDE ItemID WHERE Items.GENRES NOT IN ("Drama") AND Items.STUDIO NOT IN ("South")', {}, 'heat fargo up'],
    ['EXCLUDE ItemID WHERE Items.GENRES IN ($G)', {}, 'heat fargo big up fresh unknown'],
    ['EXCLUDE ItemID WHERE Items.ITEM_ID IN ($IDS)', { IDS: '"heat","unknown"' }, 'fargo big up fresh'],
    ['INCLUDE ItemID WHERE Items.PRICE > 10 AND Items.PRICE <= $MOST', { MOST: '"30"' }, 'fargo big'],
    ['INCLUDE ItemID WHERE Items.PRICE = 20', {}, 'fargo'],
    ['EXCLUDE ItemID WHERE Items.PRICE >= 30 | INCLUDE ItemID WHERE Items.GENRES IN ("Comedy")', {}, 'fargo'],
  ])('honours %s', async (expression, filterValues, expected) => {
    expect((await putFilter(expression)).status).toBe(200);
    const answer = await client.rank({ userId: 'nobody', inputList: [...ALL, 'unknown'], filterArn, filterValues });
    expect(itemIds(answer).join(' ')).toBe(expected);
    expect(itemIds(await client.recommend({ filterArn, filterValues }))).toEqual(
      expected.split(' ').filter((id) => id !== 'fresh' && id !== 'unknown'),
    );
  });

  it.each([
    ['EXCLUDE ItemID WHERE Items.EXPIRED IN ("Yes")', /no item has a tag from EXPIRED/],
    ['INCLUDE ItemID WHERE Items.YEAR > 1990', /only the price/],
    ['EXCLUDE ItemID WHERE Items.PRICE = 5', /within a range/],
    ['INCLUDE ItemID WHERE Items.PRICE < "cheap"', /one number/],
    ['INCLUDE ItemID WHERE Interactions.EVENT_TYPE IN ("Click")', /can only exclude/],
    ['EXCLUDE ItemID WHERE Interactions.EVENT_TYPE IN ("Share")', /eventNames/],
    ['EXCLUDE ItemID WHERE Items.GENRES IN ("Drama") AND Items.STUDIO IN ("South")', /EXCLUDE with AND/],
    ['INCLUDE ItemID WHERE Items.PRICE < 5 OR Items.PRICE > 9 AND Items.PRICE < 20', /both AND and OR/],
    ['EXCLUDE ItemID WHERE Items.GENRES IN ("Crime") IF CurrentUser.AGE < 18', /CurrentUser/],
    ['INCLUDE ItemID WHERE Items.GENRES IN (CurrentItem.GENRES)', /CurrentItem/],
    ['INCLUDE UserID WHERE Users.AGE > 5', /expected ItemID, but found UserID/],
    ['INCLUDE ItemID WHERE Items.GENRES IN ("Drama"', /expected \), but found the end/],
  ])('refuses to store %s', async (expression, detail) => {
    expect((await putFilter(expression)).body).toMatchObject({ status: 400, detail: expect.stringMatching(detail) });
  });

  it.each([
    [/^filterValues.GENRE: is required/, { filterArn }],
    [/no placeholder \$genre/, { filterArn, filterValues: { GENRE: '"a"', genre: '"a"' } }],
    [/^filterValues.GENRE: must be values in double quotes/, { filterArn, filterValues: { GENRE: '"a' } }],
    [/^filterValues: needs filterArn/, { filterValues: { GENRE: '"a"' } }],
    [/^promotions.0.filterArn: is required/, { promotions: [{ name: 'p', percentPromotedItems: 5 }] }],
    [/^filterValues.GENRE: is required/, { promotions: [{ name: 'p', percentPromotedItems: 5, filterArn }] }],
    [/^numResults: .* to 500/, { numResults: 501 }],
    [/^campaignArn: is required/, { campaignArn: undefined }],
    [/^itemId: is required, since the ARN asks for similar/, { campaignArn: arn('campaign/similar') }],
    [/pantry, which needs have/, { campaignArn: arn('campaign/pantry') }],
  ])('refuses a request: %s', async (message, input) => {
    await putFilter('INCLUDE ItemID WHERE Items.GENRES IN ($GENRE)');
    await expect(client.recommend(input)).rejects.toMatchObject(failure('InvalidInputException', message));
    expect(shown).toEqual([]);
  });

  it('refuses a filter that is not stored, a wrong key, and a page that names a user', async () => {
    await expect(client.recommend({ filterArn })).rejects.toBeInstanceOf(ResourceNotFoundException);
    await expect(personalizeAt(api.url, undefined).recommend()).rejects.toMatchObject(
      failure('UnrecognizedClientException', /session token/),
    );
    await expect(personalizeAt(api.url, PUBLISHABLE).recommend({ userId: 'ann' })).rejects.toMatchObject(
      failure('AccessDeniedException', /^userId/),
    );
  });

  it('lets a page send every header that the SDK adds', async () => {
    let sent;
    const listener = createServer((request, response) => {
      sent = Object.keys(request.headers).filter((name) => name.includes('amz'));
      response.end('{}');
    });
    await personalizeAt(await serveForTest(listener), PUBLISHABLE).recommend();
    const { headers } = await api.call('OPTIONS', '/personalize/recommendations', undefined, null);
    expect(sent).toContain('x-amz-security-token');
    expect(headers.get('access-control-allow-headers').split(', ')).toEqual(expect.arrayContaining(sent));
  });

  it('gives 500 results, at an endpoint that ends in a slash', async () => {
    await api.putItems(named('film', 600).map((id) => ({ id, title: id })));
    await api.send(named('film', 600).map((item, index) => ({ type: 'purchase', person: `p${index % 40}`, item })));
    await api.refresh();
    for (const input of [{ userId: 'ann' }, { itemId: 'heat' }, {}]) {
      const answer = await personalizeAt(api.url, SECRET, '/personalize/').recommend({ ...input, numResults: 500 });
      expect(new Set(itemIds(answer)).size).toBe(500);
    }
  });

  it("gives metadata, and a page none from an item's detail", async () => {
    await client.putItems({ heat: { title: 'Heat', genres: 'Crime|Drama', unitCost: 3 } });
    const metadataColumns = { ITEMS: ['title', 'GENRES', 'UNIT_COST'] };
    const metadataWith = async (key) =>
      (await personalizeAt(api.url, key).recommend({ metadataColumns })).itemList[0].metadata;
    expect(await metadataWith(SECRET)).toMatchObject({ title: 'Heat', GENRES: 'Crime|Drama', unitCost: '3' });
    expect(await metadataWith(PUBLISHABLE)).toEqual({ title: 'Heat', GENRES: 'crime|drama', genres: 'crime|drama' });
  });

  it('holds a user out of recommendations and promotions in an experiment, but still ranks for them', async () => {
    await putFilter('INCLUDE ItemID WHERE Items.GENRES IN ("Family")');
    await api.ok('PUT', '/v1/experiments/e', { share: 0.999999, against: 'none' });
    const promotions = [{ name: 'p', percentPromotedItems: 50, filterArn }];
    expect(itemIds(await client.recommend({ userId: 'ann', promotions }))).toEqual([]);
    expect(itemIds(await client.rank({ inputList: ['up', 'heat', 'big'] }))).toEqual(['up', 'heat', 'big']);
  });

  it('carries filters in a backup', async () => {
    await putFilter('INCLUDE ItemID WHERE Items.GENRES IN ("Family")');
    const copy = await startApi(await openSqlite());
    for (let cursor = ''; cursor !== undefined; ) {
      const { items, next } = await api.ok('GET', `/v1/backup${cursor && `?cursor=${cursor}`}`);
      if (items.length) await copy.ok('POST', '/v1/backup', { records: items });
      cursor = next;
    }
    expect(ids((await copy.ok('GET', '/v1/personalize-filters')).items)).toEqual(['f']);
  });
});
