import { orders, rankedShop } from './shop.js';

const buyers = Array.from({ length: 20 }, (_, index) => `buyer${index}`);

/** With the pot go green, black, cup and spoon, in that order. Nobody has bought white or the kettle. */
export async function teaShop(store, settings = {}) {
  const items = [
    { id: 'pot', title: 'Teapot', price: 25, tags: ['category:ware > pots'] },
    { id: 'green', title: 'Sencha', price: 8, tags: ['category:tea > green'] },
    { id: 'black', title: 'Assam', price: 6, tags: ['category:tea > black'] },
    { id: 'white', title: 'Silver needle', tags: ['category:tea > white'] },
    { id: 'cup', title: 'Cup', price: 5, tags: ['category:ware > cups'] },
    { id: 'spoon', title: 'Spoon', price: 2, tags: ['category:ware > spoons'] },
    { id: 'kettle', title: 'Kettle', price: 60, tags: ['category:ware > kettles'] },
  ];
  const sales = { pot: [0, 20], green: [0, 8], black: [8, 13], cup: [13, 16], spoon: [16, 17] };
  const events = Object.entries(sales).flatMap(([item, range]) => orders(buyers.slice(...range), [item], 0));
  const api = await rankedShop(store, { items, events, settings });
  async function setRules(rules) {
    for (const [id, rule] of Object.entries(rules)) await api.ok('PUT', `/v1/rules/${id}`, rule);
  }
  return { ...api, setRules };
}
