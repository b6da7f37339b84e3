// AWS's own clients, given nothing but our address and a key.
import { PersonalizeEvents } from '@aws-sdk/client-personalize-events';
import { PersonalizeRuntime } from '@aws-sdk/client-personalize-runtime';
import { afterTest } from '../../support/stores.js';

export const arn = (name) => `arn:aws:personalize:eu-west-1:123456789012:${name}`;

export function personalizeAt(url, key, path = '/personalize') {
  const config = {
    endpoint: url + path,
    region: 'eu-west-1',
    credentials: { accessKeyId: 'unused', secretAccessKey: 'unused', sessionToken: key },
  };
  const [runtime, events] = [new PersonalizeRuntime(config), new PersonalizeEvents(config)];
  afterTest(() => runtime.destroy());
  afterTest(() => events.destroy());
  const campaignArn = arn('campaign/shop');
  const withIds = (field, byId) => Object.entries(byId).map(([id, properties]) => ({ [field]: id, properties }));
  return {
    recommend: (input) => runtime.getRecommendations({ campaignArn, ...input }),
    rank: (input) => runtime.getPersonalizedRanking({ campaignArn, userId: 'ann', ...input }),
    putEvents: (who, list) =>
      events.putEvents({
        trackingId: 'tracker',
        ...who,
        eventList: list.map((event) => ({ sentAt: new Date(), ...event })),
      }),
    putItems: (byId) => events.putItems({ datasetArn: arn('dataset/shop/ITEMS'), items: withIds('itemId', byId) }),
    putUsers: (byId) => events.putUsers({ datasetArn: arn('dataset/shop/USERS'), users: withIds('userId', byId) }),
  };
}

export const itemIds = ({ itemList, personalizedRanking }) =>
  (itemList ?? personalizedRanking).map(({ itemId }) => itemId);

export const failure = (name, message) => ({ name, message: expect.stringMatching(message) });
