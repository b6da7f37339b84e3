import { type Entry, entriesOf, type Reading, type ReadOptions } from '../../files/entries.js';
import { Columns } from '../../files/formats/columns.js';
import { numberReader } from '../../files/read/numbers.js';
import type { Row, Table } from '../../files/read/table.js';
import { skuAlias } from '../../model/aliases.js';
import { groupBy, unique } from '../../model/collections.js';
import { limits } from '../../model/limits.js';
import { tagsOfKind } from '../../model/tag-names.js';
import { productNumberAlias } from './numbers.js';

export const WOOCOMMERCE_COLUMNS = {
  number: 'id',
  sku: 'sku',
  type: 'type',
  title: 'name',
  parent: 'parent',
  published: 'published',
  visibility: 'visibilityincatalog visibilityincatalogue',
  inStock: 'instock',
  salePrice: 'saleprice',
  price: 'regularprice',
  categories: 'categories',
  tags: 'tags',
  brands: 'brands',
  images: 'images',
  url: 'externalurl',
};

// A comma that is part of a name is written \,
const LIST = /(?<!\\),/;

/** WooCommerce's products export. A variation is a row of its own, and counts as its parent. */
export function readWooCommerceProducts(table: Table, options: ReadOptions): Reading | undefined {
  const columns = new Columns(table, WOOCOMMERCE_COLUMNS);
  if (table.exact || !(['type', 'title', 'price', 'sku'] as const).every((field) => columns.has(field)))
    return undefined;
  const readNumber = numberReader(table, [columns.index.price, columns.index.salePrice], options.decimal);
  const byNumber = columns.named(options.map.get('id'))[0] === (columns.index.number ?? -1);
  const cell = (row: Row, field: keyof typeof WOOCOMMERCE_COLUMNS) =>
    columns
      .cellAt(row, columns.index[field])
      ?.toString()
      .replace(/^(-?\d+)\.0$/, '$1');
  const isVariation = (row: Row) => !row.problem && /variation/i.test(cell(row, 'type') ?? '');
  // A variation names its parent by SKU, or as id:12 where that has none.
  const namesOf = (row: Row) => [cell(row, 'sku') ?? [], `id:${cell(row, 'number')}`].flat();

  function toEntry(row: Row, variations: Row[]): Entry {
    if (!cell(row, 'title')) return { line: row.line, problem: 'Name: is required' };
    const family = [row, ...variations];
    const prices = family.flatMap(
      (each) => columns.as(each, 'salePrice', readNumber) ?? columns.as(each, 'price', readNumber) ?? [],
    );
    const isOff = (field: 'published' | 'inStock') => /^(0|'?-1|false|no)$/i.test(cell(row, field) ?? '');
    const item = {
      id: (byNumber ? undefined : columns.id(row, 'sku')) ?? columns.id(row, 'number'),
      title: cell(row, 'title'),
      url: cell(row, 'url'),
      imageUrl: cell(row, 'images')?.split(/,\s*(?=http)/)[0],
      price: prices.length ? prices.reduce((a, b) => Math.min(a, b)) : undefined,
      available: !isOff('published') && !isOff('inStock') && cell(row, 'visibility') !== 'hidden',
      tags: [
        ...tagsOfKind('category', cell(row, 'categories')?.split(/>|(?<!\\),/)),
        ...tagsOfKind('brand', cell(row, 'brands')?.split(LIST)),
        ...tagsOfKind('tag', cell(row, 'tags')?.split(LIST)),
      ].map((tag) => tag.replaceAll('\\,', ',')),
      aliases: unique([
        ...family.flatMap((each) => cell(each, 'sku') ?? []).map(skuAlias),
        ...family.flatMap((each) => cell(each, 'number') ?? []).map(productNumberAlias),
      ]).slice(0, limits.aliases),
    };
    return { line: row.line, item };
  }

  return {
    format: 'WooCommerce products',
    isCatalog: true,
    mapping: columns.mapping,
    async *entries() {
      const variations: Row[] = [];
      for await (const rows of table.rows()) variations.push(...rows.filter(isVariation));
      const unclaimed = groupBy(variations, (row) => cell(row, 'parent'));
      function claimedBy(name: string): Row[] {
        const rows = unclaimed.get(name) ?? [];
        unclaimed.delete(name);
        return rows;
      }
      for await (const rows of table.rows()) {
        const products = rows.filter((row) => !isVariation(row));
        yield entriesOf(products, (row) => toEntry(row, namesOf(row).flatMap(claimedBy)));
      }
      const problem = 'Parent: the product of this variation is not in the file';
      yield [...unclaimed.values()].flat().map(({ line }) => ({ line, problem }));
    },
  };
}
