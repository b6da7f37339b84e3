// What to paste where, for each kind of shop.
export interface Choices {
  api: string;
  key: string;
  placement: Placement;
  /** For a shop whose templates cannot tell. */
  currency: string;
  item: string;
}

export const PLACEMENTS = {
  'also-bought': { label: 'Customers also bought', attributes: '', isAboutItem: true },
  bundle: { label: 'Frequently bought together', attributes: 'layout="bundle" ', isAboutItem: true },
  similar: { label: 'Similar items', attributes: 'template="similar" ', isAboutItem: true },
  popular: { label: 'Popular now', attributes: 'template="popular" ', isAboutItem: false },
  'for-you': { label: 'Picked for you', attributes: 'template="for-you" ', isAboutItem: false },
  'recently-viewed': {
    label: 'Recently viewed',
    attributes: 'template="recently-viewed" ',
    isAboutItem: false,
  },
};
export type Placement = keyof typeof PLACEMENTS;

export interface Shop {
  name: string;
  /** The first is the usual one. */
  placements: Placement[];
  /** Its templates fill in the product and the currency. */
  knowsItsPage: boolean;
  steps(isAboutItem: boolean): string[];
  snippet(choices: Choices): string;
}

const escaped = (text: string) => text.replace(/[&"<>]/g, (character) => `&#${character.charCodeAt(0)};`);

/** It holds the list's room until the script has arrived. */
const ROOM = `<style>
  also-bought:not(:defined) { display: block; padding-top: calc(25% + 7em); }
  @media (width < 750px) { also-bought:not(:defined) { padding-top: calc(100% + 12.75em); } }
</style>`;

/** `item` and `currency` are markup already. */
function element({ key, placement }: Choices, item: string, currency: string): string {
  const { attributes, isAboutItem } = PLACEMENTS[placement];
  const about = isAboutItem ? `item="${item}" ` : '';
  return `<also-bought ${attributes}${about}key="${escaped(key)}" currency="${currency}"></also-bought>`;
}

const script = ({ api }: Choices) => `<script src="${escaped(api)}/widget.js" async></script>`;

const shopify: Shop = {
  name: 'Shopify',
  placements: ['also-bought', 'bundle', 'similar', 'popular', 'for-you', 'recently-viewed'],
  knowsItsPage: true,
  steps: (isAboutItem) => [
    'In your Shopify admin, open Online Store, then Themes, and customize your theme.',
    isAboutItem ? 'Choose the template Default product.' : 'Choose the page that should show the list.',
    'Add a section of the kind Custom Liquid, paste the snippet into it, and save.',
  ],
  snippet: (choices) => `${ROOM}
<div class="page-width">
  ${element(choices, '{{ product.handle | escape }}', '{{ shop.currency }}')}
</div>
<script>
  addEventListener('also-bought-visitor', ({ detail }) => fetch('{{ routes.cart_update_url }}.js', {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ attributes: { _alsobought_visitor: detail.visitor } }),
  }));
</script>
${script(choices)}`,
};

const anySite: Shop = {
  name: 'Another site',
  placements: ['popular', 'for-you', 'recently-viewed', 'also-bought', 'similar'],
  knowsItsPage: false,
  steps: (isAboutItem) => [
    "Open the page in your site's editor, and add a block for custom HTML or embedded code.",
    'Paste the snippet into it, and publish.',
    ...(isAboutItem
      ? ["This snippet is for one product. In a template for all of them, put each product's id in item."]
      : []),
  ],
  snippet: (choices) =>
    [ROOM, element(choices, escaped(choices.item), escaped(choices.currency)), script(choices)].join('\n'),
};

export const SHOPS = [shopify, anySite];
